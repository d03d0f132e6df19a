// The calibrations that are under way in this process. A classifier need not be wired behind a cue to hear of one.
import { type Block, type Signal, samplesIn } from '../signal/signal';
import { MAX_STREAMS } from '../signal/stream-states';

interface UnderWay {
  calibration: string;
  /** The streams that the cue is labelling, the latest last. */
  streams: string[];
  /** The paths of the models that are to be trained on it. */
  models: Set<string>;
}

/** How far a classifier on another branch of the flow may be behind the cue. */
const LAG_SECONDS = 2;
const TAIL_KEPT_MS = 30_000;

const byCue = new Map<string, UnderWay>();
/** The last prompted samples of calibrations that have just ended. */
const tails = new Set<{ stream: string; from: number; to: number }>();

export function noteUnderWay(cue: string, calibration: string, stream?: string): void {
  const known = byCue.get(cue);
  const entry = known ?? { calibration, streams: [], models: new Set() };
  entry.calibration = calibration;
  if (stream !== undefined && !entry.streams.includes(stream)) {
    entry.streams = [...entry.streams.slice(1 - MAX_STREAMS), stream];
  }
  byCue.set(cue, entry);
}

export function noteModelOf(calibration: string, modelPath: string): void {
  for (const entry of byCue.values()) if (entry.calibration === calibration) entry.models.add(modelPath);
}

export function noteOver(cue: string): void {
  byCue.delete(cue);
}

/** The person holds the last gesture for another `letGoMs`. */
export function noteLastPrompted({ stream, firstSample, samples, sampleRate }: Block, letGoMs: number): void {
  const end = firstSample + samples;
  const tail = { stream, from: end - LAG_SECONDS * sampleRate, to: end + samplesIn(letGoMs, sampleRate) };
  tails.add(tail);
  setTimeout(() => tails.delete(tail), letGoMs + TAIL_KEPT_MS).unref();
}

/** Whether the signal comes from someone who is following prompts, or the model is about to be replaced by theirs. */
export function isCalibrating({ calibration, stream, firstSample }: Signal, modelPath: string): boolean {
  if (calibration !== undefined) return true;
  for (const { streams, models } of byCue.values()) if (streams.includes(stream) || models.has(modelPath)) return true;
  for (const tail of tails)
    if (tail.stream === stream && tail.from <= firstSample && firstSample < tail.to) return true;
  return false;
}
