const assert = require('node:assert/strict');
const { test } = require('node:test');
const { range } = require('../../dist/src/base/arrays');
const { windowOf } = require('../../dist/src/datasets/dataset');
const { stretchesOf, windowsIn } = require('../../dist/src/datasets/stretches');
const { labelledDataset } = require('../support/datasets');

const window = (options) => ({ type: 'window', options: { lengthMs: 50, stepMs: 25, ...options } });
const rowsOf = (data) =>
  range(data.size).map((index) => `${data.labels[index]} ${data.repetitions[index]} ${windowOf(data, index)}`);

for (const [name, steps] of Object.entries({
  'overlapping windows': [window()],
  'windows with gaps between them': [window({ stepMs: 70 })],
  'windows with a context': [window({ context: 3 })],
  'windows that were filtered one by one': [window({ context: 2 }), { type: 'filter' }],
})) {
  test(`${name} come back from their stretches as they were`, async () => {
    const data = await labelledDataset({}, steps);
    assert.deepEqual(rowsOf(windowsIn([stretchesOf(data)], data.input, data.gestures)), rowsOf(data));
  });
}

test('past the limit, every contraction keeps its middle', async () => {
  const data = await labelledDataset({ samples: 2000 });
  const kept = stretchesOf(data, 9 * 700 * 4);
  assert.deepEqual(
    kept.stretches.map(({ samples }) => samples),
    Array(9).fill(700),
  );
  const all = rowsOf(data);
  const places = rowsOf(windowsIn([kept], data.input, data.gestures)).map((row) => all.indexOf(row));
  assert.equal(places[0], 26);
  assert.ok(places.every((place) => place >= 0));
});
