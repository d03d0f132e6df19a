const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { startEngine } = require('../../dist/src/engine/backend');
const { allocate } = require('../../dist/src/engine/kernel');
const { affine } = require('../../dist/src/engine/ops/affine');
const { Tape } = require('../../dist/src/engine/tape');
const { assertNear, normalTensor } = require('./support');

before(() => startEngine('wasm'));

test('a tensor beyond the heap is refused, and the engine goes on', () => {
  for (const floats of [2 ** 30 - 2 ** 10, 2 ** 31]) assert.throws(() => allocate([floats]), { code: 'LIMIT' });
  assert.deepEqual([...tf.add([1, 2], [3, 4]).dataSync()], [4, 6]);
});

test('kernels work at addresses above 2 GB', () => {
  tf.tidy(() => {
    const run = () => affine({ x: normalTensor([300, 700], 1), weights: normalTensor([700, 300], 2) }, {}).dataSync();
    const expected = run();
    // Never written, so it takes no real memory.
    allocate([2 ** 29]);
    assert.deepEqual(run(), expected);
  });
});

test('the tape agrees with tf.grads where a value is used twice, and frees everything', () => {
  const [x, weights, unused] = [normalTensor([3, 5], 1), normalTensor([5, 5], 2), normalTensor([2], 3)];
  const count = tf.memory().numTensors;
  const loss = (a, w) => {
    const hidden = affine({ x: a, weights: w }, { relu: true });
    return tf.sum(tf.square(tf.add(affine({ x: hidden, weights: w }, {}), hidden)));
  };
  const expected = tf.grads(loss)([x, weights]);
  new Tape([x], () => [loss(x, weights)]).dispose();
  const found = new Tape([x, weights, unused], () => [loss(x, weights)]).backward([tf.scalar(1)]);
  for (const index of [0, 1]) assertNear(found[index].dataSync(), expected[index].dataSync(), `gradient ${index}`);
  assert.equal(found[2], undefined);
  tf.dispose([...expected, ...found]);
  assert.equal(tf.memory().numTensors, count);
});
