const assert = require('node:assert/strict');
const { test } = require('node:test');
const { readFlow } = require('../../../dist/src/flow/flow-file');
const { trainersOf } = require('../../../dist/src/flow/trainers');
const { chainInto } = require('../../../dist/src/flow/upstream');
const { myographJson } = require('../../support/cli');
const { needsShared, sharedPath } = require('../../support/shared');

for (const name of ['cnn-mstgcn', 'cnn-mstgcn-transfer']) {
  test(`every branch of ${name} prepares its windows alike`, () => {
    const flow = readFlow(name);
    const ends = flow.nodes.filter(({ type }) => type === 'emg-trainer' || type === 'emg-classifier');
    const [first, ...others] = ends.map((end) =>
      chainInto(flow, end)
        .stages.map(({ id, x, y, wires, ...options }) => options)
        .filter(({ type }) => type !== 'emg-onset'),
    );
    assert.deepEqual(
      first.map(({ type, kind }) => kind ?? type),
      ['highpass', 'notch', 'fir', 'emg-window', 'demean', 'outliers', 'rectify', 'rescale', 'distance'],
    );
    assert.ok(others.length > 0);
    for (const other of others) assert.deepEqual(other, first);
  });
}

test('the transfer example adapts with the options of its second trainer', () => {
  const [general, ...others] = trainersOf(readFlow('cnn-mstgcn-transfer'));
  assert.deepEqual(others, []);
  assert.equal(general.split, 'transfer:1');
  assert.equal(general.adaptation.options.validationFraction, 0);
});

test('the example learns from an armband at 200 Hz, on one second of each contraction', needsShared, async () => {
  const file = sharedPath('data/myo-armband/male11.csv');
  const quick = ['epochs=4', 'width=16', 'learningRate=0.003'].flatMap((each) => ['--set', `trainer.${each}`]);
  const { accuracy, folds } = await myographJson([
    'evaluate',
    'cnn-mstgcn',
    file,
    '--rate',
    '200',
    '--split',
    'repetitions:4',
    '--threads',
    '1',
    ...quick,
  ]);
  assert.equal(folds[0].testWindows, 7 * 15);
  assert.ok(accuracy > 0.6, `accuracy ${accuracy}`);
});
