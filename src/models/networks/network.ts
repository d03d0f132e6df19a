// What a network must provide. Training, threads, transfer, storage and prediction are the same for all.
import type { Static, TObject } from '@sinclair/typebox';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { JsonObject } from '../../base/json';
import type { Random } from '../../base/random';
import type { ModelInput } from '../../datasets/dataset';
import type { Weights } from './weights';

/** What one run through a network needs besides its input. `{}` is a prediction. */
export interface Pass {
  /** Present in training. */
  training?: {
    /** Seeds dropout, which is off without it. */
    random?: Random;
    /** How far batch norm moves its running moments towards this batch's. */
    momentum: number;
    /** For the trunk: adds a scalar to the loss. It must be a mean over the windows. */
    addLoss(loss: Tensor): void;
  };
  /** [batch, edges]: multiplies each message of a network with fixed edges. */
  edgeWeights?: Tensor;
}

export type Layer = (x: Tensor, pass: Pass) => Tensor;

export interface Network {
  /** Scaled windows [batch, context, samples, channels] to features [batch, ...]. It sees a few windows at a time. */
  trunk: Layer;
  /** Features to the embedding [batch, width], from which one dense layer decides. Its weights are named `head.*`. */
  head: Layer;
  /** Set where the head, outside training, is just this product. A prediction folds it into the output layer. */
  linearHead?: { weights: Tensor; bias?: Tensor };
  /** Lets a prediction multiply in 16-bit integers. Set it once bench/trained-network.js shows that accuracy holds. */
  toleratesRounding?: boolean;
  embeddingWidth: number;
  /** How many windows pass the trunk together: few enough for their activations to stay in the cache. */
  microBatch: number;
  /** Runs the head once on the whole batch, for batch norm or large weights, at the cost of keeping all activations. */
  wholeBatchHead: boolean;
  /** For a network so large that a copy in each further thread would take too much memory. */
  mostThreads?: number;
}

export interface NetworkDefinition<Schema extends TObject = TObject> {
  /** The sizes and choices that are stored with a model, with their bounds. They come from the options of the same names. */
  settings: Schema;
  /** Values for settings that the options leave empty and that depend on the windows. */
  defaultsFor?(input: ModelInput): JsonObject;
  build(weights: Weights, input: ModelInput, settings: Static<Schema>): Network;
}
