const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { asWornNow, withSession } = require('../../dist/src/adaptation/sessions');
const { argMax, range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { indicesWhere, select, windowOf } = require('../../dist/src/datasets/dataset');
const { loadDataset, saveDataset } = require('../../dist/src/datasets/dataset-file');
const { onsetStretchesOf } = require('../../dist/src/datasets/onset-stretches');
const { inverted, rewire, wiringOf } = require('../../dist/src/datasets/wiring');
const { showsOnset, withOnsets } = require('../../dist/src/datasets/onsets');
const { stretchesOf } = require('../../dist/src/datasets/stretches');
const { holdOut } = require('../../dist/src/datasets/validation');
const { atVariedEffort } = require('../../dist/src/models/classical/effort');
const { loadPredictor } = require('../../dist/src/models/kinds');
const { keptMixture } = require('../../dist/src/models/kept-mixture');
const { withCalibration } = require('../../dist/src/models/kept-signal');
const { loadModel, saveModel } = require('../../dist/src/models/model-file');
const { refitModel } = require('../../dist/src/training/refit');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { trainModel } = require('../../dist/src/training/train');
const { quietly, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { blockOf } = require('../support/signals');

const PART = 500;

/** Each part is [label, the function that gives a sample's row], and lasts half a second. */
function collect(parts, steps = [WINDOW]) {
  const blocks = parts.map(([label, rowAt], place) =>
    blockOf(range(PART).map(rowAt), { label, firstSample: place * PART }),
  );
  return new Pipeline(steps).dataset(blocks);
}

const steady = (level) => () => [level];
const startingAt = (start) => (sample) => [sample < start ? 1 : 100 + sample];
const onsetsOf = ({ onsets }) => [...onsets.filter(Boolean)];
const REST = ['rest', steady(1)];
const FIST = ['fist', steady(400)];

test('an onset is cut from where the muscles start, and outlives a selection and a file', async (t) => {
  const data = await collect([REST, [undefined, startingAt(200)], FIST]);
  const file = path.join(temporaryFolder(t), 'windows');
  const fists = indicesWhere(data, (index) => data.gestures[data.labels[index]] === 'fist');
  await saveDataset(file, select(data, fists));
  const learnt = withOnsets(await loadDataset(file));
  assert.equal(learnt.size, fists.length);
  const signal = range(PART).flatMap(startingAt(200));
  assert.deepEqual([...windowOf(learnt, 0)], signal.slice(175, 225));
  const later = [...windowOf(learnt, 3)];
  assert.deepEqual(later, signal.slice(later[0] - 100, later[0] - 50));
  assert.deepEqual(windowOf(learnt, learnt.size - 1), new Float32Array(50).fill(400));
});

test('holds are learnt at other efforts too, but onsets only as they were', async () => {
  const data = withOnsets(await collect([REST, [undefined, startingAt(200)], FIST]));
  const signalOf = atVariedEffort({ data, windows: range(data.size) });
  const fists = indicesWhere(data, (index) => data.gestures[data.labels[index]] === 'fist');
  const changed = (rows) => rows.some((row) => signalOf(row)[49] !== windowOf(data, row)[49]);
  assert.deepEqual([changed(fists.slice(0, 4)), changed(fists.slice(-4))], [false, true]);
});

test('the end of another movement is never taken for an onset', async () => {
  const busy = [undefined, steady(400)];
  assert.deepEqual(onsetsOf(await collect([['open', steady(400)], busy, FIST])), []);
  assert.deepEqual(onsetsOf(await collect([REST, busy, busy, busy, busy, FIST])), []);
  assert.deepEqual(onsetsOf(await collect([FIST, [undefined, startingAt(200)], ['rest', steady(400)]])), []);
});

test('somebody who starts before the cue still gives an onset', async () => {
  assert.deepEqual(onsetsOf(await collect([REST, [undefined, steady(400)], FIST])), [PART + 25]);
});

test('windows that were filtered one by one give none', async () => {
  const steps = [WINDOW, { type: 'filter', options: { kind: 'highpass' } }];
  const swinging = (level) => (sample) => [level * (-1) ** sample];
  const parts = ['rest', undefined, 'fist'].map((label) => [label, swinging(label === 'rest' ? 1 : 100)]);
  assert.deepEqual(onsetsOf(await collect(parts, steps)), []);
});

/** A fist starts on other channels than it is held on. The last channel says nothing. */
async function unlikeStarts() {
  const random = new Random(1);
  const noise = (gains) => () => [...gains, 1].map((gain) => gain * random.normal());
  const [quiet, fistStarting] = [noise([1, 1, 1]), noise([1, 8, 4])];
  const round = [
    ...[
      ['rest', quiet],
      [undefined, fistStarting],
      ['fist', noise([12, 1, 1])],
      [undefined, quiet],
    ],
    ...[
      ['rest', quiet],
      [undefined, noise([1, 12, 1])],
      ['open', noise([1, 12, 1])],
      [undefined, quiet],
    ],
  ];
  const data = await collect(range(4).flatMap(() => round));
  const starting = Float32Array.from(range(50).flatMap(fistStarting));
  return {
    calibrated: async (learnOnsets) =>
      withCalibration(await trainModel(data, { options: { learnOnsets } }, quietly), data),
    nameOfStart: async (model, window = starting) =>
      model.gestures[argMax((await loadPredictor(model)).predict(window))],
    starting,
  };
}

test('with learnOnsets, a gesture that starts unlike its hold is known from its start', async () => {
  const { calibrated, nameOfStart } = await unlikeStarts();
  const plain = await calibrated(false);
  assert.notEqual(await nameOfStart(plain), 'fist');
  assert.equal(plain.kept.onsets, undefined);
  assert.equal(await nameOfStart(await calibrated(true)), 'fist');
});

test('onsets outlive the file, a refit without an electrode, a turn and a new session', async (t) => {
  const { calibrated, nameOfStart, starting } = await unlikeStarts();
  const file = path.join(temporaryFolder(t), 'model');
  await saveModel(file, await calibrated(true));
  const model = await loadModel(file);
  const { onsets: _, ...holdsAlone } = model.kept;
  assert.equal(await nameOfStart(await refitModel(model, [3], quietly)), 'fist');
  assert.notEqual(await nameOfStart(await refitModel({ ...model, kept: holdsAlone }, [3], quietly)), 'fist');

  const turn = wiringOf([1, 2, 3, 0]);
  const turned = asWornNow(model.kept, turn, 4);
  const kept = withSession(turned, { ...turned.calibration, badChannels: [] });
  const adapted = await refitModel({ ...model, kept }, [], quietly);
  assert.equal(await nameOfStart(adapted, rewire(starting, 4, inverted(turn))), 'fist');
});

test('kept onsets are the signal as it began, and stay within their room', async () => {
  const data = await collect([REST, [undefined, startingAt(200)], FIST]);
  const { stretches, values } = onsetStretchesOf(data, stretchesOf(data));
  assert.deepEqual(
    stretches.map(({ gesture, samples }) => [gesture, samples]),
    [['fist', 290]],
  );
  assert.deepEqual([...values], range(PART).flatMap(startingAt(200)).slice(175, 465));

  const wide = (level) => () => new Array(256).fill(level);
  const round = [['rest', wide(1)], ...[undefined, 'fist'].map((label) => [label, wide(400)])];
  const large = await collect(range(30).flatMap(() => round));
  const many = onsetStretchesOf(large, stretchesOf(large, Infinity));
  assert.equal(many.stretches.length, 27);
  assert.ok(many.values.length <= 2 ** 21);

  const some = stretchesOf(large);
  const repetitionsOf = ({ stretches }) =>
    stretches.filter(({ gesture }) => gesture === 'fist').map(({ repetition }) => repetition);
  const [held, begun] = [some, onsetStretchesOf(large, some)].map(repetitionsOf);
  assert.ok(held.length < 27);
  assert.deepEqual(
    begun,
    held.filter((repetition) => large.onsets.some((onset, at) => onset > 0 && large.repetitions[at] === repetition)),
  );
});

const mixtureOf = (data) =>
  keptMixture(
    withCalibration({ input: data.input, gestures: data.gestures, options: { learnOnsets: true } }, data),
    [],
    400,
  );

test('an onset that only one repetition has takes no more of a refit than of the first fit', async () => {
  const withoutOnset = [['open', steady(400)], FIST];
  const data = await collect([REST, [undefined, startingAt(200)], FIST, ...range(3).flatMap(() => withoutOnset)]);
  const [first, again] = [withOnsets(data), mixtureOf(data)].map(
    (learnt) => indicesWhere(learnt, (index) => showsOnset(learnt, index)).length,
  );
  assert.ok(first > 0 && Math.abs(again - first) <= 1, `${first} windows, then ${again}`);
});

test('with one repetition, a refit checks its confidence on the end of each hold', async () => {
  const random = new Random(1);
  const noise = (level) => () => [level * random.normal()];
  const contraction = (label) => [['rest', noise(1)], ...[undefined, label].map((own) => [own, noise(100)])];
  const mixture = mixtureOf(await collect(['fist', 'open'].flatMap(contraction)));
  const { fit, validation } = holdOut(mixture, 1 / 3, 0);
  for (const gesture of ['fist', 'open']) {
    const kindsIn = (side) =>
      new Set(
        side
          .filter((index) => mixture.gestures[mixture.labels[index]] === gesture)
          .map((index) => (showsOnset(mixture, index) ? 'onset' : 'hold')),
      );
    assert.deepEqual([kindsIn(fit), kindsIn(validation)], [new Set(['onset', 'hold']), new Set(['hold'])]);
  }
});
