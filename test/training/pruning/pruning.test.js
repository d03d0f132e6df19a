const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { range } = require('../../../dist/src/base/arrays');
const { parseOptions } = require('../../../dist/src/base/options');
const { Random } = require('../../../dist/src/base/random');
const { startEngine } = require('../../../dist/src/engine/backend');
const { edgeCount } = require('../../../dist/src/signal/graph-edges');
const { loadInstance } = require('../../../dist/src/models/networks/instance');
const { reportPruning } = require('../../../dist/src/report/pruning');
const { evaluate } = require('../../../dist/src/tasks/evaluate');
const { Explanation } = require('../../../dist/src/training/pruning/gnn-explainer');
const { pruningSchema } = require('../../../dist/src/training/pruning/options');
const { prune } = require('../../../dist/src/tasks/prune');
const { validationOf, windowsToExplain } = require('../../../dist/src/training/pruning/ranking');
const { trainModel } = require('../../../dist/src/training/train');
const { peerCase } = require('../../models/networks/support');
const { Pipeline } = require('../../../dist/src/pipeline/pipeline');
const { inlineRunner, labelledDataset, quietly, WINDOW } = require('../../support/datasets');
const { temporaryFolder } = require('../../support/files');
const { assertClose, blockOf } = require('../../support/signals');

const small = {
  model: 'emg-gnn',
  width: 16,
  depth: 2,
  dropout: 0,
  epochs: 2,
  schedule: 'one-cycle',
  learningRate: 0.02,
};
const quick = { windows: 12, steps: 5 };
const pruned = (options, plan) => prune({ options: parseOptions(pruningSchema, options), ...plan }, inlineRunner);
const ringData = (options) => labelledDataset(options, [WINDOW, { type: 'graph', options: { kind: 'ring' } }]);

/** Two gestures of `rowOf(gesture, random)` in windows of 8 samples. */
function datasetOf(rowOf, steps = []) {
  const random = new Random(1);
  const blocks = range(10).map((index) =>
    blockOf(
      range(640).map(() => rowOf(index % 2, random)),
      { label: `<g${index % 2}>`, firstSample: 640 * index },
    ),
  );
  return new Pipeline([{ type: 'window', options: { lengthMs: 8, stepMs: 8 } }, ...steps]).dataset(blocks);
}

test("the masks' gradients and fitted values match PyTorch", async () => {
  const expected = require('../../fixtures/networks/gnn-explainer.json');
  const { model, data } = peerCase('emg-gnn', require('../../fixtures/networks/emg-gnn.json'));
  await startEngine('wasm');
  const instance = await loadInstance(model);
  const tensors = tf.memory().numTensors;
  const explanation = new Explanation(instance, data, range(data.size));
  const logits = {
    edges: Float32Array.from(expected.logits.edges),
    features: Float32Array.from(expected.logits.features),
  };
  const { edges, features } = explanation.gradients(logits);
  assert.deepEqual(explanation.classes, expected.classes);
  assertClose(edges, expected.gradients.edges, 1e-6, 'edges');
  assertClose(features, expected.gradients.features, 1e-6, 'features');
  assertClose(
    explanation.fit(edgeCount(model.input.graph), { steps: 20, learningRate: 0.01, start: 'even' }),
    expected.fitted,
    1e-4,
  );
  assert.equal(tf.memory().numTensors, tensors);
  instance.dispose();
});

test('edges that alone carry the class rank at the top', async (t) => {
  // Every channel looks the same in both gestures. Only whether 0 and 1, and 4 and 5, agree or oppose tells them apart.
  const row = (gesture, random) => {
    const values = range(8).map(() => random.normal());
    for (const first of [0, 4]) values[first + 1] = gesture ? values[first] : -values[first];
    return values;
  };
  const data = await datasetOf(row, [{ type: 'graph', options: { kind: 'ring' } }]);
  const model = await trainModel(data, { options: { ...small, width: 32, epochs: 15 } }, quietly);
  assert.ok(model.history.at(-1).validationAccuracy > 0.9);
  const pruning = await pruned({ keep: 4, windows: 128 }, { model, data });
  assert.deepEqual(pruning.edges.map(({ source, target }) => `${source}>${target}`).sort(), [
    '0>1',
    '1>0',
    '4>5',
    '5>4',
  ]);

  const [page] = await reportPruning(path.join(temporaryFolder(t), 'report.html'), pruning);
  const html = fs.readFileSync(page, 'utf8');
  assert.equal(html.match(/<svg/g).length, 4);
  assert.ok(!html.includes('<g0>'));
});

test('the sample is balanced, from validation windows, and differs with the seed', async () => {
  const data = await ringData({ repetitions: 5 });
  const model = { options: { validationFraction: 0.2, seed: 1 } };
  const [first, second] = [1, 2].map((seed) => windowsToExplain(model, data, { windows: 12, seed }));
  assert.deepEqual(first.map((index) => data.labels[index]).sort(), [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2]);
  assert.ok(first.every((index) => validationOf(model, data).includes(index)));
  assert.notDeepEqual(first.toSorted(), second.toSorted());
});

test('a sweep retrains each size beside a random graph, and chooses on validation windows', async () => {
  const data = await ringData();
  const model = await trainModel(data, { options: small }, quietly);
  const { sweep, edges } = await pruned(
    { task: 'sweep', ...quick },
    { model, data, test: await ringData({ seed: 2 }) },
  );
  const ranked = sweep.rows.filter(({ choice }) => choice === 'ranked');
  assert.deepEqual([ranked.map((row) => row.edges), sweep.rows.length], [[8, 6, 5, 4, 3, 2, 1], 13]);
  const chosen = ranked.find((row) => row.edges === edges.length);
  assert.equal(chosen.validation.accuracy, Math.max(...ranked.map(({ validation }) => validation.accuracy)));
  assert.ok(sweep.rows.every((row) => row.test.predictMs > 0));
});

test('a recipe with pruning gives a model on the kept edges, which can be tested and adapted', async () => {
  const data = await ringData({ subjects: ['a', 'b'] });
  const recipe = { options: small, pruning: { explained: small, options: parseOptions(pruningSchema, quick) } };
  assert.equal(edgeCount((await trainModel(data, recipe, quietly)).input.graph), 4);
  const { folds } = await evaluate({ name: '', recipe, data, test: 'transfer:2' }, inlineRunner);
  assert.deepEqual(
    folds.map(({ testWindows }) => testWindows),
    [33, 33],
  );
});

test('a model without fixed edges, or too many edges to keep, is refused', async () => {
  const data = await ringData();
  const lda = await trainModel(data, { options: { model: 'lda' } }, quietly);
  await assert.rejects(pruned({}, { model: lda, data }), /lda model passes no messages along fixed edges/);
  await assert.rejects(pruned({ keep: 9 }, { model: { ...lda, kind: 'emg-gnn' }, data }), /Cannot keep 9 of 8 edges/);
});

test('electrode selection takes a weaker new electrode before the twin of a chosen one', async () => {
  const data = await datasetOf((gesture, random) => {
    const strong = (gesture ? 2 : 1) * random.normal();
    return [random.normal(), strong, 0, strong * 0.9, (gesture ? 1.7 : 1) * random.normal()];
  });
  const { electrodes, electrodeRanking } = await pruned({ task: 'electrodes', electrodes: 2 }, { data });
  assert.ok(['1,4', '3,4'].includes(electrodes.join()), electrodes.join());
  assert.equal(electrodeRanking.length, 5);
});
