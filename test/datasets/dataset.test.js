const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { floatsOf } = require('../../dist/src/signal/signal');
const { select, windowOf } = require('../../dist/src/datasets/dataset');
const { DatasetBuilder } = require('../../dist/src/datasets/dataset-builder');
const { loadDataset, saveDataset } = require('../../dist/src/datasets/dataset-file');
const { labelledBlocks, labelledDataset, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

function windowsOf(steps, options) {
  const pipeline = new Pipeline(steps);
  return labelledBlocks(options).flatMap((block) => pipeline.process(block));
}

const storedValues = ({ chunks }) => chunks.reduce((total, chunk) => total + chunk.length, 0);

test('every window reads back as it came, whatever its overlap, context or filter', () => {
  const shape = fc.record({
    lengthMs: fc.integer({ min: 5, max: 60 }),
    stepMs: fc.integer({ min: 5, max: 70 }),
    context: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.property(shape, fc.constantFrom('rectify', 'highpass', undefined), (options, kind) => {
    const steps = [{ type: 'window', options }, ...(kind ? [{ type: 'filter', options: { kind } }] : [])];
    const windows = windowsOf(steps, { repetitions: 1 }).filter(({ label }) => label !== undefined);
    const builder = new DatasetBuilder();
    for (const window of windows) builder.add(window);
    const data = builder.build();
    windows.forEach((window, index) => {
      assert.deepEqual(windowOf(data, index), floatsOf(window));
      assert.equal(data.gestures[data.labels[index]], window.label);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('overlapping windows keep their samples once', async () => {
  const data = await labelledDataset({}, [{ type: 'window', options: { lengthMs: 100, stepMs: 10, context: 3 } }]);
  assert.equal(storedValues(data), 9 * 300 * 4);
});

test('without repetition numbers, each run of a gesture is one', async () => {
  const data = await labelledDataset({ repetition: undefined });
  assert.deepEqual(data.repetitions, (await labelledDataset({})).repetitions);
  assert.equal(new Set(data.contractions).size, 9);
});

test('a selection drops the gestures that it lacks', async () => {
  const data = await labelledDataset();
  const rest = select(data, [data.size - 1]);
  assert.deepEqual([rest.gestures, [...rest.labels]], [['rest'], [0]]);
  assert.deepEqual(windowOf(rest, 0), windowOf(data, data.size - 1));
});

test('a discarded repetition goes, but not one that was sealed', () => {
  const builder = new DatasetBuilder();
  const add = () => windowsOf([WINDOW], { repetitions: 1 }).map((window) => builder.add(window));
  add();
  builder.seal();
  add();
  builder.discard({ subject: 'a', repetition: 1, label: 'open' });
  assert.deepEqual(
    builder.counts().map(({ windows }) => windows),
    [22, 11, 22],
  );
});

test('collecting stops at its limit, and at windows of another shape', () => {
  const [window] = windowsOf([WINDOW]);
  assert.throws(() => new DatasetBuilder(2 ** 20).add(window), /limit of 1 MB/);
  const builder = new DatasetBuilder();
  builder.add(window);
  assert.throws(() => builder.add(windowsOf([WINDOW], { channels: 5 })[0]), /5 channels, not 4/);
  assert.equal(builder.build().size, 1);
});

test('a dataset comes back from its file, and collecting goes on from it', async (t) => {
  const file = path.join(temporaryFolder(t), 'windows');
  const steps = [WINDOW, { type: 'graph' }];
  const data = await labelledDataset({}, steps);
  await saveDataset(file, data);
  const builder = DatasetBuilder.continuing(await loadDataset(file));
  assert.deepEqual(builder.build(), data);
  const [window] = windowsOf(steps, { seed: 2 });
  builder.add(window);
  assert.deepEqual(windowOf(builder.build(), data.size), floatsOf(window));
});
