// A network with its weights, its input scaling and its output layer, ready to run in this thread.
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../../base/errors';
import type { JsonObject } from '../../base/json';
import { optionsFromConfig } from '../../base/options';
import { type Dataset, frameOf, type ModelInput } from '../../datasets/dataset';
import { floatsIn } from '../../engine/heap';
import { allocate } from '../../engine/kernel';
import { isTuned } from '../../engine/op';
import { scaleChannels } from '../../engine/ops/scale-channels';
import type { Model } from '../model';
import { networks } from './entries';
import { dense } from './layers';
import type { Layer, Network, NetworkDefinition, Pass } from './network';
import { damagedModel, type WeightSource, Weights } from './weights';

/** What decides a network's shape. A `Model` is one. */
export type Blueprint = Pick<Model, 'kind' | 'input' | 'gestures' | 'settings'>;

/** [4, channels], as `scaleChannels` takes it. */
export const SCALING = 'input.scaling';
export const FLOAT_MAX = 3.4e38;

export class NetworkInstance {
  readonly network: Network;
  readonly weights: Weights;
  /** The embedding to logits. */
  readonly output: Layer;

  /** The engine must have started. */
  constructor(
    definition: NetworkDefinition,
    readonly blueprint: Blueprint,
    source: WeightSource,
  ) {
    const { input, gestures, settings } = blueprint;
    const weights = new Weights(source);
    try {
      const unscaled = [-FLOAT_MAX, FLOAT_MAX, 0, 1];
      weights.state(SCALING, [4, input.channels], (_, index) => unscaled[Math.floor(index / input.channels)]);
      let built: Network | undefined;
      tf.tidy(() => {
        built = definition.build(weights, input, settings);
      });
      this.network = built as Network;
      this.output = dense(weights, 'output', { inputs: this.network.embeddingWidth, outputs: gestures.length });
    } catch (error) {
      weights.dispose();
      throw error;
    }
    this.weights = weights;
  }

  windowShape(batch: number): number[] {
    const { context, samples, channels } = this.blueprint.input;
    return [batch, context, samples, channels];
  }

  /** Raw windows to what the trunk takes. */
  scale(windows: tf.Tensor): tf.Tensor {
    return scaleChannels({ x: windows, scaling: this.weights.get(SCALING) });
  }

  /** Some of a dataset's windows, scaled: [batch, context, samples, channels]. */
  scaledWindows(data: Dataset, indices: readonly number[]): tf.Tensor {
    const { context, samples, channels } = data.input;
    const shape = this.windowShape(indices.length);
    const fill = (values: Float32Array): Float32Array => {
      for (let frame = 0; frame < indices.length * context; frame++) {
        values.set(frameOf(data, indices[Math.floor(frame / context)], frame % context), frame * samples * channels);
      }
      return values;
    };
    return tf.tidy(() => {
      if (!isTuned()) return this.scale(tf.tensor(fill(new Float32Array(tf.util.sizeFromShape(shape))), shape));
      const windows = allocate(shape);
      fill(floatsIn(windows));
      return this.scale(windows);
    });
  }

  /** Scaled windows to [batch, gestures]. */
  logits(windows: tf.Tensor, pass: Pass = {}): tf.Tensor {
    return this.decide(this.network.trunk(windows, pass), pass);
  }

  /** The trunk's features to [batch, gestures]. */
  decide(features: tf.Tensor, pass: Pass = {}): tf.Tensor {
    return this.output(this.network.head(features, pass), pass);
  }

  dispose(): void {
    this.weights.dispose();
  }
}

/** Picks a network's settings out of the trainer's options. */
export function settingsFor(definition: NetworkDefinition, input: ModelInput, options: object): JsonObject {
  return optionsFromConfig(definition.settings, { ...definition.defaultsFor?.(input), ...options }) as JsonObject;
}

/** Makes a stored network again. Each tensor is checked against the settings before it is allocated. */
export async function loadInstance(model: Blueprint & Pick<Model, 'tensors'>): Promise<NetworkInstance> {
  const definition = await networks[model.kind].definition();
  let instance: NetworkInstance;
  try {
    const settings = optionsFromConfig(definition.settings, model.settings) as JsonObject;
    const { kind, input, gestures, tensors } = model;
    instance = new NetworkInstance(definition, { kind, input, gestures, settings }, { stored: tensors });
  } catch (error) {
    const refused = error instanceof MyographError && (error.code === 'BAD_OPTION' || error.code === 'BAD_INPUT');
    throw refused ? damagedModel(error.message.split(/\.(?: |$)/)[0]) : error;
  }
  const extra = Object.keys(model.tensors).find((name) => !instance.weights.variables.has(name));
  if (extra === undefined) return instance;
  instance.dispose();
  throw damagedModel(`its settings have no place for tensor ${extra}`);
}
