// BioPatRec recording sessions (Ortiz-Catalan et al. 2013): each movement is a recording of its own.

import { range } from '../../base/arrays';
import { type Format, variablesFormat } from '../format';
import { stretchesOf } from '../matrix';
import { refuse, type Stretch } from '../recording';
import { annotate, middleOf, type Span } from '../spans';
import { channelsOf } from './channels';
import { fieldsOf, matrixOf, positiveField, scalarOf, textsOf } from './value';

/** BioPatRec's standard protocol leaves out the start and end of each contraction. */
const LABELLED_FRACTION = 0.7;
/** A muscle takes longer to let go than to start, so less of each rest is clean. */
const LABELLED_REST_FRACTION = 0.5;

export const biopatrec: Format = variablesFormat(async (file) => {
  const { variables, options } = file;
  const session = fieldsOf(variables.get('recSession'));
  const matrix = matrixOf(session.get('tdata'));
  if (!matrix) return undefined;
  const [samples, width, movements = 1] = matrix.shape;
  const sampleRate = await positiveField(session, 'sF');
  const contraction = sampleRate * (await positiveField(session, 'cT'));
  const rest = sampleRate * ((await scalarOf(session.get('rT'))) ?? 0);
  const repetitions = await positiveField(session, 'nR');
  const names = textsOf(session.get('mov'));
  if (names.length < movements || !(rest >= 0 && contraction >= 1) || (repetitions - 1) * contraction > samples) {
    refuse(`recSession.tdata (${matrix.shape.join(' x ')}) does not fit mov, nR, cT and rT. Correct them.`);
  }
  const { columns, channelNames } = channelsOf(width, file);

  const spansFor = (label: string): Span[] =>
    range(repetitions).flatMap((index) => {
      const [start, repetition] = [index * (contraction + rest), index + 1];
      const active = { ...middleOf(start, contraction, LABELLED_FRACTION), label, repetition };
      const resting = { ...middleOf(start + contraction, rest, LABELLED_REST_FRACTION), label: 'rest', repetition };
      return options.includeRest ? [active, resting] : [active];
    });

  return {
    format: 'biopatrec',
    channelNames,
    sampleRate,
    async *stretches(): AsyncGenerator<Stretch> {
      for (const part of range(movements)) {
        const signal = stretchesOf([{ matrix, columns: columns.map((column) => part * width + column) }], samples);
        for await (const stretch of annotate(signal, columns.length, spansFor(names[part]))) yield { ...stretch, part };
      }
    },
  };
});
