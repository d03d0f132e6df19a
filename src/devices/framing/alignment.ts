// Finds where frames start. A channel near 0xC000 has a status word's fixed bits, so rivals are weighed against each other.
import { range } from '../../base/arrays';
import { type FrameLayout, sameStatus, stepBits } from './frame-layout';

// Costs are in bits, like the steps of the samples.
const MISFIT_COST = 16;
const STATUS_CHANGE_COST = 32;
const STATUS_BIT_COST = 4;

export interface Search {
  layout: FrameLayout;
  bytes: Buffer;
  /** How many frames in a row to look at. */
  frames: number;
  /** The last frame that was passed on. */
  last?: Buffer;
}

function bitsSetIn(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** True frames have a steady status, like the last one or else with few flags, and samples that move in small steps. */
function costOf({ layout, bytes, frames, last }: Search, start: number): number {
  let cost = 0;
  for (let frame = 0; frame < frames; frame++) {
    const at = start + frame * layout.frameBytes;
    if (!layout.fits(bytes, at)) cost += MISFIT_COST;
    for (let chip = 0; chip < layout.chips; chip++) {
      cost += STATUS_BIT_COST * bitsSetIn(layout.status(bytes, at, chip) ^ (last ? layout.status(last, 0, chip) : 0));
    }
    if (frame === 0) continue;
    const before = at - layout.frameBytes;
    if (!sameStatus(layout, bytes, before, bytes, at)) cost += STATUS_CHANGE_COST;
    cost += layout.channels * stepBits(layout, bytes, before, bytes, at);
  }
  return cost;
}

export function allFit({ layout, bytes, frames }: Search, start: number): boolean {
  for (let frame = 0; frame < frames; frame++) if (!layout.fits(bytes, start + frame * layout.frameBytes)) return false;
  return true;
}

/**
 * Where frames most likely start, within one period from `from`; of equals, the nearest to `expected`.
 * Two fitting frames at either end make a candidate, so that a fault within the stretch cannot hand the win to a mimic.
 */
export function likeliestStart(search: Search, from: number, expected: number): number | undefined {
  const { layout, bytes, frames } = search;
  const pair = { ...search, frames: Math.min(2, frames) };
  const toLastPair = (frames - pair.frames) * layout.frameBytes;
  const starts = range(layout.periodBytes)
    .map((offset) => from + offset)
    .filter((start) => start + frames * layout.frameBytes <= bytes.length)
    .filter((start) => allFit(pair, start) || allFit(pair, start + toLastPair));
  if (starts.length < 2) return starts[0];
  return starts
    .map((start) => ({ start, cost: costOf(search, start) }))
    .sort((a, b) => a.cost - b.cost || Math.abs(a.start - expected) - Math.abs(b.start - expected))[0].start;
}
