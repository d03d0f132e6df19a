// The main job in real Node-RED: recordings in, a trained EMG-GNN, and the same gestures out as from the command line.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { myographJson } = require('../../support/cli');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');
const { needsShared, sharedPath } = require('../../support/shared');

// With MYOGRAPH_FULL=1 it takes the whole sessions and the paper's network, which needs some minutes.
const full = Boolean(process.env.MYOGRAPH_FULL);
const session = (name) => sharedPath('data/flexemg', name, full ? '' : '001-001.mat');
const trainer = {
  epochs: 10,
  schedule: 'one-cycle',
  threads: 1,
  ...(full ? {} : { width: 24, depth: 2, learningRate: 0.01 }),
};

test('a flow trains on one session and classifies another exactly as the command line does', needsShared, async (t) => {
  const example = probedExample('emg-gnn');
  example.replay('training signal', session('001-Session1Train'));
  example.replay('live signal', session('001-Session1Test'));
  example.set('mains', { frequencyHz: 60 });
  example.set('emg-trainer', trainer);
  example.tap('emg-classifier', 'predictions', '[msg.payload.gesture, msg.payload.confidence]');
  example.tap('emg-classifier', 'summary', 'msg.payload', 1);
  const nodeRed = await startNodeRed(t, { flow: example.flow });
  const { predictions, summary, errors, stallMs } = await gather(
    nodeRed,
    (seen) => seen.summary || seen.errors.length,
    1_800_000,
  );
  assert.deepEqual(errors, []);

  const model = path.join(nodeRed.folder, 'command-line.safetensors');
  const settings = Object.entries(trainer).flatMap(([name, value]) => ['--set', `trainer.${name}=${value}`]);
  await myographJson([
    'train',
    'emg-gnn',
    session('001-Session1Train'),
    '--out',
    model,
    '--set',
    'mains.frequencyHz=60',
    ...settings,
  ]);
  const expected = await myographJson(['predict', model, session('001-Session1Test'), '--each']);
  // The last message is the replay's end.
  assert.deepEqual(
    predictions.slice(0, -1),
    expected.predictions.map(({ gesture, confidence }) => [gesture, confidence]),
  );
  assert.deepEqual([summary[0].accuracy, summary[0].dropped], [expected.accuracy, 0]);
  assert.ok(expected.accuracy > 0.5, `${expected.accuracy}, where chance is 0.2`);
  t.diagnostic(`${expected.windows} windows, accuracy ${expected.accuracy}, longest stall ${stallMs} ms`);
});
