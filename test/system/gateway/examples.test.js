// Every example that starts by itself trains and classifies as imported, but for fewer epochs and less signal.
const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const { readFlow } = require('../../../dist/src/flow/flow-file');
const { liveBranchOf } = require('../../../dist/src/flow/live-branch');
const { trainersOf } = require('../../../dist/src/flow/trainers');
const { examples } = require('../../support/examples');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample, readProbe } = require('../../support/probe');

const PAPERS = ['emg-gnn', 'emg-gnn-pruned', 'stgcn-gr', 'cnn-mstgcn', 'pcs-emgnet', 'connectivity', 'lda'];

let nodeRed;
before(async () => {
  nodeRed = await startNodeRed(null);
});
after(() => nodeRed.stop());

for (const name of [...PAPERS, 'cnn-mstgcn-transfer']) {
  test(`${name} goes from the simulator to live gestures`, async () => {
    const example = probedExample(name);
    example.set('emg-simulator', { rows: 2, columns: 4, repetitions: 2, subjects: 1, gestures: 'fist, open' });
    example.set('emg-trainer', { epochs: 1, insights: false, passMark: 0 });
    example.set('emg-pruner', { windows: 8, steps: 3 });
    example.tap('emg-classifier', name, 'msg.payload.gesture');
    await nodeRed.deploy(example.flow);
    const seen = await gather(nodeRed, (tapped) => tapped[name] || tapped.errors.length);
    assert.deepEqual(seen.errors, []);
    assert.match(seen[name][0], /^(fist|open|rest)$/);
    await readProbe(nodeRed);
  });
}

test('an example trains on its first deploy only, and never on its live signal', async (t) => {
  const example = probedExample('pcs-emgnet');
  example.set('emg-simulator', { columns: 4, repetitions: 2, gestures: 'fist, open' });
  example.set('emg-trainer', { epochs: 1, width: 8, passMark: 0 });
  example.tap('emg-classifier', 'gestures', 'msg.payload.gesture');
  example.tap('training signal', 'played', '1');
  example.tap('by topic', 'collected', 'msg.payload.replay ?? true');
  const fresh = await startNodeRed(t, { flow: example.flow });
  const first = await gather(fresh, (tapped) => tapped.gestures?.length > 5 || tapped.errors.length);
  assert.deepEqual([first.errors, [...new Set(first.collected)]], [[], [true]]);

  example.tap('emg-classifier', 'again', 'msg.payload.gesture');
  await fresh.deploy(example.flow);
  const second = await gather(fresh, (tapped) => tapped.again?.length > 5 || tapped.errors.length);
  assert.deepEqual([second.errors, second.played, second.collected], [[], undefined, undefined]);
});

test('the command line follows the topic: only training signal passes the onset', () => {
  const hasOnset = ({ steps }) => steps.some(({ type }) => type === 'onset');
  for (const flow of ['cnn-mstgcn', 'cnn-mstgcn-transfer'].map((name) => readFlow(name))) {
    const [[training], live] = [trainersOf(flow), liveBranchOf(flow)];
    assert.deepEqual([hasOnset(training), hasOnset(live), training.steps.length - live.steps.length], [true, false, 1]);
  }
});

test('the fixed option names work in every example that the command line names', () => {
  assert.deepEqual(
    PAPERS.filter((name) => !examples.some((example) => example.name === name)),
    [],
  );
  for (const name of PAPERS) {
    const mains = name === 'pcs-emgnet' ? [] : ['mains.frequencyHz=60'];
    const settings = ['window.lengthMs=150', 'window.stepMs=30', 'trainer.epochs=2', ...mains];
    const [{ steps, recipe }] = trainersOf(readFlow(name), { settings });
    const { lengthMs, stepMs } = steps.find(({ type }) => type === 'window').options;
    assert.deepEqual([lengthMs, stepMs, recipe.options.epochs], [150, 30, 2], name);
  }
});

test('"finish" ends a long training, and its best epoch goes live', async () => {
  const example = probedExample('emg-gnn');
  example.set('emg-model', { path: 'models/finished-early.safetensors' });
  example.set('emg-simulator', { rows: 2, columns: 2, repetitions: 2, gestures: 'fist, open' });
  example.set('emg-trainer', { epochs: 100_000, patience: 0, width: 8, depth: 1, passMark: 0 });
  example.tap('emg-trainer', 'epochs', 'msg.payload.epoch?.epoch ?? 0', 1);
  example.tap('emg-trainer', 'result', '[msg.payload.kind, msg.payload.history.length]');
  await nodeRed.deploy(example.flow);
  await gather(nodeRed, (tapped) => tapped.epochs?.some((epoch) => epoch >= 2));
  await nodeRed.request(`inject/${example.all('stop and keep')[0].id}`, { body: {} });
  const { result, errors } = await gather(nodeRed, (tapped) => tapped.result || tapped.errors.length);
  assert.deepEqual([errors, result[0][0]], [[], 'trained']);
  assert.ok(result[0][1] >= 2 && result[0][1] < 100_000);
});
