// PhysioNet's WFDB: a text header, and beside it files of frames, each with a sample or several of every signal.
import { dirname, join } from 'node:path';
import { groupBy, sum } from '../../base/arrays';
import { hasCode } from '../../base/errors';
import { InputFile } from '../byte-source';
import { chooseSignals } from '../channel-choice';
import type { Format } from '../format';
import { MAX_LINE_CHARACTERS, requireWithin, STRETCH_VALUES } from '../limits';
import { quoted, type Reading, type Recording, refuse, type Stretch } from '../recording';
import { isBinary } from '../table/lines';
import { commonUnit } from '../units';
import { isWfdbHeader, parseWfdbHeader, type WfdbSignal } from './header';
import { STORAGES } from './storage';

interface SignalFile {
  frames: number;
  /** Counts in a frame. */
  width: number;
  /** Where a signal's first count lies in a frame. */
  placeOf(signal: WfdbSignal): number;
  /** Gives a function that reads the next so many frames, with NaN for a missing sample. */
  reader(): (frames: number) => Promise<Float64Array>;
}

async function openSignalFile(header: InputFile, signals: WfdbSignal[], { confine }: Reading): Promise<SignalFile> {
  const [{ file: name, format, offset }] = signals;
  const storage = signals.every((signal) => signal.format === format) ? STORAGES[format] : undefined;
  if (!storage) refuse(`${quoted(name)} is in WFDB format ${format}, which is not read. Convert it to format 16.`);
  const path = join(dirname(header.path), name);
  confine?.(path);
  const data = await InputFile.open(path, false).catch((error: unknown) => {
    if (!hasCode(error, 'ENOENT')) throw error;
    return refuse(`Its signal file ${quoted(name)} is missing. Put it beside the header.`);
  });
  const bytes = await header.alsoClose(data).bytes();
  const owners = signals.flatMap(({ samples }, index) => Array<number>(samples).fill(index));
  const missing = -(2 ** (storage.bits - 1));
  // Format 310 needs a second word for its second count.
  const spare = format === '310' && (bytes.size - offset) % 4 === 3 ? 1 : 0;
  const held = Math.floor((Math.max(0, bytes.size - offset - spare) * storage.counts) / storage.bytes);
  return {
    frames: Math.floor(held / owners.length),
    width: owners.length,
    placeOf: (signal) => owners.indexOf(signals.indexOf(signal)),
    reader() {
      const latest = signals.map(({ firstCount }) => firstCount);
      let next = 0;
      return async (frames) => {
        const counts = new Float64Array(frames * owners.length);
        const skipped = next % storage.counts;
        const start = offset + ((next - skipped) / storage.counts) * storage.bytes;
        const length = Math.ceil((skipped + counts.length) / storage.counts) * storage.bytes;
        // The last group may lack the bytes of counts that it does not hold.
        const stored = Buffer.concat([await bytes.read(start, Math.min(length, bytes.size - start))], length);
        for (let i = 0; i < counts.length; i++) {
          const index = (skipped + i) % storage.counts;
          let count = storage.read(stored, ((skipped + i - index) / storage.counts) * storage.bytes, index);
          if (storage.differences) count = latest[owners[i % owners.length]] += count;
          counts[i] = count === missing ? Number.NaN : count;
        }
        next += counts.length;
        return counts;
      };
    },
  };
}

async function wfdbRecording(header: InputFile, reading: Reading): Promise<Recording> {
  const text = await header.bytes();
  requireWithin(text.size, MAX_LINE_CHARACTERS, 'bytes in a WFDB header', 'Shorten its comments');
  const { signals, frames: stated } = parseWfdbHeader((await text.read(0, text.size)).toString());
  const chosen = chooseSignals(signals, reading).map((index) => signals[index]);
  if (chosen.some(({ skew }) => skew > 0)) refuse('Its signals are skewed against each other. Convert it with xform.');
  const files = new Map<string, SignalFile>();
  for (const [name, stored] of groupBy(signals, ({ file }) => file)) {
    if (chosen.some(({ file }) => file === name)) files.set(name, await openSignalFile(header, stored, reading));
  }
  const [{ samples, sampleRate }] = chosen;
  const frames = Math.min(stated || Infinity, ...[...files.values()].map((file) => file.frames));
  if (frames < stated) {
    reading.notify(`It states ${stated * samples} samples, but its data holds ${frames * samples}, which are read.`);
  }
  const { unit, scales } = commonUnit(chosen.map((signal) => signal.unit));

  async function* stretches(): AsyncGenerator<Stretch> {
    const readers = [...files].map(([name, file]) => ({ name, file, read: file.reader() }));
    const step = Math.ceil(STRETCH_VALUES / sum(readers.map(({ file }) => file.width)));
    for (let frame = 0; frame < frames; frame += step) {
      const count = Math.min(step, frames - frame);
      const values = new Float32Array(count * samples * chosen.length);
      for (const { name, file, read } of readers) {
        const counts = await read(count);
        chosen.forEach((signal, channel) => {
          if (signal.file !== name) return;
          const place = file.placeOf(signal);
          for (let i = 0; i < count * samples; i++) {
            const stored = counts[Math.floor(i / samples) * file.width + place + (i % samples)];
            values[i * chosen.length + channel] = ((stored - signal.baseline) / signal.gain) * scales[channel];
          }
        });
      }
      yield { values, firstSample: frame * samples };
    }
  }
  return { format: 'wfdb', channelNames: chosen.map(({ name }) => name), sampleRate, unit, stretches };
}

export const wfdb: Format = {
  foundIn: 'bytes',
  extensions: ['.hea'],
  recognises: (start, { head }) => !isBinary(head) && isWfdbHeader(start),
  read: wfdbRecording,
};
