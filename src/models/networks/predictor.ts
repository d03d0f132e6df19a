// Classifies one window at a time. On the wasm backend it replays recorded kernel calls and allocates nothing.
import * as tf from '@tensorflow/tfjs-core';
import { MyographError } from '../../base/errors';
import { address, emscripten } from '../../engine/heap';
import { isTuned } from '../../engine/op';
import { affine } from '../../engine/ops/affine';
import { Trace } from '../../engine/replay';
import { softmax } from '../../numeric/softmax';
import type { Predictor } from '../model';
import type { NetworkInstance } from './instance';

interface Runner {
  /** The logits and, unless the head was folded away, the embedding. Valid until the next call. */
  run(window: Float32Array): Float32Array[];
  dispose(): void;
}

function forward(instance: NetworkInstance, window: tf.Tensor): tf.Tensor[] {
  const { trunk, head } = instance.network;
  const embedding = head(trunk(instance.scale(window), {}), {});
  return [instance.output(embedding, {}), embedding];
}

/** Two dense layers in a row are one. With fewer gestures than the head is wide, a window then reads fewer weights. */
function foldedForward(instance: NetworkInstance, window: tf.Tensor): tf.Tensor[] {
  const { trunk, linearHead, embeddingWidth } = instance.network;
  if (!linearHead?.bias || instance.blueprint.gestures.length >= embeddingWidth) return forward(instance, window);
  const weights = affine({ x: linearHead.weights, weights: instance.weights.get('output.weights') }, {});
  const bias = tf.reshape(instance.output(tf.reshape(linearHead.bias, [1, -1]), {}), [-1]);
  return [affine({ x: trunk(instance.scale(window), {}), weights, bias }, {})];
}

/** The recorded calls of one prediction; its input is `window`. */
export function traceOf(instance: NetworkInstance, window: tf.Tensor): Trace {
  return new Trace(window, () => foldedForward(instance, window), instance.network.toleratesRounding);
}

function replayingRunner(instance: NetworkInstance): Runner {
  const { memory } = emscripten().asm;
  let trace!: Trace;
  let places!: [number, number][];
  tf.tidy(() => {
    const input = tf.zeros(instance.windowShape(1));
    trace = traceOf(instance, input);
    places = [input, ...trace.outputs].map((tensor) => [address(tensor), tensor.size]);
  });
  let input: Float32Array = new Float32Array();
  let outputs: Float32Array[] = [];
  // When the heap grows, its views become empty.
  const refreshViews = (): void => {
    if (input.length === 0) [input, ...outputs] = places.map(([at, size]) => new Float32Array(memory.buffer, at, size));
  };
  return {
    run(window) {
      refreshViews();
      input.set(window);
      trace.replay();
      refreshViews();
      return outputs;
    },
    dispose: () => trace.dispose(),
  };
}

function plainRunner(instance: NetworkInstance): Runner {
  return {
    run: (window) =>
      tf.tidy(() =>
        forward(instance, tf.tensor(window, instance.windowShape(1))).map((found) => found.dataSync<'float32'>()),
      ),
    dispose() {},
  };
}

/** Takes over the instance, whose weights must no longer change. */
export function predictorOf(instance: NetworkInstance): Predictor & Required<Pick<Predictor, 'embed'>> {
  let runner: Runner;
  try {
    runner = isTuned() ? replayingRunner(instance) : plainRunner(instance);
  } catch (error) {
    instance.dispose();
    throw error;
  }
  const size = tf.util.sizeFromShape(instance.windowShape(1));
  const probabilities = new Float32Array(instance.blueprint.gestures.length);
  const embedding = new Float32Array(instance.network.embeddingWidth);
  let disposed = false;
  // A replay writes to fixed addresses, so misuse would damage other tensors.
  const run = (window: Float32Array): Float32Array[] => {
    if (disposed) throw new MyographError('NO_MODEL', 'This predictor was disposed of. Load the model again.');
    if (window.length !== size) {
      throw new MyographError(
        'MISMATCH',
        `The window has ${window.length} values, not ${size}. Use the model's window and channels.`,
      );
    }
    return runner.run(window);
  };
  return {
    predict(window) {
      softmax(run(window)[0], probabilities);
      return probabilities;
    },
    embed(window) {
      embedding.set(run(window)[1] ?? plainRunner(instance).run(window)[1]);
      return embedding;
    },
    dispose() {
      disposed = true;
      runner.dispose();
      instance.dispose();
    },
  };
}
