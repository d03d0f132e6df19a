const assert = require('node:assert/strict');
const path = require('node:path');
const { before, test } = require('node:test');
const { adaptModel } = require('../../../dist/src/adaptation/adapt');
const { mean } = require('../../../dist/src/base/arrays');
const { checkProblems } = require('../../../dist/src/calibration/verdict');
const { DatasetBuilder } = require('../../../dist/src/datasets/dataset-builder');
const { loadDataset, saveDataset } = require('../../../dist/src/datasets/dataset-file');
const { GuardedModel } = require('../../../dist/src/guards/guarded-model');
const { loadPredictor } = require('../../../dist/src/models/kinds');
const { loadModel, saveModel } = require('../../../dist/src/models/model-file');
const { Pipeline } = require('../../../dist/src/pipeline/pipeline');
const { floatsOf } = require('../../../dist/src/signal/signal');
const { refitModel } = require('../../../dist/src/training/refit');
const { temporaryFolder } = require('../../support/files');
const { calibratedModel, quietly, spoilt } = require('../../support/guards');
const { cuedBlocks, exertedBlocks } = require('../../support/proportional');

const STEPS = [
  { type: 'filter', options: { kind: 'highpass', cutoffHz: 20 } },
  { type: 'filter', options: { kind: 'notch', frequencyHz: 50, harmonics: 3 } },
  { type: 'window', options: { lengthMs: 400, stepMs: 50 } },
];
const EFFORTS = [
  {},
  { flex: 0.25 },
  { flex: 0.6 },
  { open: 0.6 },
  { extend: 0.6, open: 0.6 },
  { flex: 0.5, fist: 0.8 },
];
const SETTLING_WINDOWS = 8;
let data;
let model;

before(async () => {
  data = await new Pipeline(STEPS).dataset(cuedBlocks());
  model = await calibratedModel(data, { model: 'regression' });
});

/** For each of the efforts, what its windows gave once it had settled. */
async function guardedRun(own, blocks) {
  const guarded = new GuardedModel(own, await loadPredictor(own), (without) =>
    refitModel(own, without, quietly).then(loadPredictor),
  );
  const seen = [];
  for await (const window of new Pipeline(STEPS).windows(blocks)) {
    const request = { ...window, options: { checkElectrodes: true, strictness: 1 }, key: '', replay: true };
    const { regressed, findings } = await guarded.predict(floatsOf(window).slice(), request);
    if (!window.label) continue;
    seen[window.label] ??= [];
    seen[window.label].push({ ...regressed.outputs, ...findings });
  }
  return seen.map((windows) => windows.slice(SETTLING_WINDOWS));
}

function assertFollows(seen, within = 0.2) {
  for (const [place, { flex = 0, extend = 0, fist = 0, open = 0 }] of EFFORTS.entries()) {
    const [x, y] = ['x', 'y'].map((name) => mean(seen[place].map((window) => window[name])));
    assert.ok(Math.abs(x - extend + flex) < within && Math.abs(y - open + fist) < within, `${place}: ${x}, ${y}`);
    assert.ok(
      seen[place].every(({ unknown, withheld }) => !unknown && !withheld),
      String(place),
    );
  }
}

test('cued one direction at a time, a saved model follows weak efforts and two directions at once', async (t) => {
  const file = path.join(temporaryFolder(t), 'model.safetensors');
  await saveModel(file, model);
  assertFollows(await guardedRun(await loadModel(file), exertedBlocks(EFFORTS, 2)));
});

test('it goes on without a flat electrode', async () => {
  const seen = await guardedRun(model, spoilt(exertedBlocks(EFFORTS, 2), { channel: 2, fault: 'flat' }));
  assert.deepEqual(seen.at(-1).at(-1).badChannels, [2]);
  assertFollows(seen);
});

test('a movement that is no mixture of the directions is unknown', async () => {
  const [, strange] = await guardedRun(model, exertedBlocks([{}, { open: 0.8 }], 2, { unknownMovements: true }));
  assert.ok(strange.every(({ unknown }) => unknown));
});

test('adapting finds a turn of the band, and the outputs follow again', async () => {
  const turned = { turnDegrees: 45 };
  const round = ['flex', 'extend', 'fist', 'open'].flatMap((gesture) => [{}, { [gesture]: 0.9 }]);
  const signal = await new Pipeline(STEPS).dataset(exertedBlocks(round, 3, turned));
  const adapted = await adaptModel({ model, data: signal }, quietly);
  assert.equal(Math.abs(adapted.findings.turn), 1);
  // Each electrode keeps its own gain over another muscle, which a turn does not undo.
  assertFollows(await guardedRun(adapted.model, exertedBlocks(EFFORTS, 2, turned)), 0.3);
});

test('targets outlive saving and a redone repetition, and never mix with signal that has none', async (t) => {
  const file = path.join(temporaryFolder(t), 'collected.windows');
  await saveDataset(file, data);
  const builder = DatasetBuilder.continuing(await loadDataset(file));
  builder.discard({ repetition: 1 });
  const { targets, size } = builder.build();
  assert.deepEqual(targets, { names: ['x', 'y'], values: data.targets.values.slice(-2 * size) });
  for await (const window of new Pipeline(STEPS).windows(exertedBlocks([{}], 0.5))) {
    assert.throws(() => builder.add(window), /has no targets, unlike the windows collected so far/);
  }
});

test('one prompted output that does not follow its cue fails the check', () => {
  const result = {
    r2: 0.55,
    outputs: [
      { name: 'x', r2: 0.9 },
      { name: 'y', r2: 0.2 },
    ],
  };
  assert.match(checkProblems(result, { prompted: true }).join(), /^The output "y" has an R² of 0.200/);
  assert.deepEqual(checkProblems(result), []);
  assert.equal(checkProblems(result, { passMark: 0.6 }).length, 1);
});
