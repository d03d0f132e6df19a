// Adaptive graph learning (Xu 2024, Eq. 2 and 3): a graph [..., nodes, nodes] from features [..., nodes, width].
import * as tf from '@tensorflow/tfjs-core';
import { countFlops } from '../flops';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';

const learn = kernel('learned-graph', 'learnedGraph');
const learnGradient = kernel('learned-graph', 'learnedGraphGradient');
const loss = kernel('learned-graph', 'graphLoss');
const lossGradient = kernel('learned-graph', 'graphLossGradient');

/** STRIP of assembly/learned-graph.ts. */
const STRIP = 16;

function sizesOf({ shape, size }: tf.Tensor): [frames: number, nodes: number, width: number] {
  const [nodes, width] = shape.slice(-2);
  return [size / (nodes * width), nodes, width];
}

/** x_m - x_n: [frames, nodes, nodes, width]. */
function differences(x: tf.Tensor): tf.Tensor {
  const frames = tf.reshape(x, sizesOf(x));
  return tf.sub(tf.expandDims(frames, 2), tf.expandDims(frames, 1));
}

/** Eq. 2: A_mn = softmax over n of ReLU(w . |x_m - x_n|). `w` is [width]. */
export const learnedGraph = defineOp<{ x: tf.Tensor; w: tf.Tensor }>({
  plain({ x, w }) {
    const [, nodes, width] = sizesOf(x);
    const scores = tf.matMul(tf.reshape(tf.abs(differences(x)), [-1, width]), tf.reshape(w, [width, 1]));
    return tf.softmax(tf.relu(tf.reshape(scores, x.shape.with(-1, nodes))));
  },

  tuned({ x, w }) {
    const [frames, nodes, width] = sizesOf(x);
    const output = allocate(x.shape.with(-1, nodes));
    learn(frames, nodes, width, x, w, allocate([width, nodes]), output);
    countFlops(x.size * nodes);
    return {
      output,
      saved: [x, w, output],
      backward(dy) {
        const slopes = { x: allocate(x.shape), w: allocateZeros([width]) };
        learnGradient(frames, nodes, width, x, w, output, dy, allocate([2 * nodes + STRIP, nodes]), slopes.x, slopes.w);
        countFlops(x.size * nodes);
        return slopes;
      },
    };
  },
});

/** Eq. 3: `weight` times the sum of |x_m - x_n|^2 A_mn + A_mn^2, as a mean over the frames. */
export const graphLoss = defineOp<{ x: tf.Tensor; graph: tf.Tensor }, { weight: number }>({
  plain({ x, graph }, { weight }) {
    const gaps = tf.reshape(tf.sum(tf.square(differences(x)), -1), graph.shape);
    return tf.mul(tf.sum(tf.mul(tf.add(gaps, graph), graph)), weight / sizesOf(x)[0]);
  },

  tuned({ x, graph }, { weight }) {
    const [frames, nodes, width] = sizesOf(x);
    const [output, pulls] = [[], x.shape].map(allocate);
    loss(frames, nodes, width, x, graph, weight / frames, allocate([nodes, nodes]), pulls, output);
    countFlops(2 * x.size * nodes);
    return {
      output,
      saved: [x, graph, pulls],
      backward(dy) {
        const [work, dx, dGraph] = [[nodes], x.shape, graph.shape].map(allocate);
        lossGradient(frames, nodes, width, x, graph, weight / frames, pulls, dy, work, dx, dGraph);
        countFlops(x.size * nodes);
        return { x: dx, graph: dGraph };
      },
    };
  },
});
