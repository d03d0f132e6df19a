// STGCN-GR's block on one window, eight time steps at a time, so that nothing between its layers leaves the cache.
// The backward pass works each strip's forward pass out again. The three `bind` calls come before either pass;
// ops/spatio-temporal.ts makes them, and has the shapes.

import { at, madd, relu, sumLanes } from '../../numeric/assembly/lib/simd';
import { sigmoid } from './lib/exp';
import { listEdges, mixStrips, mixStripsGradient, STRIP, STRIP_BYTES, spreadStrips } from './lib/strips';

let nodes = 0;
let samples = 0;
let taps = 0;
let width = 0;
/** How many nodes pass a layer together. */
let group = 0;
let epsilon: f32 = 0;
let temporal: usize = 0;
let temporalBias: usize = 0;
let spatial: usize = 0;
let spatialBias: usize = 0;
let series: usize = 0;
let seriesRow: usize = 0;
let edges: usize = 0;
/** For every node. */
let gated: usize = 0;
/** For one group. */
let halves: usize = 0;
let mixed: usize = 0;

export function bindSizes(nodeCount: i32, length: i32, size: i32, features: i32, together: i32, least: f32): void {
  nodes = nodeCount;
  samples = length;
  taps = size;
  width = features;
  group = together;
  epsilon = least;
}

export function bindWeights(overTime: usize, overTimeBias: usize, overGraph: usize, overGraphBias: usize): void {
  temporal = overTime;
  temporalBias = overTimeBias;
  spatial = overGraph;
  spatialBias = overGraphBias;
}

export function bindWork(pitch: i32, padded: usize, lists: usize, all: usize, double: usize, single: usize): void {
  seriesRow = at(0, pitch);
  series = padded;
  edges = lists;
  gated = all;
  halves = double;
  mixed = single;
}

// @inline
function nodeIn(strips: usize, node: i32): usize {
  return at(strips, node * width * STRIP);
}

// @inline
function samplesOf(node: i32, step: i32): usize {
  return at(series + (node as usize) * seriesRow, step);
}

/** `series` was zeroed, so the last strip reads zeros past the window's end. */
function loadWindow(x: usize, graph: usize): void {
  for (let node = 0; node < nodes; node++) memory.copy(samplesOf(node, 0), at(x, node * samples), at(0, samples));
  listEdges(nodes, width, graph, edges);
}

/** P x sigmoid(Q) for a group, into `gated`. */
function gatedConvolution(first: i32, count: i32, step: i32, gates: usize): void {
  mixStrips(count, taps, 2 * width, samplesOf(first, step), seriesRow, 4, temporal, temporalBias, halves);
  const half = nodeIn(0, 1);
  const y = nodeIn(gated, first);
  for (let node: usize = 0; node < nodeIn(0, count); node += half) {
    const from = halves + node;
    for (let j = node; j < node + half; j += 16) {
      const gate = sigmoid(v128.load(from + half + j));
      v128.store(gates + j, gate);
      v128.store(y + j, f32x4.mul(v128.load(from + j), gate));
    }
  }
}

/** The graph convolution of a group, into `halves`. `mixed` keeps the sums over neighbours. */
function graphConvolution(first: i32, count: i32): void {
  spreadStrips(first, count, width, edges, gated, mixed);
  mixStrips(count, width, width, mixed, nodeIn(0, 1), STRIP_BYTES, spatial, spatialBias, halves);
}

/** Where a node's moments are kept: behind the group's features, a strip of means and one of 1 / deviation. */
// @inline
function momentsOf(node: i32): usize {
  return at(nodeIn(halves, group), 2 * node * STRIP);
}

