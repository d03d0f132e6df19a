const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const fc = require('fast-check');
const { argMax, mean } = require('../../dist/src/base/arrays');
const { adviceOn } = require('../../dist/src/guards/advice');
const { GuardedModel } = require('../../dist/src/guards/guarded-model');
const { loadPredictor } = require('../../dist/src/models/kinds');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { floatsOf } = require('../../dist/src/signal/signal');
const { refitModel } = require('../../dist/src/training/refit');
const { calibratedModel, quietly, simulate, spoilt } = require('../support/guards');

const STEPS = [
  { type: 'filter', options: { kind: 'highpass', cutoffHz: 20 } },
  { type: 'filter', options: { kind: 'notch', frequencyHz: 50, harmonics: 3 } },
  { type: 'window', options: { lengthMs: 150, stepMs: 50 } },
];
const BOTH = { checkElectrodes: true, strictness: 1 };
const later = (options) => simulate({ session: 2, repetitions: 2, ...options });
const clean = later();
let model;
let guarded;
let streams = 0;

async function guard(own, refit = (without) => refitModel(own, without, quietly).then(loadPredictor)) {
  return new GuardedModel(own, await loadPredictor(own), refit);
}

/** The findings for each window, with its gesture, label and time. */
async function run(blocks, { by = guarded, options = BOTH, replay = true, each } = {}) {
  const key = String(streams++);
  const seen = [];
  for await (const window of new Pipeline(STEPS).windows(blocks)) {
    const values = floatsOf(window).slice();
    const { probabilities, findings } = await by.predict(values, { ...window, options, key, replay });
    const seconds = (window.firstSample + window.samples) / window.sampleRate;
    const gesture = model.gestures[argMax(probabilities)];
    seen.push({ ...findings, gesture, probabilities, label: window.label, seconds, values });
    await each?.(seen.at(-1));
  }
  return seen;
}

const shareOf = (seen, holds) => mean(seen.map((one) => Number(Boolean(holds(one)))));
const moving = (seen) => seen.filter(({ label }) => label && label !== 'rest');
const isRight = ({ gesture, label, unknown, withheld }) => gesture === label && !unknown && !withheld;

before(async () => {
  model = await calibratedModel(await new Pipeline(STEPS).dataset(simulate()));
  guarded = await guard(model);
});

test('clean signal raises no alarm, at other efforts too', async () => {
  for (const effort of [0.6, 1, 1.5]) {
    const seen = await run(later({ effort }));
    assert.equal(seen.filter(({ badChannels, moved, withheld }) => badChannels || moved || withheld).length, 0);
    assert.ok(shareOf(moving(seen), isRight) > 0.9, `effort ${effort}: ${shareOf(moving(seen), isRight)}`);
  }
});

for (const [fault, named, size] of [
  ['flat', 'flat'],
  ['rails', 'flat'],
  ['noise', 'noise', 3],
  ['hum', 'hum', 2],
]) {
  test(`an electrode with the fault "${fault}" is left out, and comes back`, async () => {
    const seen = await run(spoilt(clean, { channel: 2, fault, size, from: 0.2, to: 0.6 }));
    const [from, to] = [0.2, 0.6].map((share) => share * seen.at(-1).seconds);
    const first = seen.find(({ badChannels }) => badChannels);
    assert.ok(first.seconds > from && first.seconds < from + 1.5, `${first.seconds} after ${from}`);
    assert.equal(first.withheld, 'refitting');
    const during = seen.filter(({ seconds }) => seconds > from + 2 && seconds < to);
    for (const { badElectrodes } of during) assert.deepEqual(badElectrodes, [{ channel: 2, fault: named }]);
    assert.ok(shareOf(moving(during), isRight) > 0.9);
    assert.equal(seen.at(-1).badChannels, undefined);
  });
}

test('live windows are withheld until the refit is ready, and for good if it fails', async () => {
  const flat = spoilt(clean, { channel: 5, fault: 'flat' }).slice(0, 250);
  const refitted = await loadPredictor(await refitModel(model, [5], quietly));
  let finish;
  const slow = await guard(model, () => new Promise((resolve) => (finish = resolve)));
  const each = ({ seconds }) => seconds >= 3 && finish(refitted);
  const seen = await run(flat, { by: slow, replay: false, each });
  assert.equal(
    shareOf(
      seen.filter(({ seconds }) => seconds > 1 && seconds < 3),
      ({ withheld }) => withheld,
    ),
    1,
  );
  assert.deepEqual([seen.at(-1).withheld, seen.at(-1).badChannels], [undefined, [5]]);

  const failing = await guard(model, () => Promise.reject(new Error('out of memory')));
  assert.equal((await run(flat, { by: failing })).at(-1).withheld, 'bad-electrodes');
});

test('a flagged electrode is left out at once, but a moment of clipping is not', async () => {
  const flagged = clean.slice(0, 200).map((block, at) => ({
    ...block,
    ...(at >= 150 && { leadOff: [6] }),
    ...(at >= 50 && at < 60 && { clipped: [1] }),
  }));
  const first = (await run(flagged)).find(({ badChannels }) => badChannels);
  assert.deepEqual(first.badElectrodes, [{ channel: 6, fault: 'leadOff' }]);
  assert.ok(first.seconds <= 3.05);
});

