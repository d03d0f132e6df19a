// Chooses what goes on of one stream's marked signal: its contractions, or part of each.
import { isRest } from '../prediction';
import { type Block, samplesIn, sliceBlock } from '../signal';
import type { OnsetOptions } from './options';

/** Finding the middle holds half of a contraction in memory, so a longer one counts as several. */
const MAX_CONTRACTION_MS = 60_000;

const sameAnnotation = (a: Block, b: Block): boolean => a.label === b.label && a.repetition === b.repetition;
const endOf = (block: Block): number => block.firstSample + block.samples;

/** The part of a block between two indices of its stream, if it has any. */
function within(block: Block, from: number, to: number): Block[] {
  const [start, end] = [Math.max(from - block.firstSample, 0), Math.min(to - block.firstSample, block.samples)];
  return start < end ? [sliceBlock(block, start, end)] : [];
}

export class Selector {
  /** A change of label also ends a contraction: in many recordings one gesture follows another with no rest. */
  private contraction?: { start: number; last: Block; held: Block[] };
  /** The labelled gesture that is passing, and whether any of it was active. */
  private gesture?: { first: Block; found: boolean };

  constructor(
    private readonly options: OnsetOptions,
    private readonly notify: (text: string) => void,
  ) {}

  push(piece: Block): Block[] {
    const { mode, keepRest } = this.options;
    if (mode === 'mark') return [piece];
    const { label, active } = piece;
    const rest = label !== undefined && isRest(label);
    const wanted = rest ? keepRest : active !== false;
    this.watchGesture(label === undefined || rest ? undefined : piece, wanted);
    if (mode === 'gate') return wanted ? [piece] : [];

    const ended =
      wanted && this.contraction && sameAnnotation(this.contraction.last, piece) ? [] : this.endContraction();
    if (!wanted) return ended;
    // With neither a threshold nor a label, nothing says where a contraction lies.
    if (active === undefined && label === undefined) return [...ended, piece];
    return [...ended, ...this.extend(piece)];
  }

  /** For a gap or the end: returns what was held back. */
  interrupt(): Block[] {
    this.watchGesture(undefined, false);
    return this.endContraction();
  }

  private extend(piece: Block): Block[] {
    const { part, skipMs, keepMs } = this.options;
    this.contraction ??= { start: piece.firstSample, last: piece, held: [] };
    const { start, held } = this.contraction;
    if (part === 'start') {
      const from = start + samplesIn(skipMs, piece.sampleRate);
      return within(piece, from, from + samplesIn(keepMs, piece.sampleRate));
    }
    const limit = start + samplesIn(MAX_CONTRACTION_MS, piece.sampleRate);
    for (const fitting of within(piece, start, limit)) {
      held.push(fitting);
      this.contraction.last = fitting;
    }
    const [from] = this.middle(start, this.contraction.last);
    while (held.length > 1 && endOf(held[0]) <= from) held.shift();
    const [beyond] = within(piece, limit, Infinity);
    if (!beyond) return [];
    if (piece.active) {
      this.notify('A contraction lasted over 60 s and counts as several. If the arm was at rest, send "calibrate".');
    }
    return [...this.endContraction(), ...this.extend(beyond)];
  }

  private middle(start: number, last: Block): [from: number, to: number] {
    const samples = samplesIn(this.options.keepMs, last.sampleRate);
    const from = Math.floor((start + endOf(last) - samples) / 2);
    return [from, from + samples];
  }

  private endContraction(): Block[] {
    const { contraction } = this;
    this.contraction = undefined;
    if (!contraction) return [];
    const [from, to] = this.middle(contraction.start, contraction.last);
    return contraction.held.flatMap((block) => within(block, from, to));
  }

  private watchGesture(piece: Block | undefined, wanted: boolean): void {
    if (this.gesture && !(piece && sameAnnotation(this.gesture.first, piece))) {
      if (!this.gesture.found) {
        this.notify(
          `A repetition of ${JSON.stringify(this.gesture.first.label)} never rose above emg-onset's threshold and was left out. Lower option deviations, or set mode to mark.`,
        );
      }
      this.gesture = undefined;
    }
    if (!piece) return;
    this.gesture ??= { first: piece, found: false };
    this.gesture.found ||= wanted;
  }
}
