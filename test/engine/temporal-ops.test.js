const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { startEngine } = require('../../dist/src/engine/backend');
const { addRelu, gatedLinear, gelu } = require('../../dist/src/engine/ops/activations');
const { correlationGraph, renormalised } = require('../../dist/src/engine/ops/correlation-graph');
const { softmaxWeighted, withLeading } = require('../../dist/src/engine/ops/leading-features');
const { lastStep, lstmRecurrence } = require('../../dist/src/engine/ops/lstm');
const { spatioTemporalBlock } = require('../../dist/src/engine/ops/spatio-temporal');
const { Correlator } = require('../../dist/src/graph/correlation');
const { assertFormsAgree, assertNear, normalValues } = require('./support');

before(() => startEngine('wasm'));

const size = (max, min = 1) => fc.integer({ min, max });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 15 });

test('the activations match their plain forms, near zero and far from it', () => {
  check(size(7), size(21), fc.constantFrom(1, 5, 200), (rows, width, spread) => {
    const close = { tolerance: 1e-5 };
    assertFormsAgree(({ x }) => gelu({ x: tf.mul(x, spread) }), { x: [rows, width] }, close);
    assertFormsAgree(({ x }) => gatedLinear({ x: tf.mul(x, Math.sqrt(spread)) }), { x: [rows, 2 * width] }, close);
    assertFormsAgree(addRelu, { a: [rows, width], b: [rows, width] });
  });
});

test('the operations on leading features match their plain forms', () => {
  check(size(7), size(13), size(13), fc.constantFrom(1, 100), (rows, count, others, spread) => {
    const [all, leading] = [count + others, count].map((features) => [2, rows, features]);
    const weigh = ({ x, scores }) => softmaxWeighted({ x, scores: tf.mul(scores, spread) });
    assertFormsAgree(weigh, { x: all, scores: leading });
    assertFormsAgree(withLeading, { x: all, leading });
  });
});

test('the LSTM recurrence and the last step match their plain forms', () => {
  check(size(6), size(7), size(11), (batch, time, width) => {
    assertFormsAgree(lstmRecurrence, { x: [batch, time, 4 * width], recurrent: [width, 4 * width] });
    assertFormsAgree(lastStep, { x: [batch, time, width] });
  });
});

test('the correlation graph matches its plain form', () => {
  check(size(3), size(41), size(45, 5), size(6), (batch, nodes, samples, neighbours) => {
    const run = (inputs) => correlationGraph(inputs, { neighbours });
    assertFormsAgree(run, { x: [batch, nodes, samples] }, { gradientsOf: [] });
  });
});

test('the correlation graph has the edges that emg-graph sends, and none for flat channels', () => {
  const [channels, samples] = [19, 301];
  const window = normalValues(samples * channels, 1).map((value, index) => (index % channels < 2 ? 0.1 : 7 + value));
  const matrix = new Float32Array(channels * channels);
  for (const { source, target, weight } of new Correlator(channels, samples).edges(window, 2)) {
    matrix[target * channels + source] = weight;
  }
  tf.tidy(() => {
    const x = tf.transpose(tf.tensor(window, [1, samples, channels]), [0, 2, 1]);
    const expected = renormalised(tf.tensor(matrix, [1, channels, channels]));
    assertNear(correlationGraph({ x }, { neighbours: 2 }).dataSync(), expected.dataSync(), 'graph', 1e-5);
  });
});

test('the fused spatio-temporal block matches its plain form', () => {
  check(size(2), size(23), size(19, 5), size(6), size(21, 3), (batch, nodes, steps, taps, width) => {
    const weights = {
      temporal: [taps, 2 * width],
      temporalBias: [2 * width],
      spatial: [width, width],
      spatialBias: [width],
      gain: [width],
      shift: [width],
    };
    const run = (inputs) =>
      spatioTemporalBlock({ ...inputs, graph: correlationGraph({ x: inputs.x }, { neighbours: 2 }) });
    assertFormsAgree(run, { x: [batch, nodes, steps + taps - 1], ...weights }, { gradientsOf: Object.keys(weights) });
  });
});
