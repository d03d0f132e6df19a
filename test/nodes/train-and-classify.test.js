const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { labelledBlocks } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { startFlow, until } = require('../support/flows');
const { blockOf } = require('../support/signals');

const nodesWith = (trainer = {}) => [
  { id: 'model', type: 'emg-model', path: 'model.safetensors' },
  { id: 'learn', type: 'emg-window', lengthMs: 50, stepMs: 25, wires: [['graph']] },
  { id: 'graph', type: 'emg-graph', kind: 'ring', wires: [['trainer']] },
  {
    id: 'trainer',
    type: 'emg-trainer',
    model: 'lda',
    modelFile: 'model',
    check: false,
    wires: [['results'], ['progress']],
    ...trainer,
  },
  { id: 'live', type: 'emg-window', lengthMs: 50, stepMs: 50, wires: [['classifier']] },
  { id: 'filter', type: 'emg-filter', kind: 'rectify', wires: [['live']] },
  { id: 'classifier', type: 'emg-classifier', modelFile: 'model', wires: [['predictions'], ['summaries']] },
];

function play(flow, id, options) {
  for (const block of labelledBlocks(options)) flow.send(id, block, { topic: 'arm' });
  flow.send(id, { kind: 'end' });
}

/** Does something, and resolves with the next payload that a sink gets. */
async function next(flow, sink, act) {
  const before = flow.received[sink].length;
  act();
  await until(() => flow.received[sink].length > before, `${sink} (errors: ${flow.errors()})`);
  return flow.payloads(sink)[before];
}

const train = (flow, options) => next(flow, 'results', () => play(flow, 'learn', options));
const classify = (flow, options) => next(flow, 'summaries', () => play(flow, 'live', { seed: 2, ...options }));
const errorFrom = (flow, pattern) =>
  until(() => flow.errors().some((text) => pattern.test(text)), `an error like ${pattern}`);

test('a running classifier picks up each new model, and the replaced one when it is restored', async (t) => {
  const flow = await startFlow(t, nodesWith({ check: true }));
  assert.equal((await classify(flow)).windows, 0);
  await errorFrom(flow, /There is no model at .*model.safetensors. Train one/);

  const trained = await train(flow);
  assert.deepEqual([trained.kind, trained.windows, trained.result.testedOn], ['trained', 99, 'held-out repetitions']);
  const { windows, accuracy } = await classify(flow);
  assert.ok(windows === 54 && accuracy > 0.95, `${accuracy} on ${windows}`);
  assert.equal(flow.received.predictions.find(({ payload }) => payload.kind === 'prediction').topic, 'arm');

  await train(flow, { gestures: ['x', 'y'] });
  assert.deepEqual(Object.keys((await classify(flow, { gestures: ['x', 'y'] })).counts), ['x', 'y']);
  await next(flow, 'results', () => flow.send('trainer', 'restore'));
  assert.equal((await classify(flow)).accuracy, accuracy);
});

test('signal that does not fit, or a damaged model, is a catchable error, and the flow goes on', async (t) => {
  const flow = await startFlow(t, nodesWith());
  await train(flow);
  const faults = [
    ['live', labelledBlocks({ channels: 6 })[0], /6 channels, not 4/],
    ['live', labelledBlocks({ sampleRate: 2000 })[0], /2000 Hz, not 1000 Hz/],
    ['live', labelledBlocks({ unit: 'mV' })[0], /unit is mV, not uV/],
    ['filter', labelledBlocks()[0], /stage 1 is emg-filter \(rectify\), not emg-window/],
    ['live', blockOf([[1, Number.NaN, 1, 1]]), /channel 2 is NaN/],
    ['classifier', labelledBlocks()[0], /Wire emg-window/],
    ['trainer', 'trian', /one of the words train, /],
  ];
  for (const [id, payload, pattern] of faults) {
    flow.send(id, payload);
    await errorFrom(flow, pattern);
  }
  fs.writeFileSync(path.join(flow.folder, 'model.safetensors'), 'damaged');
  await errorFrom(flow, /Cannot use the model/);
  assert.ok((await classify(flow)).accuracy > 0.95);
});

test('collected windows outlive a redeploy, and a redone repetition is forgotten', async (t) => {
  const folder = temporaryFolder(t);
  const first = await startFlow(t, nodesWith({ onEnd: 'wait' }), { folder });
  for (const block of labelledBlocks()) first.send('learn', block);
  first.send('learn', { kind: 'notice', event: 'discard', subject: 'a', repetition: 3 });
  await until(() => first.node('trainer').behaviour.view().collected[2]?.windows === 22);
  await first.stop();

  const second = await startFlow(t, nodesWith(), { folder });
  const { kind, folds } = await next(second, 'results', () => second.send('trainer', 'evaluate'));
  assert.deepEqual([kind, folds.map(({ testWindows }) => testWindows)], ['evaluation', [33, 33]]);
  await second.stop();
});

test('a model re-centres on unlabelled signal, and fine-tunes on a new repetition', async (t) => {
  const flow = await startFlow(t, nodesWith({ model: 'connectivity' }));
  await train(flow);
  flow.send('trainer', 'recentre');
  assert.equal((await train(flow, { seed: 3, label: undefined })).kind, 'recentred');
  assert.ok((await classify(flow)).accuracy > 0.9);
  const tuned = await next(flow, 'results', () => flow.send('trainer', 'fine-tune'));
  assert.deepEqual([tuned.kind, flow.errors()], ['trained', []]);
});

test('adapting hears the windows that go to the classifier alone, which goes on predicting', async (t) => {
  const flow = await startFlow(t, nodesWith({ model: 'connectivity' }));
  await train(flow);
  flow.send('trainer', 'adapt');
  await until(() => flow.node('trainer').behaviour.view().adapting.gestures);
  const [adapted] = await Promise.all([
    next(flow, 'results', () => undefined),
    classify(flow, { seed: 3, label: undefined }),
  ]);
  assert.deepEqual([adapted.kind, adapted.turn, adapted.gesturesSeen.length, flow.errors()], ['adapted', 0, 3, []]);
  const predictions = flow.payloads('predictions').filter(({ kind }) => kind === 'prediction');
  assert.ok(predictions.length > 50 && predictions.every(({ withheld }) => !withheld));
});

test('training reports progress, refuses a second start, and ends on cancel with no model', async (t) => {
  const flow = await startFlow(t, nodesWith({ model: 'emg-gnn', width: 8, depth: 2, epochs: 10000, patience: 10000 }));
  play(flow, 'learn');
  const { epoch } = await until(() => flow.payloads('progress').find((update) => update.epoch));
  assert.ok(epoch.loss > 0);
  flow.send('trainer', 'train');
  await errorFrom(flow, /still at work/);
  flow.send('trainer', 'cancel');
  await until(() => flow.payloads('progress').at(-1).phase === 'cancelled');
  assert.deepEqual([flow.received.results, fs.existsSync(path.join(flow.folder, 'model.safetensors'))], [[], false]);
});
