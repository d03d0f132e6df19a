// The start of a contraction. A cue leaves it without a label, but it is all that a quick command can rest on.
import { groupBy, quantile, range } from '../base/arrays';
import { amplitudeOf } from '../signal/amplitude';
import { isRest } from '../signal/prediction';
import { floatsOf, samplesIn, type Window } from '../signal/signal';
import { type Dataset, pickWindows } from './dataset';
import { evenlySpaced } from './sampling';

const LONGEST_LEAD_IN_MS = 1500;
const RESTING_WINDOWS = 20;
/** A hold must be this many times as strong as the rest before it. */
const LEAST_RISE = 2;
/** The muscles have started once they stay above this share of that step. */
const STARTED_SHARE = 0.2;
/** How much of an onset is learnt, and the share of its contraction's windows that it takes. */
export const LEARNT_MS = 250;
export const LEARNT_SHARE = 0.55;
/** In the column `onsets`, for a window that was cut from one. */
export const IN_ONSET = -1;

const amplitudeIn = (window: Window): number => amplitudeOf(floatsOf(window), window.channels);

const follows = (window: Window, earlier?: Window): boolean =>
  earlier?.stream === window.stream && earlier.firstSample + earlier.step === window.firstSample;

/** Follows the windows of a recording, to find how each hold began. */
export class OnsetFinder {
  /** The latest unbroken windows without a label. */
  private leadIn: Window[] = [];
  /** Some amplitudes of the labelled rest that the lead-in follows, if it follows one. */
  private resting: number[] = [];
  private latest?: Window;

  /** For the first window of a hold, gives those before it in which the muscles had already started. */
  next(window: Window): Window[] {
    if (window.context > 1) return [];
    if (!follows(window, this.latest)) [this.leadIn, this.resting] = [[], []];
    this.latest = window;
    if (window.label === undefined) {
      this.leadIn.push(window);
      if (this.leadIn.length * window.step > samplesIn(LONGEST_LEAD_IN_MS, window.sampleRate)) {
        [this.leadIn, this.resting] = [this.leadIn.slice(1), []];
      }
      return [];
    }
    const { leadIn, resting } = this;
    this.leadIn = [];
    if (!isRest(window.label)) {
      this.resting = [];
      return leadIn.length > 0 ? risingTo(window, leadIn, resting) : [];
    }
    // Overlapping windows add nothing.
    if (window.firstSample % window.samples < window.step) {
      this.resting = [...resting.slice(1 - RESTING_WINDOWS), amplitudeIn(window)];
    }
    return [];
  }
}

/** Without a rest before it, the lead-in must hold a quiet moment, or it may be the end of another gesture. */
function risingTo(hold: Window, leadIn: Window[], resting: number[]): Window[] {
  const amplitudes = leadIn.map(amplitudeIn);
  const [low, high] = [resting.length > 0 ? quantile(resting, 0.5) : Math.min(...amplitudes), amplitudeIn(hold)];
  if (!(high > LEAST_RISE * low)) return [];
  return leadIn.slice(amplitudes.findLastIndex((amplitude) => amplitude < low + STARTED_SHARE * (high - low)) + 1);
}

/** How many samples of onset are stored before a window. Only a contraction's first can have any. */
export function onsetBefore({ onsets, frames, input }: Dataset, window: number): number {
  return Math.min(onsets?.[window] ?? 0, frames[2 * input.context * window + 1] / input.channels);
}

/** As many windows as before, of which some in each contraction now show its onset. */
export function withOnsets(data: Dataset): Dataset {
  const { onsets, input } = data;
  if (!onsets || data.targets) return data;
  const learntSamples = samplesIn(LEARNT_MS, input.sampleRate);
  const rows = [...groupBy(range(data.size), (index) => data.contractions[index]).values()].flatMap((windows) => {
    const [first] = windows;
    const onset = onsetBefore(data, first);
    const count = onset > 0 ? Math.floor(LEARNT_SHARE * windows.length) : 0;
    const earlierBy = (place: number): number => onset - Math.floor((place / count) * Math.min(onset, learntSamples));
    return [
      ...range(count).map((place) => ({ window: first, samplesEarlier: earlierBy(place) })),
      ...evenlySpaced(windows, windows.length - count).map((window) => ({ window, samplesEarlier: 0 })),
    ];
  });
  const picked = rows.map(({ window }) => window);
  const columns = pickWindows(data, input.context, picked);
  for (const [row, { samplesEarlier }] of rows.entries()) {
    columns.frames[2 * input.context * row + 1] -= samplesEarlier * input.channels;
  }
  const marks = Int32Array.from(rows, ({ samplesEarlier }) => (samplesEarlier > 0 ? IN_ONSET : 0));
  return { ...data, ...columns, onsets: marks };
}

export const showsOnset = ({ onsets }: Dataset, index: number): boolean => onsets?.[index] === IN_ONSET;
