// Biopac AcqKnowledge as MAT: `data` is samples x channels, `isi` the period in `isi_units`, with `labels` and `units`.
import { range } from '../../base/arrays';
import { type Format, variablesFormat } from '../format';
import { matrixOf, scalarOf, textsOf } from '../mat/value';
import { matrixRecording } from '../plain-matrix';
import { secondsPerUnit } from '../table/clock';

export const biopacMat: Format = variablesFormat(async (file) => {
  const { variables } = file;
  const data = matrixOf(variables.get('data'));
  const period = await scalarOf(variables.get('isi'));
  const seconds = secondsPerUnit(textsOf(variables.get('isi_units'))[0]);
  if (!data || !period || !seconds) return undefined;
  const [labels, units] = ['labels', 'units'].map((name) => textsOf(variables.get(name)));
  const titles = range(labels.length).map((index) => `${labels[index]} (${units[index] ?? ''})`);
  const recording = await matrixRecording(
    data,
    { format: 'biopac', titles },
    { ...file, choose: (choice) => file.choose?.({ ...choice, numbers: range(choice.names.length) }) },
  );
  return { ...recording, sampleRate: Number((1 / (period * seconds)).toPrecision(9)), rateInferred: false };
});
