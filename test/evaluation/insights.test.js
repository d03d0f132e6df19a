const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { argMax, range, sum } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { loadPredictor } = require('../../dist/src/models/kinds');
const { insightsOf } = require('../../dist/src/evaluation/insights/insights');
const { shapleyValues } = require('../../dist/src/evaluation/insights/shapley');
const { affinities } = require('../../dist/src/evaluation/insights/tsne');
const { trainModel } = require('../../dist/src/training/train');
const { noiseDataset } = require('../support/mixed-noise');
const { assertClose } = require('../support/signals');

test('exact Shapley values share an interaction equally and give an unused channel nothing', () => {
  const predict = ([a, b, c]) => Float32Array.of(a * b * c + 2 * a);
  const exchange = { predict, start: new Float32Array(4), end: Float32Array.of(1, 2, 3, 4), channels: 4 };
  assertClose(shapleyValues(exchange, new Random(1)).data, [4, 2, 2, 0], 1e-12);
});

test('sampled Shapley values tend to the exact ones', () => {
  const predict = ([a, b, c]) => Float32Array.of(a * b * c);
  const exchange = { predict, start: new Float32Array(9), end: new Float32Array(9).fill(1), channels: 9 };
  const random = new Random(1);
  const samples = range(600).map(() => shapleyValues(exchange, random).data);
  const means = range(4).map((channel) => sum(samples.map((values) => values[channel])) / samples.length);
  assertClose(means, [1 / 3, 1 / 3, 1 / 3, 0], 0.05);
});

test('Shapley values add up to the change in output', () => {
  const output = new Float32Array(1);
  const predict = (window) =>
    output.fill(Math.sin(sum(window.map((value, i) => value * window[(i * 7) % window.length]))));
  const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (channels, seed) => {
    const random = new Random(seed);
    const [start, end] = range(2).map(() => Float32Array.from(range(3 * channels), () => random.normal()));
    const total = sum(shapleyValues({ predict, start, end, channels }, random).data);
    assertClose([total], [predict(end)[0] - predict(start)[0]], 1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("t-SNE's affinities match scikit-learn", () => {
  const { rows, joint } = require('../fixtures/classical/tsne.json');
  assertClose(affinities({ rows: 12, columns: 3, data: Float64Array.from(rows.flat()) }, 4).data, joint.flat(), 1e-5);
});

for (const channels of [4, 7]) {
  test(`with ${channels} channels, gestures form clusters and rest on their loud channels`, async () => {
    const model = await trainModel(
      noiseDataset({ channels }),
      { options: { model: 'lda' } },
      { progress() {}, warn() {} },
    );
    const [predictor, data] = [await loadPredictor(model), noiseDataset({ channels, seed: 2, repetitions: 1 })];
    const { embedding, relevance, exact } = insightsOf(model, predictor, data, 1);
    assert.equal(exact, channels === 4);
    assert.deepEqual(
      relevance.map((row) => argMax(row.channels) % 4),
      [0, 1, 2],
    );
    assertClose(
      relevance.map(({ change }) => change),
      [1, 1, 1],
      0.1,
    );
    const nearestTo = (a) =>
      embedding[argMax(embedding.map((b) => (a === b ? -Infinity : -Math.hypot(a.x - b.x, a.y - b.y))))];
    assert.ok(embedding.filter((point) => nearestTo(point).gesture === point.gesture).length >= 33);
    const alone = insightsOf(model, { predict: predictor.predict }, noiseDataset({ channels, gestures: [0, 3] }), 1);
    assert.deepEqual([alone.embedding, alone.relevance], [[], []]);
  });
}
