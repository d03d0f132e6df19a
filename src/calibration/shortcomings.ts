// Says what is wrong with collected signal, before any model is trained on it.
import { isRest } from '../signal/prediction';
import type { Calibration } from './calibration';

export interface Shortcomings {
  /** Each keeps a model out of use, until the user accepts it. */
  problems: string[];
  warnings: string[];
}

const quoted = (names: string[]): string => names.map((name) => JSON.stringify(name)).join(', ');

const tooShort = (labels: string[]): string =>
  `${quoted(labels)} ${labels.length > 1 ? 'were' : 'was'} in the signal, but never for as long as a window, so the model has not learnt ${labels.length > 1 ? 'them' : 'it'}. Lengthen the holds and rests, or shorten the window.`;

/** `seen` are the labels of signal that no cue here prompted. */
export function labelShortcomings(learnt: string[], calibrations: Calibration[], seen: string[]): Shortcomings {
  const lacking = (labels: string[]): string[] => [...new Set(labels)].filter((label) => !learnt.includes(label));
  const recorded = lacking(calibrations.flatMap(({ takes }) => takes.map(({ gesture }) => gesture)));
  const asked = lacking(calibrations.flatMap(({ prompts }) => prompts.map(({ gesture }) => gesture)));
  const unrecorded = asked.filter((gesture) => !recorded.includes(gesture));
  const others = lacking(seen).filter((label) => !asked.includes(label));
  // A model without rest commands some gesture all the time.
  const [needed, spare] = [[...recorded, ...others.filter(isRest)], others.filter((label) => !isRest(label))];
  const unfinished = calibrations.filter(({ takes, prompts }) => takes.length < prompts.length);
  return {
    problems: [
      ...(needed.length > 0 ? [tooShort(needed)] : []),
      ...(unrecorded.length > 0 ? [`The calibration has no take of ${quoted(unrecorded)}. Finish it first.`] : []),
    ],
    warnings: [
      ...(spare.length > 0 ? [tooShort(spare)] : []),
      ...unfinished.map(
        ({ takes, prompts }) => `The calibration is unfinished: it has ${takes.length} of its ${prompts.length} takes.`,
      ),
    ],
  };
}
