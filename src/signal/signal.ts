// The payloads that carry signal between nodes. They are plain objects, and nobody writes into one that they received.
import type { JsonObject } from '../base/json';
import type { Graph, Layout } from './graph-types';
import { sliceTargets, type Targets } from './targets';

export const MAX_CHANNELS = 1024;

/** A stage that the signal passed, with the options that shaped it. */
export interface StageDescription {
  type: string;
  options: JsonObject;
}

/** What is known about a stretch of signal. It holds for every sample of a block or window. */
export interface Annotation {
  label?: string;
  repetition?: number;
  subject?: string;
}

interface SignalFields extends Annotation {
  /** Little-endian float32, a row a sample: [samples, channels], or [context, samples, channels] in a window. */
  data: Buffer;
  channels: number;
  samples: number;
  sampleRate: number;
  /** "uV", "mV", "V", or "a.u." where the source states none. */
  unit: string;
  /** Names one continuous recording or connection. Stages keep their state apart for each. */
  stream: string;
  /** Index of the first sample in its stream. A jump is a gap, and resets state. */
  firstSample: number;
  stages: StageDescription[];
  layout?: Layout;
  /** From a recording's option `targets`, or a cue's `directions`. */
  targets?: Targets;
  /** Set where a file has columns of numbers that were left out as no EMG: all of them, as option `columns` takes them. */
  numberColumns?: { count: number; columns: string };
  /** The source can wait, so nothing downstream may drop this. */
  replay?: boolean;
  /** When the last sample entered the flow, from `clockMs`. */
  receivedAt?: number;
  /** Channels whose electrode was off, or that hit the converter's limit, in any of these samples. */
  leadOff?: number[];
  clipped?: number[];
  /** Set by emg-onset: whether the muscles are contracting. */
  active?: boolean;
  /** Set by emg-cue while a calibration is under way: its id. */
  calibration?: string;
  /** Set by a source that plays: names one play from its start to its end, across files. */
  play?: string;
}

export interface Block extends SignalFields {
  kind: 'block';
}

/** `samples` is one window's length. With a context, the oldest window comes first and `firstSample` is its start. */
export interface Window extends SignalFields {
  kind: 'window';
  context: number;
  /** Samples from one window's start to the next. */
  step: number;
  /** In a window that has no label: those that parts of it have. */
  partLabels?: string[];
  graph?: Graph;
}

export type Signal = Block | Window;

/** Follows a source's last block, through every stage. */
export interface End {
  kind: 'end';
  /** The source was stopped or failed before it had sent everything. */
  aborted?: boolean;
  /** The calibration that was under way. An aborted end may only interrupt it. */
  calibration?: string;
}

export function samplesIn(durationMs: number, sampleRate: number): number {
  // The nudge keeps a product that is whole on paper from rounding down.
  return Math.floor((durationMs * sampleRate) / 1000 + 1e-9);
}

/** More than this between the system's clock and the steady one means that the system's was set. */
const CLOCK_STEP_MS = 20;
let clockOriginMs = performance.timeOrigin;

/**
 * Milliseconds since 1970, with fractions. It follows the system's clock when that is set, so that times compare
 * between machines. Pace and measure with `performance.now`, which never jumps.
 */
export function clockMs(): number {
  const [beforeMs, systemMs, afterMs] = [performance.now(), Date.now(), performance.now()];
  // The process may be held up between the readings, which is no step.
  const agrees =
    systemMs > clockOriginMs + beforeMs - CLOCK_STEP_MS && systemMs < clockOriginMs + afterMs + CLOCK_STEP_MS;
  if (!agrees) clockOriginMs = systemMs - afterMs;
  return clockOriginMs + afterMs;
}

/** A read-only view of a signal's values. */
export function floatsOf({ data }: { data: Uint8Array }): Float32Array {
  const aligned = data.byteOffset % 4 === 0 ? data : new Uint8Array(data);
  return new Float32Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 4);
}

/** Wraps values without copying them. */
export function bufferOf(values: Float32Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

/** Samples `from` up to `to` of a block, without copying them. */
export function sliceBlock(block: Block, from: number, to: number): Block {
  const rowBytes = 4 * block.channels;
  return {
    ...block,
    data: block.data.subarray(from * rowBytes, to * rowBytes),
    samples: to - from,
    firstSample: block.firstSample + from,
    ...(block.targets && { targets: sliceTargets(block.targets, from, to) }),
  };
}
