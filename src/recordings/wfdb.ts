// PhysioNet's WFDB in format 16: a text header, and beside it a file of interleaved 16-bit samples.

import { basename, dirname, join } from 'node:path';
import { hasCode } from '../base/errors';
import { InputFile } from './byte-source';
import { chooseSignals } from './channel-choice';
import type { Format } from './format';
import { MAX_COLUMNS, MAX_LINE_CHARACTERS, requireWithin } from './limits';
import { type Matrix, storedMatrix, stretchesOf } from './matrix';
import { quoted, type Reading, type Recording, refuse, refuseDamaged } from './recording';
import { isBinary } from './table/lines';
import { commonUnit } from './units';

/** What the format lays down for fields that a header leaves out. */
const DEFAULTS = { sampleRate: 250, gain: 200, unit: 'mV' };
const INVALID_SAMPLE = -32768;

interface WfdbSignal {
  file: string;
  offset: number;
  /** Counts per unit. */
  gain: number;
  baseline: number;
  unit: string;
  name: string;
}

function linesIn(header: string): string[] {
  return header
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
}

function isWfdbHeader(start: string): boolean {
  const [record = '', signal = ''] = linesIn(start);
  return /^\S+\s+\d+(\s|$)/.test(record) && /^\S+\.[a-z]\w*\s+\d+([x:+]\d+)*(\s|$)/i.test(signal);
}

function signalIn(line: string, index: number): WfdbSignal {
  const [file, format = '', scale = '0', , zero = '0', , , , ...words] = line.split(/\s+/);
  const storage = /^16(?:x1)?(?::0)?(?:\+(\d+))?$/.exec(format);
  if (!storage)
    refuse(`Signal ${index + 1} is in WFDB format ${quoted(format)}. Convert it to plain format 16, or to EDF.`);
  if (file.includes('\0')) refuseDamaged(`The file name of signal ${index + 1} is unreadable`);
  if (file !== basename(file))
    refuse(`Its signal file ${quoted(file)} is in another folder. Put it beside the header.`);
  const [, gain, baseline = zero, unit = DEFAULTS.unit] = /^([^(/]+)(?:\((.*?)\))?(?:\/(.+))?$/.exec(scale) ?? [];
  if (![gain, baseline].map(Number).every(Number.isFinite))
    refuseDamaged(`The gain of signal ${index + 1} is unreadable`);
  const name = words.join(' ') || `ch${index + 1}`;
  return {
    file,
    offset: Number(storage[1] ?? 0),
    gain: Number(gain) || DEFAULTS.gain,
    baseline: Number(baseline),
    unit,
    name,
  };
}

function calibrated(counts: Matrix, signals: WfdbSignal[]): Matrix {
  return {
    ...counts,
    async read(from, to, columns) {
      return (await counts.read(from, to, columns, true)).map((count, at) => {
        const { baseline, gain } = signals[columns[at % columns.length]];
        return count === INVALID_SAMPLE ? Number.NaN : (count - baseline) / gain;
      });
    },
  };
}

async function wfdbRecording(header: InputFile, reading: Reading): Promise<Recording> {
  const text = await header.bytes();
  requireWithin(text.size, MAX_LINE_CHARACTERS, 'bytes in a WFDB header', 'Shorten its comments');
  const [record, ...lines] = linesIn((await text.read(0, text.size)).toString());
  const [, count, rate = DEFAULTS.sampleRate, stated = 0] = record.split(/\s+/).map(Number.parseFloat);
  requireWithin(count, MAX_COLUMNS, 'signals', 'Split the record');
  if (!(count > 0 && lines.length >= count)) refuseDamaged(`It describes ${lines.length} of its ${count} signals`);
  const all = lines.slice(0, count).map(signalIn);
  const chosen = chooseSignals(all, reading).map((index) => all[index]);
  const { file: name, offset } = chosen[0];
  if (chosen.some(({ file }) => file !== name)) refuse('Its signals lie in several files. Choose the columns of one.');

  const data = await InputFile.open(join(dirname(header.path), name), false).catch((error: unknown) => {
    if (!hasCode(error, 'ENOENT')) throw error;
    return refuse(`Its signal file ${quoted(name)} is missing. Put it beside the header.`);
  });
  const bytes = await header.alsoClose(data).bytes();
  const stored = all.filter(({ file }) => file === name);
  const held = Math.max(0, Math.floor((bytes.size - offset) / (2 * stored.length)));
  const samples = stated >= 1 ? Math.min(Math.floor(stated), held) : held;
  if (samples < stated) reading.notify(`It states ${stated} samples, but ${name} holds ${held}, which are read.`);
  const counts = storedMatrix([stored.length, samples], { bytes, offset, type: 'i2', bigEndian: false });
  const series = { matrix: calibrated(counts, stored), columns: chosen.map((signal) => stored.indexOf(signal)) };
  const { unit, scales } = commonUnit(chosen.map((signal) => signal.unit));
  return {
    format: 'wfdb',
    channelNames: chosen.map((signal) => signal.name),
    sampleRate: rate,
    unit,
    stretches: () => stretchesOf([series], samples, scales),
  };
}

export const wfdb: Format = {
  foundIn: 'bytes',
  extensions: ['.hea'],
  recognises: (start, { head }) => !isBinary(head) && isWfdbHeader(start),
  read: wfdbRecording,
};
