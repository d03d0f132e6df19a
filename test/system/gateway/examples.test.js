// Every example that starts by itself trains and classifies as imported, but for fewer epochs and less signal.
const assert = require('node:assert/strict');
const { after, before, test } = require('node:test');
const { readFlow } = require('../../../dist/src/flow/flow-file');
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
