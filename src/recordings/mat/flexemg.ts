// The flexemg data set (Moin et al. 2018): one trial a file, rest and then each gesture in turn.

import { range } from '../../base/arrays';
import type { Layout } from '../../signal/graph-types';
import { type Format, variablesFormat } from '../format';
import { elementsOf, isVector, readVector, stretchesOf } from '../matrix';
import { refuse } from '../recording';
import { annotate, middleOf } from '../spans';
import { channelsOf } from './channels';
import { fieldsOf, matrixOf, positiveField, scalarOf, textsOf } from './value';

const CHANNELS = 64;
const SAMPLE_RATE = 1000;
const PART_MS = 5000;
/** The authors use the middle 3 s of each 5 s. */
const LABELLED_FRACTION = 0.6;

const GRID: Layout = {
  kind: 'grid',
  rows: 16,
  columns: 4,
  cells: range(CHANNELS).map((cell) => (cell < 32 ? 28 - 4 * Math.floor(cell / 4) + (cell % 4) : 95 - cell)),
};

export const flexemg: Format = variablesFormat(async (file) => {
  const { name, variables } = file;
  const raw = matrixOf(variables.get('raw'));
  const protocol = fieldsOf(variables.get('p'));
  const sequence = matrixOf(protocol.get('sequence'));
  if (!raw || !sequence || !protocol.has('lsbmV')) return undefined;
  const [samples, width] = raw.shape;
  if (width < CHANNELS || !isVector(sequence) || elementsOf(sequence.shape) > samples) {
    refuse(`A flexemg file has at least ${CHANNELS} columns in raw and a list in p.sequence. Check its source.`);
  }
  const millivoltsPerCount = await positiveField(protocol, 'lsbmV');
  // At 1000 Hz a millisecond is a sample.
  const rest = (await scalarOf(protocol.get('timerest'))) || PART_MS;
  const gesture = (await scalarOf(protocol.get('timegest'))) || PART_MS;
  const names = textsOf(protocol.get('labelnames'));
  const spans = [
    { ...middleOf(0, rest, LABELLED_FRACTION), label: 'rest' },
    ...Array.from(await readVector(sequence), (number, position) => ({
      ...middleOf(rest + position * gesture, gesture, LABELLED_FRACTION),
      label: names[number - 1] ?? refuse(`p.labelnames has no name for gesture ${number} of p.sequence. Add it.`),
    })),
  ];
  const [, subject, trial] = /^(\d+)-(\d{1,9})\./.exec(name) ?? [];
  const annotation = trial ? { subject: String(Number(subject)), repetition: Number(trial) } : {};
  const { columns, ...channels } = channelsOf(CHANNELS, file, GRID);
  const scales = columns.map(() => millivoltsPerCount);
  return {
    format: 'flexemg',
    ...channels,
    sampleRate: SAMPLE_RATE,
    unit: 'mV',
    stretches: () =>
      annotate(stretchesOf([{ matrix: raw, columns }], samples, scales), columns.length, spans, annotation),
  };
});
