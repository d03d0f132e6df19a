// Checks the tuned form of an operation against its plain form.
const assert = require('node:assert/strict');
const tf = require('@tensorflow/tfjs-core');
const { Random } = require('../../dist/src/base/random');
const { withStockKernels } = require('../../dist/src/engine/backend');
const { Trace } = require('../../dist/src/engine/replay');
const { Tape } = require('../../dist/src/engine/tape');
const { floatsIn } = require('../../dist/src/engine/heap');

function normalValues(count, seed) {
  const random = new Random(seed);
  return Float32Array.from({ length: count }, () => random.normal());
}

const normalTensor = (shape, seed) => tf.tensor(normalValues(tf.util.sizeFromShape(shape), seed), shape);

/** Within `tolerance`, relative to the largest expected value where that is above 1. */
function assertNear(actual, expected, what, tolerance = 1e-4) {
  assert.equal(actual.length, expected.length, `${what}: length`);
  const allowed = tolerance * expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), 1);
  const at = expected.findIndex((value, index) => !(Math.abs(actual[index] - value) <= allowed));
  assert.equal(at, -1, `${what}[${at}] is ${actual[at]}, not ${expected[at]}`);
}

function valueAndGradients(run, inputs, names) {
  const tape = new Tape(
    names.map((name) => inputs[name]),
    () => [run(inputs)],
  );
  const [output] = tape.outputs;
  const found = { shape: output.shape, output: output.dataSync() };
  const gradients = tape.backward([normalTensor(output.shape, 99)]);
  for (const [index, name] of names.entries()) found[`gradient of ${name}`] = gradients[index].dataSync();
  tf.dispose(gradients);
  return found;
}

/** Records with a first input of zeros, and replays with its real values. */
function replayed(run, inputs) {
  const [[name, first]] = Object.entries(inputs);
  const blank = tf.zeros(first.shape);
  const trace = new Trace(blank, () => [run({ ...inputs, [name]: blank })]);
  floatsIn(blank).set(floatsIn(first));
  trace.replay();
  const values = trace.outputs[0].dataSync();
  trace.dispose();
  blank.dispose();
  return values;
}

/**
 * `shapes` names the inputs, which are drawn at random; `run(inputs)` gives a tensor. Compares outputs, gradients and a
 * replay with the plain form on stock kernels, and checks that no tensor leaks. The wasm engine must have started.
 */
function assertFormsAgree(run, shapes, { seed = 1, tolerance, gradientsOf = Object.keys(shapes) } = {}) {
  const before = tf.memory().numTensors;
  const inputs = Object.fromEntries(
    Object.entries(shapes).map(([name, shape], at) => [name, normalTensor(shape, seed + at)]),
  );
  const plain = withStockKernels(() => valueAndGradients(run, inputs, gradientsOf));
  const tuned = valueAndGradients(run, inputs, gradientsOf);
  for (const what of Object.keys(plain)) assertNear(tuned[what], plain[what], what, tolerance);
  assertNear(replayed(run, inputs), plain.output, 'replay', tolerance);
  tf.dispose(inputs);
  assert.equal(tf.memory().numTensors, before, 'leaked tensors');
}

module.exports = { normalValues, normalTensor, assertNear, assertFormsAgree };
