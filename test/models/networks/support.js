// Small datasets for networks, and the comparison with the PyTorch peer's stored vectors.
const assert = require('node:assert/strict');
const tf = require('@tensorflow/tfjs-core');
const { range } = require('../../../dist/src/base/arrays');
const { Random } = require('../../../dist/src/base/random');
const { startEngine, withStockKernels } = require('../../../dist/src/engine/backend');
const { graphOf } = require('../../../dist/src/signal/graph-edges');
const { modelKind } = require('../../../dist/src/models/kinds');
const { loadInstance, SCALING } = require('../../../dist/src/models/networks/instance');
const { windowOf } = require('../../../dist/src/datasets/dataset');
const { syntheticDataset } = require('../../../dist/src/benchmark/bench-case');
const { Replica } = require('../../../dist/src/models/networks/fit/replica');
const { DataParallel } = require('../../../dist/src/models/networks/fit/data-parallel');
const { resolveTrainingOptions } = require('../../../dist/src/models/options');
const { assertNear } = require('../../engine/support');

const ringOf = (nodes) =>
  graphOf(
    'ring',
    nodes,
    range(nodes).flatMap((source) => [1, nodes - 1].map((by) => ({ source, target: (source + by) % nodes }))),
  );

function inputFor(shape) {
  const { channels = 6, samples = 12, context = 1 } = shape;
  return { sampleRate: 1000, unit: 'uV', stages: [], graph: ringOf(channels), ...shape, channels, samples, context };
}

/** Noise in which gesture g is louder on `g + 1` channels. `shape` overrides parts of the model's input. */
function toyDataset({ size = 90, gestures = ['a', 'b', 'c'], seed = 1, ...shape } = {}) {
  const input = inputFor(shape);
  const random = new Random(seed);
  const sample = (label, index) => 50 + 10 * random.normal() * (index % input.channels <= 2 * label - 1 ? 4 : 1);
  return syntheticDataset(input, gestures, size, sample);
}

/** Fits a network, and returns it as a model. */
async function fitted(data, given, context = {}) {
  const options = resolveTrainingOptions({ backend: 'wasm', ...given });
  const learner = await modelKind(options.model).learner();
  const result = await learner.fit(data, options, { threads: 1, progress() {}, warn() {}, ...context });
  return { ...result, kind: options.model, input: data.input, gestures: data.gestures, amplitudeRanges: [], options };
}

const predictorFor = async (model) => (await modelKind(model.kind).learner()).load(model);

async function accuracyOf(model, data) {
  const predictor = await predictorFor(model);
  const right = range(data.size).filter((index) => {
    const probabilities = predictor.predict(windowOf(data, index));
    return model.gestures[probabilities.indexOf(Math.max(...probabilities))] === data.gestures[data.labels[index]];
  });
  predictor.dispose();
  return right.length / data.size;
}

/** The model and the windows that test/oracles/network_vectors.py wrote. `extraInput` adds to the model's input. */
function peerCase(kind, { windows, labels, logits, tensors, settings, edges }, extraInput = {}) {
  const [size, context, samples, channels] = windows.shape;
  const input = inputFor({
    context,
    samples,
    channels,
    ...(edges && { graph: graphOf('edges', channels, edges) }),
    ...extraInput,
  });
  const gestures = range(logits.length / size).map(String);
  let next = 0;
  const data = {
    ...syntheticDataset(input, gestures, size, () => windows.data[next++]),
    labels: Int32Array.from(labels),
  };
  const unscaled = { shape: [4, channels], data: [-1e30, 1e30, 0, 1].flatMap((value) => Array(channels).fill(value)) };
  const stored = Object.entries({ ...tensors, [SCALING]: unscaled }).map(([name, { shape, data }]) => [
    name,
    { shape, data: Float32Array.from(data) },
  ]);
  return {
    data,
    model: { kind, input, gestures, settings, tensors: Object.fromEntries(stored), options: { backend: 'wasm' } },
  };
}

/** Logits, predictions, loss and gradients to 1e-4, in the tuned and the plain form, with no tensor left behind. */
async function assertMatchesPeer(kind, vectors, extraInput) {
  await startEngine('wasm');
  const before = tf.memory().numTensors;
  const { model, data } = peerCase(kind, vectors, extraInput);
  const batch = { indices: range(data.size), position: 0, batchSize: data.size, step: 0 };
  const assertLogits = (instance) =>
    assertNear(
      tf.tidy(() => instance.logits(instance.scaledWindows(data, batch.indices)).dataSync()),
      vectors.logits,
      'logits',
    );
  const assertLearnt = ({ loss }, gradients) => {
    assertNear([loss / data.size], [vectors.loss], 'loss');
    assert.deepEqual([...gradients.keys()].sort(), Object.keys(vectors.gradients).sort());
    for (const [name, gradient] of gradients) assertNear(gradient.dataSync(), vectors.gradients[name], name);
  };

  const tuned = await loadInstance(model);
  assert.equal(tuned.weights.parameters, vectors.parameters);
  assertLogits(tuned);
  tuned.network.microBatch = 2;
  const parallel = new DataParallel(tuned, data, tuned.weights.learnt, 1);
  assertLearnt(await parallel.learn(batch), parallel.gradients);
  await parallel.dispose();
  tuned.dispose();

  const plain = await loadInstance(model);
  plain.network.microBatch = data.size;
  withStockKernels(() => {
    assertLogits(plain);
    const replica = new Replica(plain, data, plain.weights.learnt);
    assertLearnt(replica.learn(batch), replica.gradients);
    replica.dispose();
  });
  plain.dispose();

  const predictor = await predictorFor(model);
  const count = model.gestures.length;
  for (const index of batch.indices) {
    const powers = vectors.logits.slice(index * count, (index + 1) * count).map(Math.exp);
    const total = powers.reduce((a, b) => a + b);
    assertNear(
      predictor.predict(windowOf(data, index)),
      powers.map((power) => power / total),
      'probabilities',
    );
  }
  predictor.dispose();
  assert.equal(tf.memory().numTensors, before, 'leaked tensors');
}

module.exports = { toyDataset, fitted, predictorFor, accuracyOf, peerCase, assertMatchesPeer };
