// ADInstruments LabChart as MAT. `data` is one long vector: each channel of each block runs from `datastart` to `dataend`,
// which like `samplerate` and `unittextmap` are channels x blocks, and are -1 where a channel was off.
import { range } from '../../base/arrays';
import { chooseSignals } from '../channel-choice';
import { type Format, variablesFormat } from '../format';
import { MAX_COLUMNS, requireWithin } from '../limits';
import { matrixOf, textsOf } from '../mat/value';
import { elementsOf, isVector, type Matrix, readVector, stretchesOf } from '../matrix';
import { refuse, refuseDamaged, type Stretch } from '../recording';
import { commonUnit, conversion } from '../units';

const TABLES = ['datastart', 'dataend', 'samplerate', 'unittextmap', 'scaleunits', 'scaleoffset'];

export const labChartMat: Format = variablesFormat(async (file) => {
  const { variables } = file;
  const [data, starts] = ['data', 'datastart'].map((name) => matrixOf(variables.get(name)));
  if (!data || !starts || !isVector(data) || !variables.has('dataend')) return undefined;
  const [channels, blocks] = starts.shape;
  requireWithin(channels * blocks, MAX_COLUMNS, 'channels times blocks', 'Export fewer blocks');
  const [first, last, rates, unitNumbers, factors, offsets] = await Promise.all(
    TABLES.map((name) => {
      const table = matrixOf(variables.get(name));
      return String(table?.shape) === String(starts.shape) ? table?.read(0, channels, range(blocks)) : undefined;
    }),
  );
  if (!first || !last || !rates) refuseDamaged('Its LabChart tables do not fit each other');
  const [titles, units] = ['titles', 'unittext'].map((name) => textsOf(variables.get(name)));
  const describe = (channel: number, block: number) => {
    const at = channel * blocks + block;
    const [start, samples] = [first[at] - 1, first[at] > 0 ? last[at] - first[at] + 1 : 0];
    if (
      !(
        Number.isInteger(start) &&
        Number.isInteger(samples) &&
        samples >= 0 &&
        start + samples <= elementsOf(data.shape)
      )
    )
      refuseDamaged('A block lies outside its data');
    // An export in 16 bits holds counts.
    const calibrated = (count: number): number => (count + (offsets?.[at] ?? 0)) * (factors?.[at] ?? 1);
    const read: Matrix['read'] = async (from, to) => (await readVector(data, start + from, start + to)).map(calibrated);
    const matrix: Matrix = { kind: 'matrix', shape: [samples, 1], read };
    const name = titles[channel] || `ch${channel + 1}`;
    return {
      name,
      unit: units[(unitNumbers?.[at] ?? 0) - 1],
      sampleRate: rates[at],
      auxiliary: samples === 0,
      samples,
      matrix,
    };
  };
  const signals = range(channels).map((channel) => {
    const all = range(blocks).map((block) => describe(channel, block));
    return all.find(({ samples }) => samples > 0) ?? all[0];
  });
  const chosen = chooseSignals(signals, file);
  const { unit } = commonUnit(chosen.map((channel) => signals[channel].unit));
  const { sampleRate } = signals[chosen[0]];

  async function* stretches(): AsyncGenerator<Stretch> {
    for (const block of range(blocks)) {
      const parts = chosen.map((channel) => describe(channel, block));
      const samples = Math.min(...parts.map((part) => part.samples));
      if (samples === 0) file.notify(`Block ${block + 1} lacks a channel, and was left out.`);
      else if (parts.some((part) => part.sampleRate !== sampleRate)) {
        refuse(`Block ${block + 1} is not at ${sampleRate} Hz like the first. Export it on its own.`);
      }
      const series = parts.map(({ matrix }) => ({ matrix, columns: [0] }));
      const scales = parts.map((part) => conversion(part.unit, unit));
      for await (const stretch of stretchesOf(series, samples, scales))
        yield blocks > 1 ? { ...stretch, part: block } : stretch;
    }
  }
  return {
    format: 'labchart',
    channelNames: chosen.map((channel) => signals[channel].name),
    sampleRate,
    unit,
    stretches,
  };
});