test('nothing is commanded while the cable is out, and all channels come back with it', async () => {
  const out = [0, 1, 2, 3, 4, 5, 6, 7].reduce(
    (blocks, channel) => spoilt(blocks, { channel, fault: 'flat', from: 0.1, to: 0.4 }),
    clean,
  );
  const seen = await run(out);
  const at = (share) => seen[Math.floor(share * (seen.length - 1))];
  assert.equal(at(0.38).withheld, 'bad-electrodes');
  assert.deepEqual([at(0.7).withheld, at(0.7).badChannels], [undefined, undefined]);
});

test('a network gets the channel filled in, without a pause', async () => {
  const network = new GuardedModel({ ...model, kind: 'emg-gnn' }, await loadPredictor(model), assert.fail);
  const seen = await run(spoilt(clean, { channel: 3, fault: 'flat' }), { by: network });
  assert.equal(seen.filter(({ withheld }) => withheld === 'refitting').length, 0);
  const levelOf = ({ values }) => mean(values.filter((_, at) => at % 8 === 3).map(Math.abs));
  const ratio = mean(moving(seen).map(levelOf)) / mean(moving(await run(clean)).map(levelOf));
  assert.ok(ratio > 0.6 && ratio < 1.6, String(ratio));
});

test('unknown movements are rejected, as strictly as asked', async () => {
  const strange = later({ unknownMovements: true });
  const commanded = async (strictness) => {
    const seen = await run(strange, { options: { checkElectrodes: true, strictness } });
    return shareOf(moving(seen), ({ gesture, unknown }) => gesture !== 'rest' && !unknown);
  };
  assert.ok((await commanded(0)) > 0.5);
  assert.ok((await commanded(1)) < 0.15);
});

test('a turned band is noticed, and the notice goes when it is turned back', async () => {
  const turned = later({ turnDegrees: 45 });
  const end = turned.at(-1).firstSample + turned.at(-1).samples;
  const seen = await run([...turned, ...clean.map((block) => ({ ...block, firstSample: block.firstSample + end }))]);
  assert.ok(seen.some(({ withheld }) => withheld === 'moved'));
  assert.equal(seen.at(-1).moved, undefined);
});

test('a turned band is noticed even if the model takes every contraction for rest, but rest alone is no sign', async () => {
  const resting = { predict: () => model.gestures.map((gesture) => Number(gesture === 'rest')) };
  const by = new GuardedModel(model, resting, assert.fail);
  const options = { checkElectrodes: false, strictness: 1 };
  assert.ok((await run(later({ turnDegrees: 90 }), { by, options })).at(-1).moved);
  assert.ok(!(await run(later({ effort: 0 }), { by, options })).some(({ moved }) => moved));
});

test('a model without its calibration goes safe on a plain fault, and says what it lacks', async () => {
  const { kept: _, ...released } = model;
  const by = await guard(released, assert.fail);
  assert.equal((await run(clean, { by })).filter(({ withheld, unknown }) => withheld || unknown).length, 0);
  const last = (await run(spoilt(clean, { channel: 0, fault: 'flat' }), { by })).at(-1);
  assert.equal(last.withheld, 'bad-electrodes');
  assert.match(adviceOn(last, { keepsCalibration: false }, BOTH).join(), /Channel 1 is flat.*Calibrate again/);
});

test('any small calibration gives guards that answer any window', async () => {
  const shape = fc.record({
    columns: fc.integer({ min: 1, max: 5 }),
    repetitions: fc.integer({ min: 1, max: 2 }),
    gestureMs: fc.constantFrom(150, 600),
    gestures: fc.constantFrom('fist', 'fist, open'),
  });
  const answers = async (options, fault) => {
    const blocks = simulate({ ...options, restMs: 400 });
    const by = await guard(await calibratedModel(await new Pipeline(STEPS).dataset(blocks)));
    for (const { values } of await run(spoilt(blocks, { channel: 0, fault }), { by })) {
      assert.ok(values.every(Number.isFinite));
    }
  };
  await fc.assert(fc.asyncProperty(shape, fc.constantFrom('flat', 'noise'), answers), { seed: 1, numRuns: 12 });
});

test("the guards find the same in a model's traces as on their own, and no answer from a bad electrode is used", async () => {
  const grid = { rows: 3, columns: 7 };
  const own = await calibratedModel(await new Pipeline(STEPS).dataset(simulate(grid)));
  const [lending, plain] = [await loadPredictor(own), await loadPredictor(own)];
  const refit = (without) => refitModel(own, without, quietly).then(loadPredictor);
  const blocks = spoilt(later(grid), { channel: 9, fault: 'flat', from: 0.3, to: 0.5 });
  const seenBy = async (predictor) => run(blocks, { by: new GuardedModel(own, predictor, refit) });
  const seen = await seenBy(lending);
  assert.ok(lending.traces());
  assert.ok(seen.some(({ badChannels }) => badChannels?.includes(9)));
  assert.equal(seen.at(-1).badChannels, undefined);
  assert.deepEqual(seen, await seenBy({ ...plain, traces: undefined }));
});
