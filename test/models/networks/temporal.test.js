const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { range } = require('../../../dist/src/base/arrays');
const { startEngine, withStockKernels } = require('../../../dist/src/engine/backend');
const { graphOf } = require('../../../dist/src/signal/graph-edges');
const { loadInstance } = require('../../../dist/src/models/networks/instance');
const { traceOf } = require('../../../dist/src/models/networks/predictor');
const { newInstance } = require('../../../dist/src/models/networks/fit/learner');
const { Replica } = require('../../../dist/src/models/networks/fit/replica');
const { assertNear } = require('../../engine/support');
const cases = require('../../fixtures/networks/temporal.json');
const { accuracyOf, fitted, peerCase, toyDataset } = require('./support');

before(() => startEngine('wasm'));

const correlations = (channels) => ({ ...graphOf('correlation', channels, []), neighbours: 2 });

/** The generator of test/oracles/temporal_networks.py. */
function generated([shape, seed, centre, spread]) {
  let state = 1 + 7919 * seed * seed;
  const data = Float32Array.from({ length: tf.util.sizeFromShape(shape) }, () => {
    state = (state * 48271) % 2147483647;
    return centre + spread * ((2 * state) / 2147483647 - 1);
  });
  return { shape, data };
}

/** The tolerance counts from each gradient's own largest value, however small that is. */
function assertGradient(gradient, { every, values }, name) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const found = gradient.dataSync().filter((_, index) => index % every === 0);
  const scaled = (all) => all.map((value) => value / largest);
  assertNear(scaled(found), scaled(values), name);
}

async function assertMatchesPyTorch(kind, inForm) {
  const expected = cases[kind];
  const windows = generated(expected.windows);
  const tensors = Object.fromEntries(Object.entries(expected.tensors).map(([name, how]) => [name, generated(how)]));
  const indices = range(windows.shape[0]);
  const graph = correlations(windows.shape[3]);
  const { model, data } = peerCase(kind, { ...expected, windows, tensors, labels: indices }, { graph });
  const tensorsBefore = tf.memory().numTensors;
  const instance = await loadInstance(model);
  assert.equal(instance.weights.parameters, expected.parameters);
  inForm(() => {
    tf.tidy(() => assertNear(instance.logits(instance.scaledWindows(data, indices)).dataSync(), expected.logits, kind));
    const replica = new Replica(instance, data, instance.weights.learnt);
    const { loss } = replica.learn({ indices, position: 0, batchSize: indices.length, step: 0 });
    assertNear([loss / indices.length], [expected.loss], 'loss');
    for (const [name, gradient] of replica.gradients) assertGradient(gradient, expected.gradients[name], name);
    replica.dispose();
  });
  instance.dispose();
  assert.equal(tf.memory().numTensors, tensorsBefore, 'leaked tensors');
}

async function withNetwork(kind, { gestures = 3, ...shape }, options, use) {
  const data = toyDataset({ size: 1, gestures: range(gestures).map(String), ...shape });
  const instance = await newInstance(kind, data, { seed: 1, ...options });
  try {
    return use(instance);
  } finally {
    instance.dispose();
  }
}

const parametersOf = (kind, shape, options) => withNetwork(kind, shape, options, ({ weights }) => weights.parameters);

const SMALL = {
  'stgcn-gr': { width: 8, dropout: 0.1, learningRate: 0.01 },
  'pcs-emgnet': { width: 16, kernelSamples: 2, strideSamples: 2, learningRate: 0.01 },
  lstm: { width: 16, depth: 1, learningRate: 0.05 },
  resnet50: { width: 4, depth: 14, learningRate: 0.02 },
};

