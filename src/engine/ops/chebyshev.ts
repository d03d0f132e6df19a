// Chebyshev graph convolution (Defferrard 2016), with each term weighted by attention (Xu 2024, Eq. 7).
// T_0 is the identity and is never stored, so terms are [..., degree, nodes, nodes], from T_1 on.
import * as tf from '@tensorflow/tfjs-core';
import { range } from '../../base/arrays';
import { countFlops } from '../flops';
import { address } from '../heap';
import { allocate, allocateZeros, kernel } from '../kernel';
import { defineOp } from '../op';

const makeTerms = kernel('chebyshev', 'chebyshevTerms');
const makeTermsGradient = kernel('chebyshev', 'chebyshevTermsGradient');
const spread = kernel('chebyshev', 'spread');
const spreadGradient = kernel('chebyshev', 'spreadGradient');

/** T_k = 2 L T_(k-1) - T_(k-2), for scaled Laplacians [frames, nodes, nodes]. */
export function polynomialsOf(laplacian: tf.Tensor, degree: number): tf.Tensor {
  const terms = [tf.eye(laplacian.shape[1] as number), laplacian];
  for (let k = 2; k <= degree; k++) terms.push(tf.sub(tf.mul(tf.matMul(laplacian, terms[k - 1]), 2), terms[k - 2]));
  return tf.stack(terms.slice(1), 1);
}

/** The terms of graphs [..., nodes, nodes] with positive degrees, made undirected. The largest eigenvalue is taken as 2. */
export const chebyshevTerms = defineOp<{ graph: tf.Tensor }, { degree: number }>({
  plain({ graph }, { degree }) {
    const nodes = graph.shape[graph.rank - 1];
    const directed = tf.reshape(graph, [-1, nodes, nodes]);
    const undirected = tf.add(directed, tf.transpose(directed, [0, 2, 1]));
    const scales = tf.rsqrt(tf.sum(undirected, -1, true));
    const laplacian = tf.neg(tf.mul(undirected, tf.matMul(scales, scales, false, true)));
    return tf.reshape(polynomialsOf(laplacian, degree), graph.shape.toSpliced(-2, 0, degree));
  },

  tuned({ graph }, { degree }) {
    const nodes = graph.shape[graph.rank - 1];
    const frames = graph.size / nodes ** 2;
    const [scales, output] = [[frames, nodes], graph.shape.toSpliced(-2, 0, degree)].map(allocate);
    makeTerms(frames, nodes, degree, graph, scales, output);
    countFlops((degree - 1) * graph.size * nodes);
    return {
      output,
      saved: [scales, output],
      backward(dy) {
        const dGraph = allocate(graph.shape);
        makeTermsGradient(frames, nodes, degree, scales, output, dy, allocate([degree, nodes, nodes]), dGraph);
        countFlops(2 * Math.max(2 * degree - 3, 0) * graph.size * nodes);
        return { graph: dGraph };
      },
    };
  },
});

/**
 * (T_k o P) x for each k from 0, side by side: [batch, context, nodes, width] to [..., (degree + 1) width].
 * `terms` is [batch, context, degree, nodes, nodes], or [degree, nodes, nodes] for a fixed graph, which gets no
 * gradient. `attention` is P, [batch, nodes, nodes].
 */
export const spreadByTerms = defineOp<{ x: tf.Tensor; terms: tf.Tensor; attention?: tf.Tensor }>({
  plain({ x, terms, attention }) {
    const [batch, context, nodes, width] = x.shape;
    const degree = terms.shape[terms.rank - 3];
    const shares = tf.mul(tf.ones([batch, context, nodes, nodes]), attention ? tf.expandDims(attention, 1) : 1);
    const rows = tf.reshape(terms, [-1, degree, nodes * nodes]);
    const shape = terms.rank === 3 ? [nodes, nodes] : shares.shape;
    const frames = tf.reshape(x, [-1, nodes, width]);
    const spreadBy = (term: tf.Tensor): tf.Tensor =>
      tf.matMul(tf.reshape(tf.mul(shares, term), [-1, nodes, nodes]), frames);
    const each = range(degree).map((k) => tf.reshape(tf.slice(rows, [0, k], [-1, 1]), shape));
    const parts = [tf.eye(nodes), ...each].map(spreadBy);
    return tf.reshape(tf.concat(parts, 2), [batch, context, nodes, -1]);
  },

  tuned({ x, terms, attention }) {
    const [batch, context, nodes, width] = x.shape;
    const degree = terms.shape[terms.rank - 3];
    const fixed = terms.rank === 3;
    const sizes = [context, nodes, width, degree, fixed ? 0 : degree * nodes * nodes];
    const part = (tensor: tf.Tensor | undefined, window: number): number | undefined =>
      tensor && address(tensor, (window * tensor.size) / batch);
    const inputsOf = (window: number): (number | undefined)[] => [
      ...sizes,
      part(x, window),
      part(terms, fixed ? 0 : window),
      part(attention, window),
    ];
    const flops = 2 * degree * x.size * nodes;

    const [output, work] = [x.shape.with(-1, (degree + 1) * width), [nodes, nodes]].map(allocate);
    for (let window = 0; window < batch; window++) spread(...inputsOf(window), work, part(output, window));
    countFlops(flops);
    return {
      output,
      saved: [x, terms, attention],
      backward(dy) {
        const scratch = allocate([nodes, nodes]);
        const slopes = {
          x: allocate(x.shape),
          terms: fixed ? undefined : allocate(terms.shape),
          attention: attention && allocateZeros(attention.shape),
        };
        for (let window = 0; window < batch; window++) {
          const into = [slopes.x, slopes.terms, slopes.attention].map((slope) => part(slope, window));
          spreadGradient(...inputsOf(window), part(dy, window), scratch, ...into);
        }
        countFlops(2 * flops);
        return slopes;
      },
    };
  },
});
