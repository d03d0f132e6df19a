// Biopac AcqKnowledge's own .acq: a header for the graph, one for each channel, then the channels' samples in turn.
// The layout is that of Biopac's Application Note 156 and, from AcqKnowledge 4 on, of the bioread project's notes.
import { sum } from '../../base/arrays';
import type { Bytes } from '../byte-source';
import { chooseSignals } from '../channel-choice';
import type { Format } from '../format';
import { MAX_COLUMNS, STRETCH_VALUES } from '../limits';
import { type Reading, type Recording, refuse, refuseDamaged, type Stretch } from '../recording';
import { commonUnit } from '../units';

/** The revisions of the file that brought each. */
const SINCE = { first: 30, dividers: 38, compression: 41, version4: 61, paddings: 124 };
const NEWEST_PLAUSIBLE = 255;
/** Where the headers have each, in bytes. A pair is for before version 4 and from it on. */
const GRAPH = { revision: 2, length: 6, channels: 10, periodMs: 16, compressed: [1936, 972], paddings: 2398 };
const CHANNEL = { name: 6, unit: 68, samples: 88, scale: 92, offset: 100, divider: [250, 152] };
/** Data of unknown use, up to this long, may stand before the channels' number types. */
const MOST_UNKNOWN_BYTES = 4096;

interface AcqChannel {
  name: string;
  unit: string;
  samples: number;
  sampleRate: number;
  /** It has a sample at every so many ticks of the graph's rate. */
  divider: number;
  scale: number;
  offset: number;
  /** 2 for counts, 8 for values in the unit. */
  width: number;
}

const viewOf = (data: Buffer): DataView => new DataView(data.buffer, data.byteOffset, data.length);

/** True for little-endian, false for big-endian, undefined for another kind of file. */
function byteOrderOf(head: Buffer): boolean | undefined {
  if (head.length < 24) return undefined;
  const view = viewOf(head);
  return [true, false].find((little) => {
    const [revision, channels] = [view.getInt32(GRAPH.revision, little), view.getInt16(GRAPH.channels, little)];
    const known = revision >= SINCE.first && revision <= NEWEST_PLAUSIBLE && view.getInt32(GRAPH.length, little) >= 24;
    return known && channels > 0 && channels <= MAX_COLUMNS && view.getFloat64(GRAPH.periodMs, little) > 1e-4;
  });
}

async function readHeaders(bytes: Bytes, little: boolean): Promise<{ channels: AcqChannel[]; dataAt: number }> {
  const short = async (at: number): Promise<number> => viewOf(await bytes.read(at, 2)).getInt16(0, little);
  const long = async (at: number): Promise<number> => viewOf(await bytes.read(at, 4)).getInt32(0, little);
  const double = async (at: number): Promise<number> => viewOf(await bytes.read(at, 8)).getFloat64(0, little);
  const revision = await long(GRAPH.revision);
  const era = Number(revision >= SINCE.version4);
  const text = async (at: number, length: number): Promise<string> =>
    (await bytes.read(at, length))
      .toString(era ? 'utf8' : 'latin1')
      .split('\0')[0]
      .trim();
  if (revision >= SINCE.compression && (await long(GRAPH.compressed[era])) !== 0) {
    refuse('It is a compressed AcqKnowledge file. Save it there without compression, or export it as MAT or text.');
  }
  const periodMs = await double(GRAPH.periodMs);
  let at = await long(GRAPH.length);
  for (let left = revision >= SINCE.paddings ? await short(GRAPH.paddings) : 0; left > 0; left--) at += await long(at);

  const channels: AcqChannel[] = [];
  for (let left = await short(GRAPH.channels); left > 0; left--) {
    const [length, samples] = [await long(at), await long(at + CHANNEL.samples)];
    const divider = (revision >= SINCE.dividers && (await short(at + CHANNEL.divider[era]))) || 1;
    if (length < CHANNEL.offset + 8 || samples < 0 || divider < 0)
      refuseDamaged('The header of a channel is unreadable');
    const [name, unit] = [await text(at + CHANNEL.name, 40), await text(at + CHANNEL.unit, 20)];
    const [scale, offset] = [await double(at + CHANNEL.scale), await double(at + CHANNEL.offset)];
    const sampleRate = Number((1000 / periodMs / divider).toPrecision(9));
    channels.push({ name, unit, samples, sampleRate, divider, scale, offset, width: 0 });
    at += length;
  }

  at += era ? await long(at) : await short(at);
  const types = viewOf(await bytes.read(at, Math.min(bytes.size - at, MOST_UNKNOWN_BYTES + 4 * channels.length)));
  for (let start = 0; start + 4 * channels.length <= types.byteLength; start++) {
    const fits = channels.every((channel, index) => {
      channel.width = types.getInt16(start + 4 * index, little);
      const type = types.getInt16(start + 4 * index + 2, little);
      return channel.width === 2 ? type === 2 : channel.width === 8 && (type === 0 || type === 1);
    });
    if (fits) return { channels, dataAt: at + start + 4 * channels.length };
  }
  return refuseDamaged('The number types of its channels are unreadable');
}

async function acqRecording(bytes: Bytes, little: boolean, reading: Reading): Promise<Recording> {
  const { channels, dataAt } = await readHeaders(bytes, little);
  const bytesBefore = (tick: number): number =>
    sum(channels.map(({ samples, divider, width }) => Math.min(samples, Math.ceil(tick / divider)) * width));
  if (dataAt + bytesBefore(Infinity) > bytes.size) refuseDamaged('Its data ends early');
  const chosen = chooseSignals(channels, reading).map((index) => channels[index]);
  const { unit, scales } = commonUnit(chosen.map((channel) => channel.unit));
  const [{ divider, sampleRate }] = chosen;
  const samples = Math.min(...chosen.map((channel) => channel.samples));
  if (chosen.some((channel) => channel.samples > samples + 1)) {
    reading.notify(`Its channels differ in length; the first ${samples} samples of each are read.`);
  }

  async function* stretches(): AsyncGenerator<Stretch> {
    const step = Math.ceil(STRETCH_VALUES / channels.length / divider);
    const places = chosen.map((channel) => channels.indexOf(channel));
    const offsets = new Array<number>(channels.length);
    for (let first = 0; first < samples; first += step) {
      const count = Math.min(step, samples - first);
      const start = bytesBefore(first * divider);
      const data = viewOf(await bytes.read(dataAt + start, bytesBefore((first + count) * divider) - start));
      const values = new Float32Array(count * chosen.length);
      for (let i = 0; i < count; i++) {
        const tick = (first + i) * divider;
        let at = bytesBefore(tick) - start;
        channels.forEach((channel, index) => {
          offsets[index] = at;
          if (tick % channel.divider === 0 && tick < channel.samples * channel.divider) at += channel.width;
        });
        chosen.forEach(({ width, scale, offset }, channel) => {
          const place = offsets[places[channel]];
          const value = width === 8 ? data.getFloat64(place, little) : data.getInt16(place, little) * scale + offset;
          values[i * chosen.length + channel] = value * scales[channel];
        });
      }
      yield { values, firstSample: first };
    }
  }
  return { format: 'biopac', channelNames: chosen.map(({ name }) => name), sampleRate, unit, stretches };
}

export const biopacAcq: Format = {
  foundIn: 'bytes',
  extensions: ['.acq'],
  oftenBeside: true,
  recognises: (_, { head }) => byteOrderOf(head) !== undefined,
  read: async (file, reading) => acqRecording(await file.bytes(), byteOrderOf(file.head) === true, reading),
};
