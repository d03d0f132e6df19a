const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { DataFolder, Pipeline } = require('../../dist/src');
const { CalibrationFolder } = require('../../dist/src/calibration/calibration');
const { Collection } = require('../../dist/src/calibration/collection');
const { labelledBlocks, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { startFlow, until } = require('../support/flows');

function windowsOf(blocks) {
  const pipeline = new Pipeline([WINDOW]);
  return blocks.flatMap((block) => pipeline.process(block));
}

function collectionIn(root) {
  const context = { folder: new DataFolder(root), notify: assert.fail };
  const [folder, cues] = [path.join(root, 'own'), new CalibrationFolder(path.join(root, 'cues'))];
  return new Collection({
    folder,
    cues,
    earlier: 'replace',
    routes: () => [],
    context,
    onChange() {},
    onFault: assert.fail,
  });
}

test('a new node waits for a save that has outlasted the old one, and goes on with the same play', async (t) => {
  const root = temporaryFolder(t);
  const windows = windowsOf(labelledBlocks({ play: 'one' }));
  const old = collectionIn(root);
  for (const window of windows.slice(0, 50)) await old.add(window);
  const closing = old.close();
  await new Promise(setImmediate);
  const next = collectionIn(root);
  for (const window of windows.slice(50)) await next.add(window);
  const { data, warnings } = await next.trainingData();
  assert.equal(data.size, 99);
  assert.match(warnings.join(), /deployed while the signal played/);
  await Promise.all([closing, next.close()]);
});

test('a label of a recording that is shorter than the window is named, and rest is needed', async (t) => {
  const collection = collectionIn(temporaryFolder(t));
  const [fist, open] = labelledBlocks();
  const brief = (label, firstSample) => ({ ...labelledBlocks({ samples: 20 })[0], label, firstSample });
  const blocks = [fist, brief('rest', 300), brief('pinch', 320), { ...open, firstSample: 340 }];
  for (const window of windowsOf(blocks)) await collection.add(window);
  const { problems, warnings } = await collection.trainingData();
  assert.match(problems.join(), /^"rest" was in the signal/);
  assert.match(warnings.join(), /^"pinch" was in the signal/);
  await collection.close();
});

test('a cue that cannot save a take goes back to it and waits', async (t) => {
  const cue = { gestures: 'a, b', restMs: 0, holdMs: 300, transitionMs: 0 };
  const flow = await startFlow(t, [{ id: 'cue', type: 'emg-cue', ...cue, wires: [[], ['prompts']] }]);
  flow.send('cue', 'start');
  await until(() => flow.received.prompts.length > 0);
  const cues = path.join(flow.folder, 'state/calibrations');
  const obstacle = path.join(cues, fs.readdirSync(cues)[0], '2.take');
  fs.mkdirSync(obstacle);
  const blocks = labelledBlocks();
  for (const block of blocks.slice(0, 3)) flow.send('cue', block);
  const { next, repetition, reason } = await until(() =>
    flow.payloads('prompts').find(({ state }) => state === 'paused'),
  );
  assert.deepEqual([next, repetition, reason], ['b', 1, 'A take could not be saved.']);
  assert.match(flow.errors()[0], /Cannot write .*2.take/);

  fs.rmdirSync(obstacle);
  for (const payload of ['resume', ...blocks.slice(3, 8)]) flow.send('cue', payload);
  await until(() => flow.payloads('prompts').at(-1).state === 'done');
  await flow.stop();
  assert.equal((await new CalibrationFolder(cues).read(fs.readdirSync(cues)[0])).takes.length, 6);
});