/** ReLU in place, and the moments over the features. Steps past the window's end get an inverse deviation of 0. */
function rectifyAndMeasure(count: i32, step: i32): void {
  const left = i32x4.splat(samples - taps + 1 - step);
  const earlyOnes = v128.and(f32x4.splat(1), i32x4.lt_s(i32x4(0, 1, 2, 3), left));
  const lateOnes = v128.and(f32x4.splat(1), i32x4.lt_s(i32x4(4, 5, 6, 7), left));
  const share = f32x4.splat(1 / (width as f32));
  const least = f32x4.splat(epsilon);
  for (let node = 0; node < count; node++) {
    const end = nodeIn(halves, node + 1);
    let earlyMean = f32x4.splat(0);
    let lateMean = earlyMean;
    for (let z = nodeIn(halves, node); z < end; z += STRIP_BYTES) {
      const early = relu(v128.load(z));
      const late = relu(v128.load(z, 16));
      v128.store(z, early);
      v128.store(z, late, 16);
      earlyMean = f32x4.add(earlyMean, early);
      lateMean = f32x4.add(lateMean, late);
    }
    v128.store(momentsOf(node), f32x4.mul(earlyMean, share));
    v128.store(momentsOf(node), f32x4.mul(lateMean, share), 16);
  }
  for (let node = 0; node < count; node++) {
    const end = nodeIn(halves, node + 1);
    const earlyMean = v128.load(momentsOf(node));
    const lateMean = v128.load(momentsOf(node), 16);
    let earlySquares = f32x4.splat(0);
    let lateSquares = earlySquares;
    for (let z = nodeIn(halves, node); z < end; z += STRIP_BYTES) {
      const early = f32x4.sub(v128.load(z), earlyMean);
      const late = f32x4.sub(v128.load(z, 16), lateMean);
      earlySquares = madd(early, early, earlySquares);
      lateSquares = madd(late, late, lateSquares);
    }
    v128.store(momentsOf(node), f32x4.div(earlyOnes, f32x4.sqrt(madd(earlySquares, share, least))), 32);
    v128.store(momentsOf(node), f32x4.div(lateOnes, f32x4.sqrt(madd(lateSquares, share, least))), 48);
  }
}

/** Adds a group's normalised features to `sums`, which is [count, width, 4]. */
function addNormalised(count: i32, sums: usize): void {
  for (let node = 0, z = halves, to = sums; node < count; node++) {
    const earlyMean = v128.load(momentsOf(node));
    const lateMean = v128.load(momentsOf(node), 16);
    const earlyInverse = v128.load(momentsOf(node), 32);
    const lateInverse = v128.load(momentsOf(node), 48);
    for (const end = nodeIn(z, 1); z < end; z += STRIP_BYTES, to += 16) {
      const sum = madd(f32x4.sub(v128.load(z), earlyMean), earlyInverse, v128.load(to));
      v128.store(to, madd(f32x4.sub(v128.load(z, 16), lateMean), lateInverse, sum));
    }
  }
}

/** `normal` is the mean over time before the gain and the shift. `sums` is [nodes, width, 4], for work. */
export function forward(x: usize, graph: usize, gain: usize, shift: usize, sums: usize, normal: usize, y: usize): void {
  const steps = samples - taps + 1;
  loadWindow(x, graph);
  memory.fill(sums, 0, at(0, 4 * nodes * width));
  for (let step = 0; step < steps; step += STRIP) {
    for (let first = 0; first < nodes; first += group) gatedConvolution(first, min(group, nodes - first), step, mixed);
    for (let first = 0; first < nodes; first += group) {
      const count = min(group, nodes - first);
      graphConvolution(first, count);
      rectifyAndMeasure(count, step);
      addNormalised(count, at(sums, 4 * first * width));
    }
  }
  for (let i = 0; i < nodes * width; i++) {
    const mean = sumLanes(v128.load(at(sums, 4 * i))) / (steps as f32);
    store<f32>(at(normal, i), mean);
    store<f32>(at(y, i), mean * load<f32>(at(gain, i % width)) + load<f32>(at(shift, i % width)));
  }
}

