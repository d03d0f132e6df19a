const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const { startEngine } = require('../../../dist/src/engine/backend');
const { graphOf } = require('../../../dist/src/signal/graph-edges');
const { networks } = require('../../../dist/src/models/networks/entries');
const { traceOf } = require('../../../dist/src/models/networks/predictor');
const { benchDataset } = require('../../../dist/src/benchmark/bench-case');
const { newInstance } = require('../../../dist/src/models/networks/fit/learner');
const { Replica } = require('../../../dist/src/models/networks/fit/replica');
const { assertFormsAgree } = require('../../engine/support');
const vectors = require('../../fixtures/networks/cnn-mstgcn.json');
const { accuracyOf, assertMatchesPeer, fitted, toyDataset } = require('./support');

const model = 'cnn-mstgcn';
const small = { seed: 1, width: 7, denseWidth: 5 };

before(() => startEngine('wasm'));

test('CNN-MSTGCN matches the peer, graph loss included', () => assertMatchesPeer(model, vectors));

test("CNN-MSTGCN has the peer's 5,341,704 parameters, and predicts on our kernels alone", async () => {
  const instance = await newInstance(model, benchDataset(networks[model].bench, 1), { seed: 1 });
  assert.equal(instance.weights.parameters, 5_341_704);
  const window = tf.zeros(instance.windowShape(1));
  const trace = traceOf(instance, window);
  assert.deepEqual(trace.stockKernels, []);
  for (const each of [trace, window, instance]) each.dispose();
});

const ablations = {
  nothing: [],
  cnn: ['cnn'],
  'distance-graph': ['distance'],
  'functional-graph': ['functional'],
  'temporal-attention': ['temporal'],
  'spatial-attention': ['spatial'],
  attention: ['temporal', 'spatial'],
};

for (const [without, absent] of Object.entries(ablations)) {
  test(`CNN-MSTGCN without ${without} drops those weights and trains all others`, async () => {
    const data = toyDataset({ size: 4, context: 3 });
    const instance = await newInstance(model, data, { ...small, without });
    const { learnt } = instance.weights;
    const parts = ['cnn', 'temporal', 'spatial', 'functional', 'distance', 'head', 'output'];
    assert.deepEqual(
      new Set(learnt.map((name) => name.split('.')[0])),
      new Set(parts.filter((part) => !absent.includes(part))),
    );
    const replica = new Replica(instance, data, learnt);
    replica.learn({ indices: [0, 1, 2, 3], position: 0, batchSize: 4, step: 0 });
    for (const [name, gradient] of replica.gradients)
      assert.ok(
        gradient.dataSync().some((slope) => Math.abs(slope) > 0),
        name,
      );
    replica.dispose();
    assertFormsAgree(
      ({ windows }) => instance.logits(windows),
      { windows: instance.windowShape(2) },
      { tolerance: 1e-3 },
    );
    instance.dispose();
  });
}

test('CNN-MSTGCN takes any channels, samples, context, kernel and terms', async () => {
  const lone = graphOf('distance', 1, [{ source: 0, target: 0 }]);
  const cases = [
    [{ channels: 1, samples: 1, context: 1, graph: lone }, {}],
    [
      { channels: 5, samples: 3, context: 2, graph: graphOf('edges', 5, [{ source: 0, target: 1 }]) },
      { contextKernel: 7 },
    ],
    [
      { channels: 19, samples: 21, context: 9 },
      { contextKernel: 2, chebyshevTerms: 5 },
    ],
    [
      { channels: 4, samples: 9, context: 4 },
      { contextKernel: 1, chebyshevTerms: 2 },
    ],
  ];
  for (const [shape, options] of cases) {
    const instance = await newInstance(model, toyDataset({ size: 2, ...shape }), { ...small, ...options });
    assertFormsAgree(
      ({ windows }) => instance.logits(windows),
      { windows: instance.windowShape(3) },
      { tolerance: 1e-3 },
    );
    instance.dispose();
  }
});

test('CNN-MSTGCN learns gestures that it can tell on new windows', async () => {
  const shape = { context: 3, samples: 4 };
  const options = { model, width: 16, denseWidth: 8, epochs: 12, learningRate: 0.01, dropout: 0.1 };
  const trained = await fitted(toyDataset({ size: 300, ...shape }), options);
  assert.ok((await accuracyOf(trained, toyDataset({ seed: 2, ...shape }))) > 0.8);
});

test('CNN-MSTGCN refuses windows without fixed edges', async () => {
  const { graph } = toyDataset().input;
  for (const other of [undefined, { ...graph, neighbours: 2 }, graphOf('edges', 9, [{ source: 8, target: 0 }])]) {
    await assert.rejects(fitted(toyDataset({ graph: other }), { model }), {
      code: 'BAD_INPUT',
      message: /kind distance/,
    });
  }
});
