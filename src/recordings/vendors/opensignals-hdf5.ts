// OpenSignals as HDF5: a group for each device, with its "sampling rate", and in it raw/channel_1 and so on.
import { naturalOrder } from '../../base/arrays';
import { chooseSignals } from '../channel-choice';
import { type Format, variablesFormat } from '../format';
import { fieldsOf, matrixOf, scalarOf, textsOf } from '../mat/value';
import { elementsOf, isVector, stretchesOf } from '../matrix';

export const openSignalsHdf5: Format = variablesFormat(async (file) => {
  const devices = [...file.variables].map(async ([address, device]) => {
    const sampleRate = await scalarOf(fieldsOf(device).get('sampling rate'));
    const raw = [...fieldsOf(fieldsOf(device).get('raw'))].sort(([a], [b]) => naturalOrder(a, b));
    return raw.flatMap(([name, value]) => {
      const matrix = matrixOf(value);
      if (!sampleRate || !matrix || !isVector(matrix) || !/^channel_\d+$/.test(name)) return [];
      const [label = name, kind] = ['label', 'sensor'].map((key) => textsOf(matrix.attributes?.get(key))[0]);
      return [{ address, name: label, kind, sampleRate, matrix }];
    });
  });
  const found = (await Promise.all(devices)).flat();
  if (found.length === 0) return undefined;
  const several = found.some(({ address }) => address !== found[0].address);
  const signals = found.map((signal) => (several ? { ...signal, name: `${signal.address} ${signal.name}` } : signal));
  const chosen = chooseSignals(signals, file).map((index) => signals[index]);
  const lengths = chosen.map(({ matrix }) => elementsOf(matrix.shape));
  const samples = Math.min(...lengths);
  if (samples < Math.max(...lengths))
    file.notify(`Its channels differ in length; the first ${samples} samples of each are read.`);
  const series = chosen.map(({ matrix }) => ({ matrix, columns: [0], timeLast: matrix.shape[0] === 1 }));
  return {
    format: 'opensignals',
    channelNames: chosen.map(({ name }) => name),
    sampleRate: chosen[0].sampleRate,
    stretches: () => stretchesOf(series, samples),
  };
});
