// A matrix of no known data set, as a recording.
import { range } from '../base/arrays';
import { chooseSignals, findColumns } from './channel-choice';
import { MAX_COLUMNS, requireWithin } from './limits';
import { elementsOf, type Matrix, stretchesOf } from './matrix';
import { NotARecording, type Reading, type Recording } from './recording';
import { annotate, type Span, spansOf } from './spans';
import { commonUnit, splitUnit } from './units';

/** Anything shorter is more likely a channel map or a table of settings. */
export const FEWEST_LIKELY_SAMPLES = 65;

export interface MatrixDetails {
  format: string;
  /** One for each column, if the file has them. */
  titles?: string[];
  labels?: Matrix;
  repetitions?: Matrix;
  /** The shape was reversed from the one that the user knows. */
  reversed?: boolean;
}

/** Time is the longer of the first and the last dimension. */
export function samplesOf({ shape }: Matrix): number {
  return Math.max(shape[0], shape[shape.length - 1]);
}

export async function matrixRecording(matrix: Matrix, details: MatrixDetails, reading: Reading): Promise<Recording> {
  const { shape } = matrix;
  const shown = (details.reversed ? shape.toReversed() : shape).join(' x ');
  const samples = samplesOf(matrix);
  if (elementsOf(shape) === 0) throw new NotARecording('Its array is empty. Save it again with samples.');
  if (shape.length > 3 || shape.some((length) => length > samples)) {
    throw new NotARecording(`It is not clear where time is in an array of ${shown}. Save it as samples x channels.`);
  }
  const timeLast = details.reversed ? shape.at(-1) === samples : shape[0] !== samples;
  const width = elementsOf(shape) / samples;
  requireWithin(width, MAX_COLUMNS, 'columns', 'Save it as samples x channels');
  if (shape.length > 2 || (width > 1 && timeLast !== Boolean(details.reversed))) {
    reading.notify(`Its array of ${shown} is read as ${samples} samples of ${width} channels.`);
  }

  const titles = details.titles?.length === width ? details.titles : range(width).map((index) => `ch${index + 1}`);
  const marking = (option: 'labelColumn' | 'repetitionColumn'): number | undefined => {
    const wanted = reading.options[option];
    return wanted && wanted !== 'none' ? findColumns(titles, wanted, option)[0] : undefined;
  };
  const [label, repetition] = [marking('labelColumn'), marking('repetitionColumn')];
  const vector = (column: number | undefined): Matrix | undefined =>
    column === undefined
      ? undefined
      : { kind: 'matrix', shape: [samples, 1], read: (from, to) => matrix.read(from, to, [column], timeLast) };
  const labels = vector(label) ?? (reading.options.labelColumn ? undefined : details.labels);
  const spans: Span[] = labels ? await spansOf(samples, labels, vector(repetition) ?? details.repetitions) : [];

  const signals = titles.map(splitUnit);
  const columns = chooseSignals(signals, reading).filter((column) => column !== label && column !== repetition);
  const { unit, scales } = commonUnit(columns.map((column) => signals[column].unit));
  return {
    format: details.format,
    channelNames: columns.map((column) => signals[column].name),
    unit,
    doubtful: samples < FEWEST_LIKELY_SAMPLES,
    stretches: () => annotate(stretchesOf([{ matrix, columns, timeLast }], samples, scales), columns.length, spans),
  };
}
