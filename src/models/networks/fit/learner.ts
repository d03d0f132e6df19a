// Fits and loads any network.
import { MyographError } from '../../../base/errors';
import { Random } from '../../../base/random';
import type { Dataset } from '../../../datasets/dataset';
import { validationSides } from '../../../datasets/validation';
import { startEngine } from '../../../engine/backend';
import { overwrite } from '../../../engine/in-place';
import type { CommonOptions, FitContext, Fitted, Learner } from '../../model';
import { networkDefaults, networks } from '../entries';
import { loadInstance, NetworkInstance, SCALING, settingsFor } from '../instance';
import { predictorOf } from '../predictor';
import { allFinite } from '../weights';
import { type FitState, identityOf, resume } from './checkpoint';
import { DataParallel } from './data-parallel';
import { diverged, type NetworkOptions, runEpochs } from './epochs';
import { Optimiser } from './optimiser';
import { fitScaling } from './scaling';
import { adaptedInstance, unfrozen } from './transfer';

const WEIGHT_STREAM = 2 ** 31 - 1;

/** A new network with random weights. The engine must have started. */
export async function newInstance(
  kind: string,
  { input, gestures }: Pick<Dataset, 'input' | 'gestures'>,
  options: { seed: number },
): Promise<NetworkInstance> {
  const definition = await networks[kind].definition();
  const settings = settingsFor(definition, input, { ...networkDefaults(kind), ...options });
  return new NetworkInstance(
    definition,
    { kind, input, gestures, settings },
    { random: new Random(options.seed, WEIGHT_STREAM) },
  );
}

/** A thread is worth its start and its messages only with a micro-batch of its own. */
export function usefulThreads({ network }: NetworkInstance, batchSize: number, threads: number): number {
  const { microBatch, mostThreads = Infinity } = network;
  return Math.max(Math.floor(Math.min(threads, batchSize / microBatch, mostThreads)), 1);
}

async function train(
  instance: NetworkInstance,
  data: Dataset,
  options: NetworkOptions,
  context: FitContext,
): Promise<Fitted> {
  const { weights, blueprint } = instance;
  const heldOut = validationSides(data, options);
  if (options.validationFraction > 0 && heldOut.validation.length === 0) {
    context.warn('There are too few windows to set any aside for validation, so the last epoch is kept.');
  }
  overwrite(weights.get(SCALING), fitScaling(data, heldOut.fit));
  const learning = unfrozen(weights.learnt, context.from ? options.freeze : 'none');
  const threads = usefulThreads(instance, Math.min(options.batchSize, heldOut.fit.length), context.threads);
  const parallel = new DataParallel(instance, data, learning, threads);
  let optimiser: Optimiser | undefined;
  try {
    await parallel.ready();
    optimiser = new Optimiser(weights, parallel.gradients);
    const best = weights.snapshot();
    const state: FitState = { identity: identityOf(data, options, best), weights, optimiser, history: [], best };
    if (context.resume && !resume(state, context.resume)) {
      context.warn('The checkpoint belongs to other data or options, so training starts from the beginning.');
    }
    await runEpochs(parallel, state, heldOut, options, context);
    if (!Object.values(state.best).every((tensor) => allFinite(tensor.data))) {
      throw diverged(state.history.length, options.learningRate);
    }
    return {
      settings: blueprint.settings,
      tensors: state.best,
      parameters: weights.parameters,
      history: state.history,
    };
  } finally {
    optimiser?.dispose();
    await parallel.dispose();
  }
}

export function networkLearner(kind: string): Learner {
  return {
    async fit(data, given: CommonOptions & Partial<NetworkOptions>, context) {
      const options = { ...networkDefaults(kind), ...given } as NetworkOptions;
      if (data.gestures.length < 2) {
        throw new MyographError('BAD_INPUT', 'A network needs windows of at least two gestures. Record another.');
      }
      const backend = await startEngine(options.backend, context.warn);
      const instance = await (context.from
        ? adaptedInstance(kind, context.from, data, options.seed)
        : newInstance(kind, data, options));
      try {
        // The native backend has threads of its own.
        return await train(instance, data, options, backend === 'wasm' ? context : { ...context, threads: 1 });
      } finally {
        instance.dispose();
      }
    },

    async load(model) {
      await startEngine(model.options.backend === 'wasm' ? 'wasm' : 'auto');
      return predictorOf(await loadInstance(model));
    },
  };
}
