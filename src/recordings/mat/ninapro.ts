// NinaPro (Atzori et al. 2014 and later): one exercise of one subject a file.
import { type Format, variablesFormat } from '../format';
import { stretchesOf } from '../matrix';
import { optionName } from '../recording';
import { annotate, restJoinsNeighbour, spansOf } from '../spans';
import { channelsOf } from './channels';
import { matrixOf, scalarOf } from './value';

/** Gestures in the exercises before each. */
const LABEL_OFFSETS = [0, 12, 29];
/** For files with no `frequency`: DB1; DB2 to DB4 and DB7; DB5. */
const RATE_BY_CHANNELS: Record<number, number | undefined> = { 10: 100, 12: 2000, 16: 200 };

export const ninapro: Format = variablesFormat(async (file) => {
  const { name, variables, options, notify } = file;
  const matrix = matrixOf(variables.get('emg'));
  const labels = matrixOf(variables.get('restimulus'));
  if (!matrix || !labels || matrix.shape.length > 2) return undefined;
  const [samples, width] = matrix.shape;
  const { columns, channelNames } = channelsOf(width, file);

  // The name comes first, as the fields are wrong in DB4 and DB5.
  const numberOf = async (pattern: RegExp, field: string): Promise<number | undefined> =>
    Number(pattern.exec(name)?.[1]) || (await scalarOf(variables.get(field)));
  const subject = await numberOf(/(?:^|_)S(\d+)_/i, 'subject');
  const exercise = (await numberOf(/_E(\d+)[_.]/i, 'exercise')) ?? 1;

  const spans = await spansOf(samples, labels, matrixOf(variables.get('rerepetition')));
  const gestures = spans.filter(({ label }) => label !== '0');
  const offset = LABEL_OFFSETS[exercise - 1] ?? 0;
  // Some of the databases count on from the exercise before.
  if (gestures.some(({ label }) => Number(label) <= offset)) {
    for (const span of gestures) span.label = String(Number(span.label) + offset);
  }

  const stated = await scalarOf(variables.get('frequency'));
  const sampleRate = stated ?? RATE_BY_CHANNELS[width];
  if (!stated && sampleRate && !options.sampleRate) {
    notify(
      `It states no rate. NinaPro with ${width} channels is ${sampleRate} Hz; or set ${optionName('sampleRate')}.`,
    );
  }
  const annotation = { subject: subject?.toString() };
  return {
    format: 'ninapro',
    channelNames,
    sampleRate,
    rateInferred: !stated,
    stretches: () =>
      restJoinsNeighbour(annotate(stretchesOf([{ matrix, columns }], samples), columns.length, spans, annotation)),
  };
});
