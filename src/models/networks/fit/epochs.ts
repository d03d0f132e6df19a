// The training loop: shuffled batches, a schedule, validation, early stopping and checkpoints.
import { MyographError } from '../../../base/errors';
import { Random } from '../../../base/random';
import type { HeldOut } from '../../../datasets/validation';
import type { CommonOptions, EpochRecord, FitContext } from '../../model';
import type { NetworkChoices } from '../options';
import { checkpointOf, type FitState } from './checkpoint';
import type { DataParallel } from './data-parallel';
import { type Score, totalScore } from './loss';
import { evenRuns } from './replica';
import { epochsSinceBest, scheduled } from './schedule';

export type NetworkOptions = Required<
  Pick<
    NetworkChoices & CommonOptions,
    | 'epochs'
    | 'batchSize'
    | 'learningRate'
    | 'schedule'
    | 'weightDecay'
    | 'validationFraction'
    | 'patience'
    | 'freeze'
    | 'backend'
    | 'seed'
  >
>;

/** The streams of the seed below 0 shuffle the epochs; those from 0 up belong to the steps. */
const shuffleStream = (epoch: number): number => -epoch;

export function diverged(epoch: number, learningRate: number): MyographError {
  return new MyographError(
    'BAD_OPTION',
    `Training diverged in epoch ${epoch}: the loss is no longer a finite number. Set learningRate below ${learningRate}.`,
  );
}

/** Trains until the epochs or the patience run out, and leaves the history and the best weights in `state`. */
export async function runEpochs(
  parallel: DataParallel,
  state: FitState,
  { fit, validation }: HeldOut,
  options: NetworkOptions,
  context: FitContext,
): Promise<void> {
  const { epochs, patience, seed, weightDecay } = options;
  const { history } = state;
  // Batches are evened out, as a last batch of one or two windows would upset batch norm.
  const batches = Math.max(Math.min(Math.ceil(fit.length / options.batchSize), Math.floor(fit.length / 2)), 1);

  while (history.length < epochs && (patience === 0 || epochsSinceBest(history) < patience)) {
    if (context.finish && history.length > 0) return;
    const startedMs = performance.now();
    const epoch = history.length + 1;
    const phase = `epoch ${epoch}/${epochs}`;
    const finite = (score: Score): Score => {
      if (Number.isFinite(score.loss)) return score;
      throw diverged(epoch, options.learningRate);
    };
    const scores: Score[] = [];
    let learningRate = options.learningRate;
    for (const indices of evenRuns(new Random(seed, shuffleStream(epoch)).shuffled(fit), batches)) {
      const step = history.length * batches + scores.length;
      context.progress({ phase, fraction: step / (epochs * batches) });
      scores.push(finite(await parallel.learn({ indices, position: 0, batchSize: indices.length, step, seed })));
      const { factor, beta1 } = scheduled(options.schedule, history, step, epochs * batches);
      learningRate = options.learningRate * factor;
      state.optimiser.step({ step: step + 1, learningRate, beta1, weightDecay });
    }

    const { loss, correct } = totalScore(scores);
    const checked = validation.length > 0 ? finite(await parallel.score(validation)) : undefined;
    const record: EpochRecord = {
      epoch,
      loss: loss / fit.length,
      accuracy: correct / fit.length,
      ...(checked && {
        validationLoss: checked.loss / validation.length,
        validationAccuracy: checked.correct / validation.length,
      }),
      learningRate,
      seconds: (performance.now() - startedMs) / 1000,
    };
    history.push(record);
    if (epochsSinceBest(history) === 0) state.best = state.weights.snapshot();
    context.progress({ phase, fraction: epoch / epochs, epoch: record });
    context.checkpoint?.(() => checkpointOf(state));
  }
}
