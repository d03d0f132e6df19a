// Learning rates and early stopping. Both follow from the history alone, so a resumed fit needs nothing else.
import type { EpochRecord } from '../../model';
import type { NetworkChoices } from '../options';

export type Schedule = NonNullable<NetworkChoices['schedule']>;

const PLATEAU = { factor: 0.1, epochs: 10, leastGain: 1e-4 };
const EXPONENTIAL_FACTOR = 0.95;
/** PyTorch's OneCycleLR with its defaults. */
const ONE_CYCLE = { rising: 0.3, firstRate: 1 / 25, lastRate: 1 / 25e4, beta1AtEnds: 0.95, beta1AtPeak: 0.85 };

const watchedLoss = ({ validationLoss, loss }: EpochRecord): number => validationLoss ?? loss;

function plateauFactor(history: readonly EpochRecord[]): number {
  let [factor, best, stale] = [1, Infinity, 0];
  for (const loss of history.map(watchedLoss)) {
    if (loss < best * (1 - PLATEAU.leastGain)) [best, stale] = [loss, 0];
    else if (++stale === PLATEAU.epochs) [factor, stale] = [factor * PLATEAU.factor, 0];
  }
  return factor;
}

function oneCycle(step: number, steps: number): { factor: number; beta1: number } {
  const peak = Math.max(ONE_CYCLE.rising * steps - 1, 0);
  const rising = step <= peak;
  const distance = step === peak ? 0 : rising ? 1 - step / peak : (step - peak) / (steps - 1 - peak);
  const height = (1 + Math.cos(Math.PI * distance)) / 2;
  const between = (end: number, top: number): number => end + (top - end) * height;
  return {
    factor: between(rising ? ONE_CYCLE.firstRate : ONE_CYCLE.lastRate, 1),
    beta1: between(ONE_CYCLE.beta1AtEnds, ONE_CYCLE.beta1AtPeak),
  };
}

/** What multiplies the learning rate at `step` (from 0) of `steps`, after the epochs in `history`. */
export function scheduled(
  schedule: Schedule,
  history: readonly EpochRecord[],
  step: number,
  steps: number,
): { factor: number; beta1?: number } {
  if (schedule === 'one-cycle') return oneCycle(step, steps);
  if (schedule === 'plateau') return { factor: plateauFactor(history) };
  return { factor: schedule === 'exponential' ? EXPONENTIAL_FACTOR ** history.length : 1 };
}

/** Epochs since the least validation loss; 0 without validation, where the last epoch counts as the best. */
export function epochsSinceBest(history: readonly EpochRecord[]): number {
  let best = 0;
  history.forEach(({ validationLoss }, index) => {
    if (validationLoss === undefined || validationLoss < watchedLoss(history[best])) best = index;
  });
  return Math.max(history.length - 1 - best, 0);
}
