// What must hold for every network.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { startEngine, withStockKernels } = require('../../../dist/src/engine/backend');
const { networks } = require('../../../dist/src/models/networks/entries');
const { benchDataset } = require('../../../dist/src/benchmark/bench-case');
const { newInstance } = require('../../../dist/src/models/networks/fit/learner');
const { Optimiser } = require('../../../dist/src/models/networks/fit/optimiser');
const { Replica } = require('../../../dist/src/models/networks/fit/replica');
const { kernels } = require('../../fixtures/engine/tfjs-node-kernels.json');
const { assertRefusal, myographJson } = require('../../support/cli');

/** The names of the kernels that `work` runs. */
function kernelsRunBy(work) {
  const engine = tf.engine();
  const { runKernel } = engine;
  const names = new Set();
  engine.runKernel = (name, ...rest) => {
    names.add(name);
    return runKernel.call(engine, name, ...rest);
  };
  try {
    work();
  } finally {
    engine.runKernel = runKernel;
  }
  return [...names];
}

for (const [kind, { bench, defaults }] of Object.entries(networks)) {
  test(`the plain form of ${kind} uses only kernels that tfjs-node registers`, async () => {
    await startEngine('wasm');
    const data = benchDataset(
      { context: 1, sampleRate: 1000, ...bench, rows: 2, columns: 3, samples: 24, gestures: 2 },
      2,
    );
    const instance = await newInstance(kind, data, { seed: 1, ...('width' in defaults && { width: 4 }) });
    const replica = new Replica(instance, data, instance.weights.learnt);
    const optimiser = new Optimiser(instance.weights, replica.gradients);
    const used = kernelsRunBy(() =>
      withStockKernels(() => {
        replica.learn({ indices: [0, 1], position: 0, batchSize: 2, step: 0, seed: 1 });
        optimiser.step({ step: 1, learningRate: 1e-3 });
        replica.score([0, 1]);
      }),
    );
    for (const part of [optimiser, replica, instance]) part.dispose();
    assert.ok(used.includes('BatchMatMul'));
    assert.deepEqual(
      used.filter((name) => !kernels.includes(name)),
      [],
    );
  });
}

test("bench prints the peer's keys, and refuses what it cannot time", async () => {
  const { 'emg-gnn': found } = await myographJson(['bench', 'emg-gnn', '--no-stock']);
  assert.deepEqual([found.batch, found.parameters], [32, 201_171]);
  for (const key of ['predictMs', 'trainStepMs', 'trainGflops', 'peakGflops']) assert.ok(found[key] > 0, key);
  await assertRefusal(['bench', 'svm'], /no benchmark for "svm".*emg-gnn/);
});
