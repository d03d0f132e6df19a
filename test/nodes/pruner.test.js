const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { edgeCount } = require('../../dist/src/signal/graph-edges');
const { loadModel } = require('../../dist/src/models/model-file');
const { readFlow } = require('../../dist/src/flow/flow-file');
const { trainersOf } = require('../../dist/src/flow/trainers');
const { labelledBlocks, WINDOW } = require('../support/datasets');
const { startFlow, until } = require('../support/flows');

test('the command line reads the pruned example as one recipe', () => {
  const [{ recipe }, ...others] = trainersOf(readFlow('emg-gnn-pruned'), {
    settings: ['trainer.epochs=3', 'pruner.keep=0.25'],
  });
  assert.deepEqual(
    [recipe.options.epochs, recipe.pruning.explained.epochs, recipe.pruning.options.keep, others],
    [3, 3, 0.25, []],
  );
});

test("a trainer, emg-graph and a channel filter take the pruner's files", async (t) => {
  const trainer = {
    type: 'emg-trainer',
    model: 'emg-gnn',
    width: 8,
    depth: 2,
    epochs: 1,
    check: false,
    wires: [['results']],
  };
  const flow = await startFlow(t, [
    { id: 'full', type: 'emg-model', path: 'full.safetensors' },
    { id: 'thin', type: 'emg-model', path: 'thin.safetensors' },
    { id: 'window', type: 'emg-window', ...WINDOW.options, wires: [['graph']] },
    { id: 'graph', type: 'emg-graph', kind: 'ring', wires: [['first', 'pruner', 'chooser', 'second', 'windows']] },
    { id: 'first', ...trainer, modelFile: 'full' },
    {
      id: 'pruner',
      type: 'emg-pruner',
      modelFile: 'full',
      file: 'edges.json',
      keep: 3,
      windows: 6,
      steps: 3,
      wires: [['results']],
    },
    {
      id: 'chooser',
      type: 'emg-pruner',
      task: 'electrodes',
      electrodes: 3,
      file: 'electrodes.json',
      wires: [['results']],
    },
    { id: 'second', ...trainer, modelFile: 'thin', graphFile: 'edges.json', onEnd: 'wait' },
    { id: 'saved', type: 'emg-graph', kind: 'pruned', file: 'edges.json', wires: [['classifier']] },
    { id: 'classifier', type: 'emg-classifier', modelFile: 'thin', wires: [['results']] },
    { id: 'keep', type: 'emg-filter', kind: 'channels', file: 'electrodes.json', wires: [['results']] },
  ]);
  const answer = async (id, payload) => {
    const before = flow.received.results.length;
    flow.send(id, payload);
    await until(() => flow.received.results.length > before || flow.errors().length > 0);
    assert.deepEqual(flow.errors(), []);
    return flow.payloads('results')[before];
  };
  const blocks = labelledBlocks({ channels: 6 });
  for (const block of blocks) flow.send('window', block);
  await answer('window', { kind: 'end' });
  assert.equal((await answer('pruner', 'prune')).edges.length, 3);
  await answer('second', 'train');
  assert.equal(edgeCount((await loadModel(path.join(flow.folder, 'thin.safetensors'))).input.graph), 3);
  assert.equal((await answer('saved', flow.payloads('windows')[0])).kind, 'prediction');
  assert.deepEqual((await answer('chooser', 'prune')).electrodes, [0, 1, 2]);
  assert.equal((await answer('keep', blocks[0])).channels, 3);
});
