// GNNExplainer as Massa 2023 uses it. For each window, masks m over edges and f over features are fitted to minimise
//   -log p(the model's own class | x f, messages m) + 0.005 sum(m) + mean(H(m)) + mean(f) + 0.1 mean(H(f))
// where the masks are sigmoids of logits, and H is the binary entropy.
import * as tf from '@tensorflow/tfjs-core';
import { argMax, range } from '../../base/arrays';
import type { Random } from '../../base/random';
import type { Dataset } from '../../datasets/dataset';
import { type AdamState, adamStep, overwrite, tensorOf, valuesOf, variableOf } from '../../engine/in-place';
import { Tape } from '../../engine/tape';
import { crossEntropy } from '../../models/networks/fit/loss';
import type { NetworkInstance } from '../../models/networks/instance';
import type { PruningOptions } from './options';

const EDGE_SIZE_WEIGHT = 0.005;
const FEATURE_ENTROPY_WEIGHT = 0.1;
const FEATURE_START_SD = 0.1;

/** [windows, edges] and [windows, features]. A node's features are its samples, and all nodes share their mask. */
export interface Masks {
  edges: Float32Array;
  features: Float32Array;
}

const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** By the logit, for a loss whose other terms have `slope` by the mask. The slope of H by the mask is minus the logit. */
function logitSlope(logit: number, mask: number, slope: number, entropyWeight: number): number {
  return (slope - entropyWeight * logit) * mask * (1 - mask);
}

/** Some windows, explained side by side. Each has a loss of its own, so they do not affect each other. */
export class Explanation {
  /** The model's own class for each window. */
  readonly classes: number[];
  private readonly values: Float32Array;
  private readonly shape: number[];

  constructor(
    private readonly instance: NetworkInstance,
    data: Dataset,
    indices: number[],
  ) {
    const windows = instance.scaledWindows(data, indices);
    const logits = tf.tidy(() => instance.logits(windows));
    this.shape = windows.shape;
    this.values = valuesOf(windows).slice();
    const count = logits.size / indices.length;
    this.classes = indices.map((_, row) => argMax(valuesOf(logits).subarray(row * count, (row + 1) * count)));
    tf.dispose([windows, logits]);
  }

  /** The gradient of the loss by the masks' logits. */
  gradients(logits: Masks): Masks {
    const { values, classes, instance } = this;
    const { channels } = instance.blueprint.input;
    const [edgeMask, featureMask] = [logits.edges.map(sigmoid), logits.features.map(sigmoid)];
    const [edgesEach, featuresEach] = [edgeMask.length / classes.length, featureMask.length / classes.length];
    const masked = new Float32Array(values.length);
    featureMask.forEach((mask, row) => {
      for (let at = row * channels; at < (row + 1) * channels; at++) masked[at] = values[at] * mask;
    });

    const [edgeWeights, x] = [tensorOf([classes.length, edgesEach], edgeMask), tensorOf(this.shape, masked)];
    const tape = new Tape([edgeWeights, x], () => [instance.logits(x, { edgeWeights })]);
    const [output] = tape.outputs;
    const slopes = tape.backward([tensorOf(output.shape, crossEntropy(output, classes, 1).slopes)]) as tf.Tensor[];
    const byEdge = valuesOf(slopes[0]).slice();
    const byValue = valuesOf(slopes[1]);
    const edges = logits.edges.map((logit, at) =>
      logitSlope(logit, edgeMask[at], byEdge[at] + EDGE_SIZE_WEIGHT, 1 / edgesEach),
    );
    const features = logits.features.map((logit, row) => {
      let slope = 1 / featuresEach;
      for (let at = row * channels; at < (row + 1) * channels; at++) slope += byValue[at] * values[at];
      return logitSlope(logit, featureMask[row], slope, FEATURE_ENTROPY_WEIGHT / featuresEach);
    });
    tf.dispose([edgeWeights, x, ...slopes]);
    return { edges, features };
  }

  /** The fitted edge masks: [windows, edges]. */
  fit(edges: number, options: Pick<PruningOptions, 'steps' | 'learningRate' | 'start'>, random: Random): Float32Array {
    const { context, samples, channels } = this.instance.blueprint.input;
    const started = (each: number, sd: number): AdamState => {
      const size = this.classes.length * each;
      const start = options.start === 'random' ? Float32Array.from(range(size), () => sd * random.normal()) : undefined;
      return {
        weights: variableOf([size], start),
        gradient: variableOf([size]),
        first: variableOf([size]),
        second: variableOf([size]),
      };
    };
    const states = {
      edges: started(edges, Math.sqrt(2 / channels)),
      features: started(context * samples, FEATURE_START_SD),
    };
    const logits = (): Masks => ({
      edges: valuesOf(states.edges.weights).slice(),
      features: valuesOf(states.features.weights).slice(),
    });
    for (let step = 1; step <= options.steps; step++) {
      const gradients = this.gradients(logits());
      for (const name of ['edges', 'features'] as const) {
        overwrite(states[name].gradient, gradients[name]);
        adamStep(states[name], { step, learningRate: options.learningRate });
      }
    }
    const masks = logits().edges.map(sigmoid);
    tf.dispose([...Object.values(states.edges), ...Object.values(states.features)]);
    return masks;
  }
}
