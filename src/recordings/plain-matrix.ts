// A matrix of no known data set, as a recording.
import { range } from '../base/arrays';
import { chooseSignals, findColumns, noteUnlikeSignal } from './channel-choice';
import { FEWEST_LIKELY_SAMPLES, MAX_COLUMNS, requireWithin } from './limits';
import { elementsOf, type Matrix, type Series, stretchesOf } from './matrix';
import { NotARecording, optionName, type Reading, type Recording } from './recording';
import { annotate, spansOf } from './spans';
import { clockOf } from './table/clock';
import { clocksAmong } from './trends';
import { commonUnit, splitUnit } from './units';

/** Columns are judged by this many samples, or by this many values in all. */
const FIRST_SAMPLES = 2000;
const FIRST_VALUES = 2 ** 16;

export interface MatrixDetails {
  format: string;
  /** One for each column, if the file has them. */
  titles?: string[];
  /** A number or a text for each sample. */
  labels?: Matrix | string[];
  repetitions?: Matrix;
}

/** Time is the longer of the first and the last dimension. */
export function samplesOf({ shape }: Matrix): number {
  return Math.max(shape[0], shape[shape.length - 1]);
}

/** Leaves out the columns at either end that count or keep time, and takes the rate from those that can give it. */
async function withoutClocks(
  { matrix, columns, timeLast }: Series,
  samples: number,
  titles: string[],
  reading: Reading,
): Promise<{ columns: number[]; sampleRate?: number }> {
  const length = Math.min(samples, FIRST_SAMPLES, Math.ceil(FIRST_VALUES / titles.length));
  const values = await matrix.read(0, length, columns, timeLast);
  const starts = columns.map((_, channel) => range(length).map((i) => values[i * columns.length + channel]));
  const clocks = clocksAmong(starts).filter((at) => at < 2 || at >= columns.length - 2);
  for (const at of clocks) {
    const fix = `If it is a channel, set ${optionName('columns')}`;
    reading.notify(`Its column ${columns[at] + 1} counts up, so it is read as a time or an index. ${fix}.`);
  }
  const kept = range(columns.length).filter((at) => !clocks.includes(at));
  noteUnlikeSignal(
    kept.map((at) => titles[columns[at]]),
    kept.map((at) => starts[at]),
    reading,
  );
  const sampleRate = clocks.map((at) => clockOf(starts[at]).sampleRate).find(Boolean);
  return { columns: kept.map((at) => columns[at]), sampleRate };
}

export async function matrixRecording(matrix: Matrix, details: MatrixDetails, reading: Reading): Promise<Recording> {
  const { shape } = matrix;
  const shown = (matrix.reversed ? shape.toReversed() : shape).join(' x ');
  const samples = samplesOf(matrix);
  if (elementsOf(shape) === 0) throw new NotARecording('Its array is empty. Save it again with samples.');
  if (shape.length > 3 || shape.some((length) => length > samples)) {
    throw new NotARecording(`It is not clear where time is in an array of ${shown}. Save it as samples x channels.`);
  }
  const timeLast = matrix.reversed ? shape.at(-1) === samples : shape[0] !== samples;
  const width = elementsOf(shape) / samples;
  requireWithin(width, MAX_COLUMNS, 'columns', 'Save it as samples x channels');
  if (shape.length > 2 || (width > 1 && timeLast !== Boolean(matrix.reversed))) {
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
  const spans = labels ? await spansOf(samples, labels, vector(repetition) ?? details.repetitions) : [];

  const signals = titles.map(splitUnit);
  const unmarked = (columns: number[]): number[] =>
    columns.filter((column) => column !== label && column !== repetition);
  let numbers: number[] | undefined;
  const choose: Reading['choose'] = (choice) => {
    numbers = choice.numbers && unmarked(choice.numbers);
  };
  const chosen = unmarked(chooseSignals(signals, { ...reading, choose }));
  const { columns, sampleRate } = reading.options.columns
    ? { columns: chosen, sampleRate: undefined }
    : await withoutClocks({ matrix, columns: chosen, timeLast }, samples, titles, reading);
  reading.choose?.({ names: titles, channels: columns, label, mayHoldLabels: true, numbers });
  const { unit, scales } = commonUnit(columns.map((column) => signals[column].unit));
  return {
    format: details.format,
    channelNames: columns.map((column) => signals[column].name),
    unit,
    sampleRate,
    rateInferred: true,
    doubtful: samples < FEWEST_LIKELY_SAMPLES,
    stretches: () => annotate(stretchesOf([{ matrix, columns, timeLast }], samples, scales), columns.length, spans),
  };
}
