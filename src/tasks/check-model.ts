// The quick check of a model that has just been trained.
import { type Dataset, indicesWhere, select } from '../datasets/dataset';
import { fingerprintsOf } from '../datasets/fingerprints';
import { holdsOf, windowsKnownFrom } from '../datasets/holds';
import { type HeldOut, holdOut } from '../datasets/validation';
import { UNKNOWN_PAST_WARNING } from '../evaluation/leaks';
import type { JobControl } from '../jobs/job';
import type { JobRunner } from '../jobs/runner';
import { ONE_REPETITION_WARNING } from '../models/classical/calibration';
import type { Model, Progress } from '../models/model';
import { type EvaluationPlan, type EvaluationResult, resultOf, runFolds } from './evaluate';

/** Share of the windows that a check holds out, for a model that has no validation windows of its own. */
const CHECK_FRACTION = 0.34;

/** Whether the model has validation windows that are a fair test, so that it need not be fitted again. */
export function isCheckedAsItIs({ options }: Model, { data, from }: Pick<EvaluationPlan, 'data' | 'from'>): boolean {
  const hasValidation = Number(options.validationFraction) > 0 && options.validationSplit !== 'shuffled';
  return hasValidation && windowsKnownFrom(data, from?.trainedOn ?? []).length === 0;
}

export interface CheckPlan extends Omit<EvaluationPlan, 'test'> {
  /** Fit again rather than test on the ends of trained contractions, which cannot show that repetitions disagree. */
  wholeRepetitions?: boolean;
}

function keepsHoldsApart(holds: Int32Array, { fit, validation }: HeldOut): boolean {
  const fitted = new Set(fit.map((index) => holds[index]));
  return validation.length > 0 && validation.every((index) => !fitted.has(holds[index]));
}

/**
 * A quick figure for a model that has just been trained on `data`. One with validation windows is tested on those;
 * any other is fitted again without some windows. No window that `plan.from` was trained on is tested.
 * Undefined when nothing can be held out.
 */
export async function checkModel(
  model: Model,
  { wholeRepetitions, ...plan }: CheckPlan,
  runner: JobRunner,
  control: JobControl = {},
): Promise<EvaluationResult | undefined> {
  const { data, recipe } = plan;
  const { validationFraction, seed } = model.options;
  const known = windowsKnownFrom(data, plan.from?.trainedOn ?? []);
  // Made once, because this runs on the event loop, beside live streams.
  const fingerprints = fingerprintsOf(data);
  const holds = holdsOf(data, fingerprints);
  const sidesAt = (share: unknown): HeldOut => holdOut(data, Number(share), Number(seed), fingerprints);
  const isWhole = (share: unknown): boolean => keepsHoldsApart(holds, sidesAt(share));
  const validated =
    isCheckedAsItIs(model, plan) && !(wholeRepetitions && !isWhole(validationFraction) && isWhole(CHECK_FRACTION));
  const fraction = validated ? Number(validationFraction) : CHECK_FRACTION;
  const ofNewSignal = known.length > 0 ? holdOutBeside(data, known, fraction, Number(seed)) : undefined;
  // A starting model that knows the answers would pass any test.
  const anew = ofNewSignal?.validation.length === 0;
  const from = anew ? undefined : plan.from;
  const { fit, validation } = ofNewSignal && !anew ? ofNewSignal : sidesAt(fraction);
  if (validation.length === 0) return undefined;
  const apart = keepsHoldsApart(holds, { fit, validation });
  const name = `${validated ? 'validation' : 'held-out'} ${apart ? 'repetitions' : 'ends of contractions'}`;
  const input = {
    name,
    recipe,
    from,
    train: select(data, fit),
    test: select(data, validation),
    ...(validated && { trained: model }),
  };
  // The epochs of a second fit are not those of the model.
  const onProgress = ({ fraction }: Progress): void => control.onProgress?.({ phase: 'checking', fraction });
  // Of two repetitions the second fit has one, which is no fault of the model.
  const applies = (text: string): boolean => !apart || text !== ONE_REPETITION_WARNING;
  const onWarning = (text: string): void => void (applies(text) && control.onWarning?.(text));
  const folds = { inputs: [() => input], warnings: [] };
  const result = resultOf(plan, name, [
    await runFolds({ ...plan, test: name }, runner, { ...control, onProgress, onWarning }, folds),
  ]);
  result.warnings = result.warnings.filter(applies);
  if (validated) result.warnings.push('These windows also chose the best epoch, so new signal may score lower.');
  if (!apart)
    result.warnings.push('The same contractions were trained on, so this is optimistic. Record more repetitions.');
  if (anew) {
    result.warnings.push(
      'The starting model was already trained on this signal, so the figure is that of a model trained without it. Record new repetitions to test the fine-tuned model.',
    );
  }
  if (from && !from.trainedOn) result.warnings.push(UNKNOWN_PAST_WARNING);
  return result;
}

/** Holds out none of the `known` windows. */
function holdOutBeside(data: Dataset, known: number[], fraction: number, seed: number): HeldOut {
  const isKnown = new Set(known);
  const others = indicesWhere(data, (index) => !isKnown.has(index));
  const { fit, validation } = holdOut(select(data, others), fraction, seed);
  return {
    fit: [...known, ...fit.map((place) => others[place])].sort((a, b) => a - b),
    validation: validation.map((place) => others[place]),
  };
}
