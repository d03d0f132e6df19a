// Exact t-SNE (van der Maaten and Hinton 2008). It costs the square of the points, so it is for a few hundred.
import type { Random } from '../../base/random';
import { type Matrix, rowOf, zeros } from '../../numeric/matrix';
import { gram } from '../../numeric/products';

const PERPLEXITY = 30;
const ITERATIONS = 500;
const EXAGGERATED_ITERATIONS = 150;
const EXAGGERATION = 12;
const LEARNING_RATE = 50;

/** Turns squared distances into the Gaussian weights, summing to 1, whose entropy is that of the perplexity. */
function weighNeighbours(distances: Float64Array, self: number, perplexity: number): Float64Array {
  const nearest = Math.min(...distances.with(self, Infinity));
  const span = Math.max(...distances) - nearest || 1;
  const weights = new Float64Array(distances.length);
  let [low, high] = [1e-3 / span, 1e12 / span];
  for (let step = 0; step < 24; step++) {
    const precision = Math.sqrt(low * high);
    let [total, energy] = [0, 0];
    for (let j = 0; j < weights.length; j++) {
      const exponent = precision * (distances[j] - nearest);
      weights[j] = j === self ? 0 : Math.exp(-exponent);
      total += weights[j];
      energy += weights[j] * exponent;
    }
    for (let j = 0; j < weights.length; j++) weights[j] /= total;
    if (Math.log(total) + energy / total > Math.log(perplexity)) low = precision;
    else high = precision;
  }
  return weights;
}

/** Symmetric, and summing to 1. */
export function affinities(points: Matrix, perplexity: number): Matrix<Float64Array> {
  const count = points.rows;
  const products = gram(points);
  const square = (i: number): number => products.data[i * (count + 1)];
  const joint = zeros(count, count);
  for (let i = 0; i < count; i++) {
    const distances = rowOf(products, i).map((product, j) => square(i) + square(j) - 2 * product);
    for (const [j, weight] of weighNeighbours(distances, i, perplexity).entries()) {
      joint.data[i * count + j] += weight / (2 * count);
      joint.data[j * count + i] += weight / (2 * count);
    }
  }
  return joint;
}

/** Of the Kullback-Leibler divergence, at `places`, which is [points, 2]. */
function gradientAt(places: Float64Array, { rows: count, data: joint }: Matrix, exaggeration: number): Float64Array {
  const [pull, push] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  let total = 0;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      const dx = places[2 * i] - places[2 * j];
      const dy = places[2 * i + 1] - places[2 * j + 1];
      const closeness = 1 / (1 + dx * dx + dy * dy);
      const attraction = joint[i * count + j] * closeness;
      const repulsion = closeness * closeness;
      total += 2 * closeness;
      pull[2 * i] += attraction * dx;
      pull[2 * i + 1] += attraction * dy;
      pull[2 * j] -= attraction * dx;
      pull[2 * j + 1] -= attraction * dy;
      push[2 * i] += repulsion * dx;
      push[2 * i + 1] += repulsion * dy;
      push[2 * j] -= repulsion * dx;
      push[2 * j + 1] -= repulsion * dy;
    }
  }
  return pull.map((value, k) => 4 * (exaggeration * value - push[k] / total));
}

/** [points, features] to [points, 2]. Needs two points or more. */
export function tsne(points: Matrix, random: Random): Matrix<Float64Array> {
  const joint = affinities(points, Math.min(PERPLEXITY, Math.max(1, (points.rows - 1) / 3)));
  const places = Float64Array.from({ length: 2 * points.rows }, () => 1e-4 * random.normal());
  const velocities = new Float64Array(places.length);
  const gains = new Float64Array(places.length).fill(1);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const early = iteration < EXAGGERATED_ITERATIONS;
    for (const [k, slope] of gradientAt(places, joint, early ? EXAGGERATION : 1).entries()) {
      gains[k] = Math.max(0.01, slope * velocities[k] < 0 ? gains[k] + 0.2 : gains[k] * 0.8);
      velocities[k] = (early ? 0.5 : 0.8) * velocities[k] - LEARNING_RATE * gains[k] * slope;
      places[k] += velocities[k];
    }
  }
  return { rows: points.rows, columns: 2, data: places };
}
