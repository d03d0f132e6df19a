const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { startEngine } = require('../../dist/src/engine/backend');
const { addRelu, gatedLinear, gelu } = require('../../dist/src/engine/ops/activations');
const { assertFormsAgree } = require('./support');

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
