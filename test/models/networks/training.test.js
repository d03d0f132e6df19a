const assert = require('node:assert/strict');
const { test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { range } = require('../../../dist/src/base/arrays');
const { startEngine } = require('../../../dist/src/engine/backend');
const { loadInstance } = require('../../../dist/src/models/networks/instance');
const { select, windowOf } = require('../../../dist/src/datasets/dataset');
const { newInstance } = require('../../../dist/src/models/networks/fit/learner');
const { fitScaling } = require('../../../dist/src/models/networks/fit/scaling');
const { scheduled } = require('../../../dist/src/models/networks/fit/schedule');
const { Replica } = require('../../../dist/src/models/networks/fit/replica');
const { DataParallel } = require('../../../dist/src/models/networks/fit/data-parallel');
const { holdOut } = require('../../../dist/src/datasets/validation');
const { assertNear } = require('../../engine/support');
const oneCycle = require('../../fixtures/networks/one-cycle.json');
const { accuracyOf, fitted, toyDataset } = require('./support');

const small = { model: 'emg-gnn', width: 8, depth: 2, epochs: 3, learningRate: 0.01 };
const losses = ({ history }) => history.map(({ loss, validationLoss }) => [loss, validationLoss]);

test('a seed gives the same model again, another seed another, and no tensor leaks', async () => {
  const data = toyDataset();
  const first = await fitted(data, small);
  const tensors = tf.memory().numTensors;
  assert.deepEqual((await fitted(data, small)).tensors, first.tensors);
  assert.notDeepEqual((await fitted(data, { ...small, seed: 2 })).tensors['output.bias'], first.tensors['output.bias']);
  assert.equal(tf.memory().numTensors, tensors);
});

test('progress rises to 1 and reports each epoch', async () => {
  const updates = [];
  const model = await fitted(toyDataset(), small, { progress: (update) => updates.push(update) });
  const fractions = updates.map(({ fraction }) => fraction);
  assert.deepEqual(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  assert.ok(new Set(fractions).size > 2 * small.epochs && fractions.at(-1) === 1);
  assert.deepEqual(
    updates.flatMap(({ epoch }) => epoch ?? []),
    model.history,
  );
});

test('early stopping ends the fit and restores the best weights', async () => {
  const data = toyDataset();
  data.labels = data.labels.map((_, index) => (index >> 2) % 3);
  const model = await fitted(data, { ...small, epochs: 60, patience: 3 });
  const found = model.history.map(({ validationLoss }) => validationLoss);
  assert.ok(found.length < 60);
  assert.equal(found.indexOf(Math.min(...found)), found.length - 4);
  const { validation } = holdOut(data, 0.2, 1);
  const instance = await loadInstance(model);
  assertNear(
    [new Replica(instance, data, []).score(validation).loss / validation.length],
    [Math.min(...found)],
    'loss',
    1e-6,
  );
});

test('a resumed fit ends as the unbroken one, and a foreign checkpoint is ignored', async () => {
  const data = toyDataset();
  const options = { ...small, epochs: 4, schedule: 'one-cycle', weightDecay: 0.01 };
  const checkpoints = [];
  const whole = await fitted(data, options, { checkpoint: (make) => checkpoints.push(make()) });
  const resume = { state: JSON.parse(JSON.stringify(checkpoints[1].state)), tensors: checkpoints[1].tensors };
  const [phases, warnings] = [[], []];
  const resumed = await fitted(data, options, { resume, progress: ({ phase }) => phases.push(phase) });
  assert.equal(phases[0], 'epoch 3/4');
  assert.deepEqual(resumed.tensors, whole.tensors);
  assert.deepEqual(losses(resumed), losses(whole));

  const other = toyDataset({ seed: 2 });
  const fresh = await fitted(other, options, { resume, warn: (text) => warnings.push(text) });
  assert.match(warnings.join(), /checkpoint belongs to other data/);
  assert.deepEqual(fresh.tensors, (await fitted(other, options)).tensors);
});

test('two threads repeat themselves exactly, and learn as one does', async () => {
  const data = toyDataset({ channels: 64, size: 60 });
  const [one, two, again] = [
    await fitted(data, small),
    await fitted(data, small, { threads: 2 }),
    await fitted(data, small, { threads: 2 }),
  ];
  assert.deepEqual(again.tensors, two.tensors);
  assertNear(
    losses(two).map(([loss]) => loss),
    losses(one).map(([loss]) => loss),
    'losses',
    1e-3,
  );
});

test('the gradient is the same whether activations are kept, worked out again or in another thread', async () => {
  await startEngine('wasm');
  const data = toyDataset({ size: 11 });
  const batch = { indices: range(11), position: 0, batchSize: 11, step: 0, seed: 3 };
  const instance = await newInstance('emg-gnn', data, { ...small, seed: 1 });
  instance.network.microBatch = 2;
  const [kept, recomputed] = [Infinity, 0].map((bytes) => {
    const replica = new Replica(instance, data, instance.weights.learnt, bytes);
    const staged = replica.stage(batch);
    replica.forward(staged);
    replica.learnHead(staged);
    replica.backward();
    return replica.gradients;
  });
  const parallel = new DataParallel(instance, data, instance.weights.learnt, 2);
  await parallel.ready();
  await parallel.learn(batch);
  for (const [name, gradient] of kept) {
    assert.deepEqual(recomputed.get(name).dataSync(), gradient.dataSync());
    assertNear(parallel.gradients.get(name).dataSync(), gradient.dataSync(), name);
  }
  await parallel.dispose();
});

test('divergence, one gesture, a flat signal and a huge network are refused, with nothing left behind', async () => {
  const data = toyDataset();
  await startEngine('wasm');
  const tensors = tf.memory().numTensors;
  await assert.rejects(fitted(data, { ...small, learningRate: 1e30 }), { message: /diverged.*learningRate/ });
  await assert.rejects(fitted(toyDataset({ gestures: ['a'] }), small), { message: /two gestures/ });
  await assert.rejects(fitted({ ...data, chunks: [data.chunks[0].map(() => 7)] }, small), { message: /flat on every/ });
  await assert.rejects(fitted(toyDataset({ size: 6, samples: 20_000 }), { ...small, width: 4096 }), { code: 'LIMIT' });
  assert.equal(tf.memory().numTensors, tensors);
});

test('scaling comes from the fit windows alone, silences a flat channel, and bounds values after min-max', async () => {
  const data = toyDataset({ size: 30 });
  const { fit, validation } = holdOut(data, 0.2, 1);
  for (const index of validation) windowOf(data, index).fill(1e3);
  for (let i = 5; i < data.chunks[0].length; i += 6) data.chunks[0][i] = 3;
  const first = fit.flatMap((index) => [...windowOf(data, index)].filter((_, at) => at % 6 === 0));
  const mean = first.reduce((a, b) => a + b) / first.length;
  const deviation = Math.sqrt(first.reduce((total, value) => total + (value - mean) ** 2, 0) / first.length);
  const scaling = (await fitted(data, { ...small, epochs: 1 })).tensors['input.scaling'].data;
  assertNear([scaling[12], 1 / scaling[18], scaling[23]], [mean, deviation, 0], 'scaling', 1e-6);
  assert.ok(scaling[0] < -1e38 && scaling[6] > 1e38);
  const bounded = fitScaling(
    { ...data, input: { ...data.input, stages: [{ type: 'filter', options: { kind: 'minmax' } }] } },
    fit,
  );
  assert.deepEqual([bounded[0], bounded[6]], [Math.min(...first), Math.max(...first)]);
});

test("the schedules: PyTorch's one cycle, a plateau and exponential decay", () => {
  oneCycle.forEach(([factor, beta1], step) => {
    assertNear(Object.values(scheduled('one-cycle', [], step, oneCycle.length)), [factor, beta1], `step ${step}`, 1e-9);
  });
  for (const steps of [1, 2, 3, 4])
    for (const step of range(steps)) assert.ok(scheduled('one-cycle', [], step, steps).factor > 0);
  const flat = (epochs) => range(epochs).map(() => ({ loss: 0, validationLoss: 1 }));
  assertNear(
    [10, 11, 20, 21].map((epochs) => scheduled('plateau', flat(epochs), 0, 1).factor),
    [1, 0.1, 0.1, 0.01],
    'plateau',
    1e-9,
  );
  assert.equal(scheduled('exponential', flat(2), 0, 1).factor, 0.95 ** 2);
});

test('fine-tuning keeps the sizes, carries known gestures over, and leaves frozen layers alone', async () => {
  const from = await fitted(toyDataset({ size: 240 }), { ...small, width: 16, epochs: 12, dropout: 0.1 });
  const renamed = toyDataset({ size: 45, seed: 3, gestures: ['a', '__proto__', 'c'] });
  const changed = (model) =>
    Object.keys(from.tensors).filter((name) => `${model.tensors[name].data}` !== `${from.tensors[name].data}`);
  const tune = (freeze, data, more) =>
    fitted(data, { model: 'emg-gnn', epochs: 8, learningRate: 0.01, freeze, ...more }, { from });

  const hidden = await tune('hidden', renamed);
  assert.deepEqual(hidden.settings, from.settings);
  assert.deepEqual(changed(hidden), ['input.scaling', 'output.weights', 'output.bias']);
  const features = changed(await tune('features', renamed));
  assert.ok(features.includes('head.dense1.weights') && !features.some((name) => name.startsWith('sage')));
  const all = await tune('none', renamed);
  assert.ok(changed(all).includes('sage1.weights'));
  assert.ok((await accuracyOf(all, toyDataset({ seed: 4, gestures: renamed.gestures }))) > 0.7);

  const whole = toyDataset({ size: 30 });
  const fewer = await tune(
    'hidden',
    select(
      whole,
      range(30).filter((index) => whole.labels[index] > 0),
    ),
    { learningRate: 1e-9 },
  );
  assertNear(fewer.tensors['output.bias'].data, from.tensors['output.bias'].data.slice(1), 'carried bias');
  await assert.rejects(fitted(renamed, small, { from: { ...from, kind: 'lda' } }), { code: 'MISMATCH' });
});
