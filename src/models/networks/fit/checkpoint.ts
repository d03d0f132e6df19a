// What a fit needs to go on from the end of an epoch. Shuffles and dropout follow from the seed, so they need nothing.
import { createHash } from 'node:crypto';
import type { JsonObject } from '../../../base/json';
import type { Dataset } from '../../../datasets/dataset';
import { overwrite } from '../../../engine/in-place';
import type { Checkpoint, EpochRecord, StoredTensor } from '../../model';
import { storedValues, type Weights } from '../weights';
import type { Optimiser } from './optimiser';

const VERSION = 1;

export interface FitState {
  /** Tells this fit from any other. */
  identity: string;
  weights: Weights;
  optimiser: Optimiser;
  history: EpochRecord[];
  /** The weights of the best epoch so far. */
  best: Record<string, StoredTensor>;
}

/** The starting weights include the input scaling, and so stand for the samples too. */
export function identityOf(data: Dataset, options: object, start: Record<string, StoredTensor>): string {
  const hash = createHash('sha256')
    .update(JSON.stringify([VERSION, Object.entries(options).sort()]))
    .update(data.labels);
  for (const tensor of Object.values(start)) hash.update(tensor.data);
  return hash.digest('hex');
}

const prefixed = (prefix: string, tensors: Record<string, StoredTensor>): Record<string, StoredTensor> =>
  Object.fromEntries(Object.entries(tensors).map(([name, tensor]) => [prefix + name, tensor]));

export function checkpointOf({ identity, weights, optimiser, history, best }: FitState): Checkpoint {
  return {
    state: { identity, history: history.map((record): JsonObject => ({ ...record })) },
    tensors: {
      ...prefixed('now/', weights.snapshot()),
      ...prefixed('best/', structuredClone(best)),
      ...optimiser.snapshot(),
    },
  };
}

/** Returns false, and changes nothing, if the checkpoint is of another fit. */
export function resume(state: FitState, { state: saved, tensors }: Checkpoint): boolean {
  if (saved.identity !== state.identity || !Array.isArray(saved.history)) return false;
  for (const [name, variable] of state.weights.variables) {
    overwrite(variable, storedValues(tensors, `now/${name}`, variable.shape));
    state.best[name] = { shape: [...variable.shape], data: storedValues(tensors, `best/${name}`, variable.shape) };
  }
  state.optimiser.restore(tensors);
  state.history = [...(saved.history as unknown as EpochRecord[])];
  return true;
}
