// CapgMyo (Du et al. 2017): one trial of one gesture a file, from 8 modules of 8 x 2 electrodes.
import { type Format, variablesFormat } from '../format';
import { stretchesOf } from '../matrix';
import { annotate } from '../spans';
import { channelsOf, gridOf } from './channels';
import { matrixOf, scalarOf } from './value';

const CHANNELS = 128;
const SAMPLE_RATE = 1000;

export const capgmyo: Format = variablesFormat(async (file) => {
  const { variables } = file;
  const matrix = matrixOf(variables.get('data'));
  const [subject, gesture, repetition] = await Promise.all(
    ['subject', 'gesture', 'trial'].map((name) => scalarOf(variables.get(name))),
  );
  if (matrix?.shape[1] !== CHANNELS || gesture === undefined || repetition === undefined) return undefined;
  const { columns, ...channels } = channelsOf(CHANNELS, file, gridOf(16, 8));
  const annotation = { label: String(gesture), repetition, subject: subject?.toString() };
  return {
    format: 'capgmyo',
    ...channels,
    sampleRate: SAMPLE_RATE,
    stretches: () => annotate(stretchesOf([{ matrix, columns }], matrix.shape[0]), columns.length, [], annotation),
  };
});
