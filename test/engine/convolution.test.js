const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { startEngine } = require('../../dist/src/engine/backend');
const { affine } = require('../../dist/src/engine/ops/affine');
const { layerNorm } = require('../../dist/src/engine/ops/layer-norm');
const { patches } = require('../../dist/src/engine/ops/patches');
const { temporalConvolution } = require('../../dist/src/engine/ops/temporal-convolution');
const { assertFormsAgree, assertNear, normalTensor } = require('./support');

before(() => startEngine('wasm'));

const size = (max, min = 1) => fc.integer({ min, max });
const slide = fc.record({ size: size(4), stride: size(3), padding: size(2, 0) });
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 20 });

test('layer norm matches its plain form, with and without weights', () => {
  check(size(3), size(5), size(37, 3), fc.boolean(), (batch, rows, features, weighted) => {
    const weights = weighted && { gain: [features], shift: [features] };
    assertFormsAgree(layerNorm, { x: [batch, rows, features], ...weights });
  });
});

test('patches match their plain form, and times weights they are the stock convolution', () => {
  check(size(2), size(9, 4), size(9, 4), size(7), slide, slide, (batch, height, width, features, down, across) => {
    const shape = [batch, height, width, features];
    assertFormsAgree((inputs) => patches(inputs, { down, across }), { x: shape });
    tf.tidy(() => {
      const [x, filters] = [normalTensor(shape, 1), normalTensor([down.size, across.size, features, 3], 2)];
      const padded = tf.pad(
        x,
        [0, down.padding, across.padding, 0].map((zeros) => [zeros, zeros]),
      );
      assertNear(
        affine({ x: patches({ x }, { down, across }), weights: tf.reshape(filters, [-1, 3]) }, {}).dataSync(),
        tf.conv2d(padded, filters, [down.stride, across.stride], 'valid').dataSync(),
        'convolution',
      );
    });
  });
});

test('the temporal convolution matches its plain form, with and without axes between time and features', () => {
  const between = fc.array(size(3), { maxLength: 1 });
  check(size(17, 4), between, size(9), size(9), slide, fc.boolean(), (time, inner, inputs, outputs, along, relu) => {
    const shapes = { x: [2, time, ...inner, inputs], weights: [along.size * inputs, outputs], bias: [outputs] };
    assertFormsAgree((given) => temporalConvolution(given, { ...along, relu }), shapes);
  });
});

test("Winograd's three-tap convolution matches its plain form at any length, with axes between and ReLU", () => {
  const between = fc.array(size(5), { maxLength: 2 });
  const flags = fc.record({ biased: fc.boolean(), relu: fc.boolean() });
  check(
    size(3),
    size(23, 5),
    between,
    size(9),
    size(9),
    flags,
    (batch, time, inner, inputs, outputs, { biased, relu }) => {
      const shapes = { x: [batch, time, ...inner, 4 * inputs], weights: [12 * inputs, 4 * outputs] };
      const run = (given) => temporalConvolution(given, { padding: 1, relu });
      assertFormsAgree(run, { ...shapes, ...(biased && { bias: [4 * outputs] }) });
    },
  );
});
