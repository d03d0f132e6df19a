const assert = require('node:assert/strict');
const { test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { withStockKernels } = require('../../../dist/src/engine/backend');
const { emscripten } = require('../../../dist/src/engine/heap');
const { allocate } = require('../../../dist/src/engine/kernel');
const { softmax } = require('../../../dist/src/numeric/softmax');
const { windowOf } = require('../../../dist/src/datasets/dataset');
const { gridLayout } = require('../../../dist/src/graph/layouts');
const { neighbourEdges } = require('../../../dist/src/graph/spatial-edges');
const { loadInstance } = require('../../../dist/src/models/networks/instance');
const { graphOf } = require('../../../dist/src/signal/graph-edges');
const vectors = require('../../fixtures/networks/emg-gnn.json');
const { assertClose } = require('../../support/signals');
const { fitted, peerCase, predictorFor, toyDataset } = require('./support');

const { model, data } = peerCase('emg-gnn', vectors);

test('a prediction allocates nothing, and survives other models and a growing heap', async (t) => {
  const other = await predictorFor(model);
  const predictor = await predictorFor(model);
  const expected = [...predictor.predict(windowOf(data, 0))];
  other.dispose();
  tf.tidy(() => {
    for (let size = 1; size < 2 ** 12; size *= 2) tf.fill([size], Number.NaN);
    allocate([2 ** 25]);
  });
  const malloc = t.mock.method(emscripten(), '_malloc');
  assert.notDeepEqual([...predictor.predict(windowOf(data, 1))], expected);
  assert.deepEqual([...predictor.predict(windowOf(data, 0))], expected);
  assert.equal(predictor.embed(windowOf(data, 0)).length, model.settings.width);
  assert.equal(malloc.mock.callCount(), 0);
  assert.throws(() => predictor.predict(new Float32Array(3)), { code: 'MISMATCH' });
  predictor.dispose();
  assert.throws(() => predictor.predict(windowOf(data, 0)), { code: 'NO_MODEL' });
});

test('a model whose settings and tensors disagree is refused, with nothing left behind', async () => {
  (await predictorFor(model)).dispose();
  const tensors = tf.memory().numTensors;
  const withBias = (bias) => ({ tensors: { ...model.tensors, 'output.bias': { shape: [3], data: bias } } });
  for (const [damage, message] of [
    [{ settings: { ...model.settings, width: 4096 } }, /sage1.weights is \[10,7\]/],
    [{ settings: { ...model.settings, width: 1e9 } }, /width/],
    [{ settings: { ...model.settings, depth: 4 } }, /no tensor sage4/],
    [{ settings: { ...model.settings, depth: 2 } }, /no place for tensor sage3/],
    [{ settings: {} }, /width/],
    [{ gestures: ['a', 'b'] }, /output.weights/],
    [{ input: { ...model.input, graph: undefined } }, /fixed edges/],
    [withBias(Float32Array.of(0, Number.NaN, 0)), /not finite/],
    [withBias(new Float64Array(3)), /float32/],
  ]) {
    await assert.rejects(predictorFor({ ...model, ...damage }), { code: 'BAD_MODEL', message });
  }
  assert.equal(tf.memory().numTensors, tensors);
});

test('a network whose head is folded away still gives its embedding', async () => {
  const windows = toyDataset({ context: 2, size: 12 });
  const folded = await fitted(windows, { model: 'cnn-mstgcn', width: 4, denseWidth: 8, epochs: 1 });
  const predictor = await predictorFor(folded);
  const embedding = predictor.embed(windowOf(windows, 0));
  const [{ data: weights }, { data: bias }] = [folded.tensors['output.weights'], folded.tensors['output.bias']];
  const logits = bias.map((start, gesture) =>
    embedding.reduce((total, x, row) => total + x * weights[3 * row + gesture], start),
  );
  const expected = new Float32Array(3);
  softmax(logits, expected);
  assertClose(predictor.predict(windowOf(windows, 0)), expected, 1e-5);
  predictor.dispose();
});

const grid = gridLayout(6, 4);
const gridGraph = graphOf('grid', 24, neighbourEdges(grid, { diagonals: true }));

for (const [kind, shape] of [
  ['emg-gnn', { channels: 24, samples: 32, layout: grid, graph: gridGraph }],
  ['pcs-emgnet', { channels: 12, samples: 250 }],
]) {
  test(`${kind} at its full width predicts as its plain form does, whatever the signal`, async () => {
    const windows = toyDataset({ ...shape, size: 24 });
    const trained = await fitted(windows, { model: kind, epochs: 2, batchSize: 8 });
    const predictor = await predictorFor(trained);
    const instance = await loadInstance(trained);
    const plain = (window) =>
      withStockKernels(() =>
        tf.tidy(() =>
          tf.softmax(instance.logits(instance.scale(tf.tensor(window, instance.windowShape(1))))).dataSync(),
        ),
      );
    const usual = windowOf(windows, 1).slice();
    const oneLoudChannel = usual.map((value, index) => (index % shape.channels === 3 ? 1e3 * value : value));
    for (const window of [usual, oneLoudChannel, ...[0, 1e-30, 1e12].map((gain) => usual.map((x) => gain * x))]) {
      assertClose(predictor.predict(window), plain(window), 1e-3);
    }
    assert.ok(predictor.predict(usual.with(40, Number.NaN)).every(Number.isNaN));
    assertClose(predictor.predict(usual), plain(usual), 1e-3);
    predictor.dispose();
    instance.dispose();
  });
}