/** Replaces a group's rectified features with the gradient before the ReLU. `slopes` is [count, width], centred. */
function normGradient(count: i32, slopes: usize): void {
  const share = f32x4.splat(-1 / (width as f32));
  const zero = f32x4.splat(0);
  for (let node = 0; node < count; node++) {
    const end = nodeIn(halves, node + 1);
    const earlyMean = v128.load(momentsOf(node));
    const lateMean = v128.load(momentsOf(node), 16);
    const earlyInverse = v128.load(momentsOf(node), 32);
    const lateInverse = v128.load(momentsOf(node), 48);
    let earlyPull = zero;
    let latePull = zero;
    for (let z = nodeIn(halves, node), from = at(slopes, node * width); z < end; z += STRIP_BYTES, from += 4) {
      earlyPull = madd(f32x4.sub(v128.load(z), earlyMean), v128.load32_splat(from), earlyPull);
      latePull = madd(f32x4.sub(v128.load(z, 16), lateMean), v128.load32_splat(from), latePull);
    }
    earlyPull = f32x4.mul(earlyPull, f32x4.mul(f32x4.mul(earlyInverse, earlyInverse), share));
    latePull = f32x4.mul(latePull, f32x4.mul(f32x4.mul(lateInverse, lateInverse), share));
    for (let z = nodeIn(halves, node), from = at(slopes, node * width); z < end; z += STRIP_BYTES, from += 4) {
      const slope = v128.load32_splat(from);
      const early = v128.load(z);
      const late = v128.load(z, 16);
      const ofEarly = f32x4.mul(madd(f32x4.sub(early, earlyMean), earlyPull, slope), earlyInverse);
      const ofLate = f32x4.mul(madd(f32x4.sub(late, lateMean), latePull, slope), lateInverse);
      v128.store(z, v128.and(ofEarly, f32x4.gt(early, zero)));
      v128.store(z, v128.and(ofLate, f32x4.gt(late, zero)), 16);
    }
  }
}

/** From the gradient of a group's gated features, in `mixed`, to that of P and Q, in `halves`. */
function gateGradient(count: i32, gates: usize, y: usize): void {
  const half = nodeIn(0, 1);
  for (let node: usize = 0; node < nodeIn(0, count); node += half) {
    const to = halves + node;
    for (let j = node; j < node + half; j += 16) {
      const gate = v128.load(gates + j);
      const slope = v128.load(mixed + j);
      const ofGate = f32x4.mul(slope, v128.load(y + j));
      v128.store(to + j, f32x4.mul(slope, gate));
      v128.store(to + j + half, f32x4.sub(ofGate, f32x4.mul(ofGate, gate)));
    }
  }
}

/** Adds to `dTemporal` and `dSpatial`, as `mixStripsGradient` lays them out. `gates` and `dMixed` are for work. */
export function backward(
  x: usize,
  graph: usize,
  slopes: usize,
  spatialTransposed: usize,
  zeros: usize,
  gates: usize,
  dMixed: usize,
  dTemporal: usize,
  dSpatial: usize,
): void {
  const nodeBytes = nodeIn(0, 1);
  loadWindow(x, graph);
  for (let step = 0; step <= samples - taps; step += STRIP) {
    for (let first = 0; first < nodes; first += group) {
      gatedConvolution(first, min(group, nodes - first), step, nodeIn(gates, first));
    }
    for (let first = 0; first < nodes; first += group) {
      const count = min(group, nodes - first);
      graphConvolution(first, count);
      rectifyAndMeasure(count, step);
      normGradient(count, at(slopes, first * width));
      mixStripsGradient(count, width, width, mixed, nodeBytes, STRIP_BYTES, halves, dSpatial);
      mixStrips(count, width, width, halves, nodeBytes, STRIP_BYTES, spatialTransposed, zeros, nodeIn(dMixed, first));
    }
    for (let first = 0; first < nodes; first += group) {
      const count = min(group, nodes - first);
      // The graph is symmetric, so it is its own transpose.
      spreadStrips(first, count, width, edges, dMixed, mixed);
      gateGradient(count, nodeIn(gates, first), nodeIn(gated, first));
      mixStripsGradient(count, taps, 2 * width, samplesOf(first, step), seriesRow, 4, halves, dTemporal);
    }
  }
}
