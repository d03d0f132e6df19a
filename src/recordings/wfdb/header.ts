// The text header of a WFDB record: a line for the record, then one for each signal.
import { basename } from 'node:path';
import { MAX_COLUMNS, requireWithin } from '../limits';
import { refuse, refuseDamaged } from '../recording';

/** What the format lays down for fields that a header leaves out. */
const DEFAULTS = { frameRate: 250, gain: 200, unit: 'mV' };
const MAX_FRAME_SAMPLES = 2 ** 20;

export interface WfdbSignal {
  file: string;
  /** The number of its storage format, such as "212". */
  format: string;
  /** In each frame. */
  samples: number;
  /** Frames by which it is shifted against the others. */
  skew: number;
  offset: number;
  /** Counts per unit. */
  gain: number;
  baseline: number;
  firstCount: number;
  unit: string;
  name: string;
  sampleRate: number;
}

function linesIn(header: string): string[] {
  return header
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
}

export function isWfdbHeader(start: string): boolean {
  const [record = '', signal = ''] = linesIn(start);
  return /^\S+\s+\d+(\s|$)/.test(record) && /^\S+\.[a-z]\w*\s+\d+([x:+]\d+)*(\s|$)/i.test(signal);
}

function signalIn(line: string, index: number, frameRate: number): WfdbSignal {
  const [file, storage = '', scale = '0', , zero = '0', first = zero, , , ...words] = line.split(/\s+/);
  const [, format, samples = 1, skew = 0, offset = 0] = /^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$/.exec(storage) ?? [];
  if (!format || file.includes('\0')) refuseDamaged(`The line of signal ${index + 1} is unreadable`);
  if (file !== basename(file))
    refuse(`Signal ${index + 1} is stored in another folder. Put its file beside the header.`);
  const [, gain, baseline = zero, unit = DEFAULTS.unit] = /^([^(/]+)(?:\((.*?)\))?(?:\/(.+))?$/.exec(scale) ?? [];
  if (![gain, baseline].map(Number).every(Number.isFinite))
    refuseDamaged(`The gain of signal ${index + 1} is unreadable`);
  return {
    file,
    format,
    samples: Number(samples) || 1,
    skew: Number(skew),
    offset: Number(offset),
    gain: Number(gain) || DEFAULTS.gain,
    baseline: Number(baseline),
    firstCount: Number(first),
    unit,
    name: words.join(' ') || `ch${index + 1}`,
    sampleRate: frameRate * (Number(samples) || 1),
  };
}

/** `frames` is 0 where the header states no length. */
export function parseWfdbHeader(text: string): { signals: WfdbSignal[]; frames: number } {
  const [record, ...lines] = linesIn(text);
  const [, count, frameRate = DEFAULTS.frameRate, frames = 0] = record.split(/\s+/).map(Number.parseFloat);
  requireWithin(count, MAX_COLUMNS, 'signals', 'Split the record');
  if (!(count > 0 && lines.length >= count)) refuseDamaged(`It describes ${lines.length} of its ${count} signals`);
  const signals = lines.slice(0, count).map((line, index) => signalIn(line, index, frameRate));
  const frameSamples = signals.reduce((total, { samples }) => total + samples, 0);
  requireWithin(frameSamples, MAX_FRAME_SAMPLES, 'samples in a frame', 'Convert it to EDF');
  return { signals, frames: frames >= 1 ? Math.floor(frames) : 0 };
}
