// C3D, from motion capture. Each frame holds the markers' positions, then several samples of every analog channel.
import { range } from '../../base/arrays';
import type { Bytes } from '../byte-source';
import { chooseSignals } from '../channel-choice';
import type { Format } from '../format';
import { STRETCH_VALUES } from '../limits';
import { NotARecording, type Reading, type Recording, refuseDamaged, type Stretch } from '../recording';
import { isBinary } from '../table/lines';
import { commonUnit } from '../units';
import { type Parameters, PROCESSORS, parametersIn } from './parameters';

const BLOCK_BYTES = 512;
const MAX_PARAMETER_BLOCKS = 2048;
/** Where the header has each, in bytes. */
const HEADER = {
  points: 2,
  analogValues: 4,
  firstFrame: 6,
  lastFrame: 8,
  scale: 12,
  dataBlock: 16,
  frameSamples: 18,
  frameRate: 20,
};

/** The header counts in 16 bits, so a long trial states its length in a parameter. */
function statedFrames(first: number, last: number, { numbers }: Parameters): number {
  if (last < 0xffff) return last - first + 1;
  const [start, end] = ['START', 'END'].map((field) => {
    const [low, high] = numbers(`TRIAL:ACTUAL_${field}_FIELD`);
    return high === undefined ? Number.NaN : (low & 0xffff) + 0x10000 * high;
  });
  return end - start + 1 || numbers('POINT:LONG_FRAMES')[0] || Infinity;
}

async function c3dRecording(bytes: Bytes, reading: Reading): Promise<Recording> {
  const header = await bytes.read(0, BLOCK_BYTES);
  const sectionAt = (header[0] - 1) * BLOCK_BYTES;
  const processor =
    PROCESSORS[(await bytes.read(sectionAt, 4))[3]] ?? refuseDamaged('Its C3D parameters are unreadable');
  const word = (field: keyof typeof HEADER): number => processor.integer(header, HEADER[field]) & 0xffff;
  const dataAt = (word('dataBlock') - 1) * BLOCK_BYTES;
  if (dataAt <= sectionAt) refuseDamaged('Its C3D header is unreadable');
  const section = await bytes.read(sectionAt, Math.min(dataAt - sectionAt, MAX_PARAMETER_BLOCKS * BLOCK_BYTES));
  const parameters = parametersIn(section, processor);
  const { numbers, texts } = parameters;

  const [count = 0] = numbers('ANALOG:USED');
  if (word('analogValues') === 0) throw new NotARecording('It has no analog channels. Export it with the EMG.');
  const frameSamples = word('analogValues') / count;
  if (!(Number.isInteger(frameSamples) && frameSamples > 0)) refuseDamaged('Its frames do not fit its analog channels');
  const rate = numbers('ANALOG:RATE')[0] || frameSamples * processor.float(header, HEADER.frameRate);
  const [labels, kinds, units] = ['LABELS', 'DESCRIPTIONS', 'UNITS'].map((name) => texts(`ANALOG:${name}`));
  const signals = range(count).map((at) => ({ name: labels[at] || `ch${at + 1}`, kind: kinds[at], unit: units[at] }));
  const chosen = chooseSignals(signals, reading);
  const { unit, scales } = commonUnit(chosen.map((index) => units[index]));

  const width = processor.float(header, HEADER.scale) < 0 ? 4 : 2;
  const mask = texts('ANALOG:FORMAT')[0] === 'UNSIGNED' ? 0xffff : -1;
  const [[general = 1], own, zeros] = ['GEN_SCALE', 'SCALE', 'OFFSET'].map((name) => numbers(`ANALOG:${name}`));
  const factors = chosen.map((index, channel) => general * (own[index] ?? 1) * scales[channel]);
  const offsets = chosen.map((index) => (zeros[index] ?? 0) & mask);
  const frameBytes = (4 * word('points') + word('analogValues')) * width;
  const stated = statedFrames(word('firstFrame'), word('lastFrame'), parameters);
  const frames = Math.min(stated, Math.floor((bytes.size - dataAt) / frameBytes));
  if (frames < stated && stated < Infinity)
    reading.notify(`It states ${stated} frames, but holds ${frames}, which are read.`);

  async function* stretches(): AsyncGenerator<Stretch> {
    const step = Math.ceil((STRETCH_VALUES * width) / frameBytes);
    for (let frame = 0; frame < frames; frame += step) {
      const samples = Math.min(step, frames - frame) * frameSamples;
      const data = await bytes.read(dataAt + frame * frameBytes, (samples / frameSamples) * frameBytes);
      const values = new Float32Array(samples * chosen.length);
      for (let i = 0; i < samples; i++) {
        const row =
          (Math.floor(i / frameSamples) + 1) * frameBytes - (frameSamples - (i % frameSamples)) * count * width;
        for (let channel = 0; channel < chosen.length; channel++) {
          const at = row + chosen[channel] * width;
          const stored = width === 4 ? processor.float(data, at) : processor.integer(data, at) & mask;
          values[i * chosen.length + channel] = (stored - offsets[channel]) * factors[channel];
        }
      }
      yield { values, firstSample: frame * frameSamples };
    }
  }
  const channelNames = chosen.map((index) => signals[index].name);
  return { format: 'c3d', channelNames, sampleRate: Number(rate.toPrecision(7)), unit, stretches };
}

export const c3d: Format = {
  foundIn: 'bytes',
  extensions: ['.c3d'],
  oftenBeside: true,
  // The block of the parameters, nearly always 2, and the letter P.
  recognises: (start, { head }) => start[1] === 'P' && head[0] > 1 && head[0] < 32 && isBinary(head),
  read: async (file, reading) => c3dRecording(await file.bytes(), reading),
};
