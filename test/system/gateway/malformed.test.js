// Every node gets a seeded stream of malformed messages, and must then handle a good one.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { Pipeline, saveModel } = require('../../../dist/src');
const { openWriter } = require('../../../dist/src/recordings/write/writer');
const { trainModel } = require('../../../dist/src/training/train');
const { needsSocat, startCable } = require('../../devices/cable');
const { labelledBlocks, labelledDataset, quietly, WINDOW } = require('../../support/datasets');
const { builtNodes } = require('../../support/examples');
const { temporaryFolder } = require('../../support/files');
const { startFlow, until } = require('../../support/flows');

const blocks = labelledBlocks({ stream: 'good' });
const windows = blocks.flatMap((block) => new Pipeline([WINDOW]).process(block));
const prediction = {
  kind: 'prediction',
  gesture: 'fist',
  confidence: 0.9,
  probabilities: [0.9, 0.1],
  gestures: ['fist', 'rest'],
  amplitude: 1,
  amplitudeRanges: [
    [0, 2],
    [0, 1],
  ],
  stream: 'good',
  firstSample: 0,
};

const junk = fc.oneof(
  fc.anything({
    withTypedArray: true,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    maxDepth: 2,
  }),
  fc.constantFrom(-1, 0, 1.5, 2 ** 40, Number.NaN, '', '__proto__', [[]], [[Number.NaN]], Buffer.alloc(3), {
    type: 'Buffer',
    data: [1],
  }),
);
const originals = [
  { ...blocks[0], stream: 'bad', layout: { kind: 'ring', rows: 1, columns: 4, cells: [0, 1, 2, 3] }, leadOff: [] },
  new Pipeline([{ type: 'graph' }]).process({ ...windows[0], stream: 'bad' })[0],
  prediction,
  { kind: 'notice', event: 'discard', repetition: 1, label: 'fist' },
  { kind: 'prompt', gesture: 'fist', state: 'running' },
];
const withOneBadField = fc
  .constantFrom(...originals)
  .chain((original) =>
    fc.tuple(fc.constantFrom(...Object.keys(original)), junk).map(([key, value]) => ({ ...original, [key]: value })),
  );
const message = fc.record(
  {
    payload: fc.oneof(junk, { arbitrary: withOneBadField, weight: 3 }, fc.constant([[1, 2]])),
    sampleRate: junk,
    label: junk,
    topic: junk,
    filename: junk,
  },
  { requiredKeys: ['payload'] },
);

const isGood = (kind) => (payload) => payload?.kind === kind && payload.stream !== 'bad';
const END = { kind: 'end' };

/** For each node: its options, the good messages, and how to tell that they were handled. */
const CASES = {
  'emg-simulator': { options: { speed: 'full', rows: 1, repetitions: 1 }, good: ['start'], sent: isGood('block') },
  'emg-recording': { options: { speed: 'full', path: 'good.csv' }, good: ['start'], sent: isGood('block') },
  'emg-filter': { good: blocks, sent: isGood('block') },
  'emg-onset': { good: [...blocks, END], sent: isGood('block') },
  'emg-window': { good: blocks, sent: isGood('window') },
  'emg-graph': { good: windows, sent: isGood('window') },
  'emg-cue': { good: blocks, sent: isGood('block') },
  'emg-recorder': { good: blocks, sent: isGood('block') },
  'emg-scope': { good: blocks, shown: (scope) => scope.view().picture },
  'emg-screen': {
    beside: [{ id: 'decision', type: 'emg-decision' }],
    good: ['stop'],
    shown: async (screen) => (await screen.state({})).stopped,
  },
  'emg-trainer': {
    options: { modelFile: 'model', model: 'lda', check: false },
    good: ['clear', ...windows, END],
    sent: isGood('trained'),
  },
  'emg-pruner': {
    options: { task: 'electrodes', electrodes: 2 },
    good: ['clear', ...windows, 'prune'],
    sent: isGood('pruned'),
  },
  'emg-classifier': { options: { modelFile: 'model' }, good: windows, sent: isGood('prediction') },
  'emg-control-test': {
    options: { repetitions: 1, rightPredictions: 1, restMs: 0 },
    good: [{ ...prediction, gesture: 'rest' }, 'motion', { ...prediction, gesture: 'rest' }, prediction],
    sent: isGood('test'),
  },
  'emg-decision': {
    options: { changesOnly: false },
    good: Array(9).fill(prediction),
    sent: ({ gesture }) => gesture === 'fist',
  },
};

/** Resolves once the node has taken in all of them. */
async function sendMalformed(flow) {
  for (const { payload, ...properties } of fc.sample(message, { seed: 7, numRuns: 400 }))
    flow.send('node', payload, properties);
  await until(() => flow.errors().length > 0);
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.deepEqual(
    flow.errors().filter((text) => !text.startsWith('MyographError')),
    [],
  );
}

test('there is a case for every node with an input', () => {
  assert.deepEqual(
    [...builtNodes.keys()].filter((type) => !(type in CASES)),
    ['emg-ads1198', 'emg-lsl-out', 'emg-model'],
  );
});

for (const [type, { options, beside = [], good, sent, shown }] of Object.entries(CASES)) {
  test(`${type} survives malformed messages`, async (t) => {
    const folder = fs.realpathSync(temporaryFolder(t));
    await saveModel(
      path.join(folder, 'lda'),
      await trainModel(await labelledDataset(), { options: { model: 'lda' } }, quietly),
    );
    const writer = await openWriter(path.join(folder, 'good.csv'));
    await writer.write(blocks[0]);
    await writer.close();
    const nodes = [
      { id: 'model', type: 'emg-model', path: 'lda' },
      ...beside,
      { id: 'node', type, ...options, wires: [['out']] },
    ];
    const flow = await startFlow(t, nodes, { folder });
    await sendMalformed(flow);
    const before = flow.received.out.length;
    for (const payload of good) flow.send('node', payload);
    if (sent)
      await until(() => flow.payloads('out').slice(before).some(sent), `${type}: ${flow.errors().slice(-2)}`, 20_000);
    else await until(() => shown(flow.node('node').behaviour));
    await flow.stop();
  });
}

test('emg-ads1198 survives malformed messages', needsSocat, async (t) => {
  const cable = await startCable(t);
  const flow = await startFlow(t, [
    { id: 'node', type: 'emg-ads1198', port: cable.port, protocol: 'text', channels: 4, rateHz: 250, wires: [['out']] },
  ]);
  await sendMalformed(flow);
  await until(() => cable.heard());
  await cable.write('1,2,3,4\r\n'.repeat(50));
  await until(() => flow.payloads('out').some(isGood('block')));
  await flow.stop();
});
