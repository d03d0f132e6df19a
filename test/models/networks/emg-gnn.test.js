const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startEngine } = require('../../../dist/src/engine/backend');
const { loadInstance } = require('../../../dist/src/models/networks/instance');
const { benchDataset } = require('../../../dist/src/benchmark/bench-case');
const { networks } = require('../../../dist/src/models/networks/entries');
const { newInstance } = require('../../../dist/src/models/networks/fit/learner');
const { assertFormsAgree } = require('../../engine/support');
const vectors = require('../../fixtures/networks/emg-gnn.json');
const { accuracyOf, assertMatchesPeer, fitted, peerCase, toyDataset } = require('./support');

test('EMG-GNN matches the peer', () => assertMatchesPeer('emg-gnn', vectors));

test("EMG-GNN has 201,171 parameters on the paper's 884 edges", async () => {
  await startEngine('wasm');
  const data = benchDataset(networks['emg-gnn'].bench, 2);
  const instance = await newInstance('emg-gnn', data, { seed: 1 });
  assert.equal(data.input.graph.edges.length / 4, 884);
  assert.equal(instance.weights.parameters, 201_171);
  instance.dispose();
});

test('EMG-GNN gives gradients for edge weights and for its input', async () => {
  await startEngine('wasm');
  const instance = await loadInstance(peerCase('emg-gnn', vectors).model);
  assertFormsAgree(({ windows, edgeWeights }) => instance.logits(windows, { edgeWeights }), {
    windows: instance.windowShape(3),
    edgeWeights: [3, vectors.edges.length],
  });
  instance.dispose();
});

test('EMG-GNN learns gestures that it can tell on new windows', async () => {
  const model = await fitted(toyDataset({ size: 240 }), {
    model: 'emg-gnn',
    width: 16,
    depth: 2,
    epochs: 15,
    learningRate: 0.01,
    dropout: 0.1,
  });
  assert.ok((await accuracyOf(model, toyDataset({ seed: 2 }))) > 0.8);
});

test('EMG-GNN refuses windows without fixed edges', async () => {
  const { graph } = toyDataset().input;
  for (const other of [undefined, { ...graph, neighbours: 2 }]) {
    await assert.rejects(fitted(toyDataset({ graph: other }), { model: 'emg-gnn' }), {
      code: 'BAD_INPUT',
      message: /fixed edges/,
    });
  }
});
