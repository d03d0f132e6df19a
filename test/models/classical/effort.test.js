const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Pipeline } = require('../../../dist/src');
const { withCalibration } = require('../../../dist/src/models/kept-signal');
const { refitModel } = require('../../../dist/src/training/refit');
const { trainModel } = require('../../../dist/src/training/train');
const { labelledBlocks, quietly } = require('../../support/datasets');

/** The name of the last gesture decides whether it is rest, and changes nothing else. */
async function weightsOf(lastGesture, repetitions) {
  const blocks = labelledBlocks({ gestures: ['fist', 'open', lastGesture], repetitions });
  const data = await new Pipeline([{ type: 'window', options: { lengthMs: 50, stepMs: 25 } }]).dataset(blocks);
  return (await trainModel(data, { options: { model: 'connectivity' } }, quietly)).tensors['output.weights'];
}

test('connectivity learns from weaker and stronger copies, but not of a single repetition', async () => {
  assert.notDeepEqual(await weightsOf('rest', 2), await weightsOf('wave', 2));
  assert.deepEqual(await weightsOf('rest', 1), await weightsOf('wave', 1));
});

test('a model of several people gets no copies when it has met its wearer either', async () => {
  const refitted = async (lastGesture, subjects) => {
    const blocks = labelledBlocks({ gestures: ['fist', 'open', lastGesture], subjects });
    const data = await new Pipeline([{ type: 'window', options: { lengthMs: 50, stepMs: 25 } }]).dataset(blocks);
    const model = withCalibration(await trainModel(data, { options: {} }, quietly), data);
    const { calibration } = model.kept;
    const kept = { calibration, sessions: [{ ...calibration, badChannels: [] }] };
    return (await refitModel({ ...model, kept }, [], quietly)).tensors['output.weights'];
  };
  assert.notDeepEqual(await refitted('rest', ['a']), await refitted('wave', ['a']));
  assert.deepEqual(await refitted('rest', ['a', 'b']), await refitted('wave', ['a', 'b']));
});
