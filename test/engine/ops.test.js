const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { startEngine, withStockKernels } = require('../../dist/src/engine/backend');
const { adamStep, variableOf } = require('../../dist/src/engine/in-place');
const { affine } = require('../../dist/src/engine/ops/affine');
const { batchMoments, batchNormalise } = require('../../dist/src/engine/ops/batch-norm');
const { seededDropout } = require('../../dist/src/engine/ops/dropout');
const { meanOfRows } = require('../../dist/src/engine/ops/mean-of-rows');
const { scaleChannels } = require('../../dist/src/engine/ops/scale-channels');
const { neighbourhoodOf, withNeighbours } = require('../../dist/src/engine/ops/with-neighbours');
const { assertFormsAgree, assertNear, normalValues } = require('./support');

before(() => startEngine('wasm'));

const size = (max, min = 1) => fc.integer({ min, max });
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 30 });

function assertAffine(m, k, n, relu, bias) {
  assertFormsAgree((inputs) => affine(inputs, { relu }), { x: [m, k], weights: [k, n], ...(bias && { bias: [n] }) });
}

test('affine matches its plain form on odd shapes', () => {
  forAll(size(41), size(41), size(41), fc.boolean(), fc.boolean(), assertAffine);
});

test('affine matches across the blocks of the matrix kernel', () => {
  for (const [m, k, n] of [
    [1, 531, 277],
    [2, 263, 45],
    [13, 515, 263],
    [521, 7, 9],
    [259, 33, 17],
  ])
    assertAffine(m, k, n, true, true);
});

test('the replaced matrix product transposes and broadcasts as the stock one', () => {
  const batches = fc.constantFrom(
    [[], []],
    [[3], [3]],
    [[2], [1]],
    [
      [1, 1],
      [2, 3],
    ],
    [
      [2, 3],
      [2, 3],
    ],
  );
  forAll(size(19), size(19), size(19), fc.boolean(), fc.boolean(), batches, (m, k, n, flipA, flipB, [left, right]) => {
    const shapes = { a: [...left, ...(flipA ? [k, m] : [m, k])], b: [...right, ...(flipB ? [n, k] : [k, n])] };
    const gradientsOf = `${left}` === `${right}` ? ['a', 'b'] : [];
    assertFormsAgree(({ a, b }) => tf.matMul(a, b, flipA, flipB), shapes, { gradientsOf });
  });
});

test('the replaced transpose and sum match the stock ones, amid stock kernels', () => {
  forAll(size(3), size(37), size(37), (count, rows, columns) => {
    const run = ({ x, y }) => tf.add(tf.tanh(tf.transpose(x, [0, 2, 1])), tf.add(y, y));
    assertFormsAgree(run, { x: [count, rows, columns], y: [count, columns, rows] });
  });
});

test('the mean of rows and the channel scaling match their plain forms', () => {
  forAll(size(3), size(21), size(37), (count, rows, columns) => {
    assertFormsAgree(meanOfRows, { x: [count, rows, columns] });
    assertFormsAgree(scaleChannels, { x: [count, rows, columns], scaling: [4, columns] }, { gradientsOf: [] });
  });
});

test('batch norm matches its plain form', () => {
  forAll(size(23, 4), size(23), fc.boolean(), (rows, features, relu) => {
    const run = (inputs) => batchNormalise(inputs, { moments: batchMoments({ x: inputs.x }), relu });
    assertFormsAgree(run, { x: [rows, features], gain: [features], shift: [features] });
    assertFormsAgree(batchMoments, { x: [rows, features] }, { gradientsOf: [] });
  });
});

test('neighbour means match their plain form, with lone nodes, loops, repeats and edge weights', () => {
  const pairs = fc.array(fc.tuple(fc.nat(99), fc.nat(99)), { maxLength: 40 });
  forAll(size(3), size(13), size(37), pairs, fc.boolean(), (batch, nodes, features, ends, weighted) => {
    const graph = neighbourhoodOf(
      nodes,
      ends.map(([a, b]) => ({ source: a % nodes, target: b % nodes })),
    );
    const shapes = {
      x: [batch, nodes, features],
      ...(weighted && ends.length > 0 && { edgeWeights: [batch, ends.length] }),
    };
    assertFormsAgree((inputs) => withNeighbours(inputs, graph), shapes);
    tf.dispose([graph.incoming, graph.outgoing]);
  });
});

test('dropout matches its plain form and drops the stated share', () => {
  forAll(size(99), size(2 ** 31 - 1, 0), (count, seed) => {
    assertFormsAgree((inputs) => seededDropout(inputs, { rate: 0.3, seed }), { x: [count] });
  });
  const values = tf.tidy(() => seededDropout({ x: tf.ones([40_000]) }, { rate: 0.2, seed: 5 }).dataSync());
  assert.deepEqual(new Set(values), new Set([0, 1.25]));
  assert.ok(Math.abs(values.filter((value) => value === 0).length / 40_000 - 0.2) < 0.01);
});

test('both forms of the Adam step follow the published update', () => {
  const [count, learningRate, weightDecay] = [11, 0.01, 0.1];
  const expected = Array.from(normalValues(count, 0), (start, index) => {
    let [weight, first, second] = [start, 0, 0];
    for (let step = 1; step <= 3; step++) {
      const slope = normalValues(count, step)[index];
      [first, second] = [0.9 * first + 0.1 * slope, 0.999 * second + 0.001 * slope ** 2];
      weight -=
        learningRate *
        (weightDecay * weight + first / (1 - 0.9 ** step) / (Math.sqrt(second / (1 - 0.999 ** step)) + 1e-8));
    }
    return weight;
  });
  const run = () => {
    const state = {
      weights: variableOf([count], normalValues(count, 0)),
      first: variableOf([count]),
      second: variableOf([count]),
    };
    for (let step = 1; step <= 3; step++) {
      const gradient = variableOf([count], normalValues(count, step));
      adamStep({ ...state, gradient }, { step, learningRate, weightDecay });
      assert.ok(gradient.dataSync().every((value) => value === 0));
    }
    assertNear(state.weights.dataSync(), expected, 'weights', 1e-6);
  };
  run();
  withStockKernels(run);
});