for (const [kind, small] of Object.entries(SMALL)) {
  test(`${kind} matches PyTorch in its tuned form`, () => assertMatchesPyTorch(kind, (work) => work()));
  test(`${kind} matches PyTorch in its plain form`, () => assertMatchesPyTorch(kind, withStockKernels));

  test(`${kind} learns gestures that it can tell on new windows`, async () => {
    const shape = { samples: 16, graph: correlations(6) };
    const model = await fitted(toyDataset({ size: 300, ...shape }), {
      model: kind,
      epochs: 6,
      batchSize: 30,
      ...small,
    });
    assert.ok((await accuracyOf(model, toyDataset({ seed: 2, ...shape }))) > 0.7);
  });

  test(`${kind} trains on one channel, and on a context at the shortest window`, async () => {
    for (const shape of [{ channels: 1 }, { channels: 3, samples: 1, context: 5, sampleRate: 200 }]) {
      const data = toyDataset({ size: 12, graph: correlations(shape.channels), ...shape });
      const { history } = await fitted(data, { model: kind, epochs: 1, ...small });
      assert.ok(Number.isFinite(history[0].loss));
    }
  });
}

test("PCS-EMGNet and its ablations have the paper's parameter counts", async () => {
  const ninaProDb5 = { channels: 16, samples: 50, sampleRate: 200, gestures: 53 };
  const bioPatRecDb1 = { channels: 4, samples: 500, sampleRate: 2000, gestures: 10 };
  assert.equal(await parametersOf('pcs-emgnet', ninaProDb5), 213_237);
  assert.equal(await parametersOf('pcs-emgnet', bioPatRecDb1), 197_066);
  const millions = async (options) => ((await parametersOf('pcs-emgnet', bioPatRecDb1, options)) / 1e6).toFixed(2);
  assert.equal(await millions({ partialBlock: false }), '0.19');
  assert.equal(await millions({ channelSelection: false }), '0.45');
});

test('both ablations of PCS-EMGNet learn', async () => {
  const options = { model: 'pcs-emgnet', epochs: 6, batchSize: 30, ...SMALL['pcs-emgnet'] };
  const model = await fitted(toyDataset({ size: 300 }), { ...options, partialBlock: false, channelSelection: false });
  assert.ok(!('partial.weights' in model.tensors));
  assert.ok((await accuracyOf(model, toyDataset({ seed: 2 }))) > 0.7);
});

test('ResNet50 has the 25,557,032 parameters of the ImageNet network', async () => {
  assert.equal(await parametersOf('resnet50', { context: 3, gestures: 1000 }), 25_557_032);
});

test('STGCN-GR learns on fixed edges too, and refuses windows without a graph', async () => {
  const options = { model: 'stgcn-gr', epochs: 6, batchSize: 30, ...SMALL['stgcn-gr'] };
  const model = await fitted(toyDataset({ size: 300 }), options);
  assert.ok((await accuracyOf(model, toyDataset({ seed: 2 }))) > 0.7);
  await assert.rejects(fitted(toyDataset({ graph: undefined }), options), { code: 'BAD_INPUT', message: /graph/ });
});

test('a window shorter than the kernel is refused, with the length that would do', async () => {
  await assert.rejects(parametersOf('stgcn-gr', { samples: 4, sampleRate: 200 }), {
    code: 'BAD_INPUT',
    message: /too short for STGCN-GR.*5 samples.*lengthMs to 25 /,
  });
  await assert.rejects(parametersOf('pcs-emgnet', { samples: 9, sampleRate: 2048 }), {
    code: 'BAD_INPUT',
    message: /too short for PCS-EMGNet.*10 samples.*lengthMs to 5 /,
  });
});

test('STGCN-GR, PCS-EMGNet and the LSTM predict without a stock kernel', async () => {
  for (const kind of ['stgcn-gr', 'pcs-emgnet', 'lstm']) {
    await withNetwork(kind, { samples: 50, graph: correlations(6) }, {}, (instance) => {
      const window = tf.zeros(instance.windowShape(1));
      const trace = traceOf(instance, window);
      assert.deepEqual(trace.stockKernels, []);
      trace.dispose();
      window.dispose();
    });
  }
});
