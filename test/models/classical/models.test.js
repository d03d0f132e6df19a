const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { mean, range, sum } = require('../../../dist/src/base/arrays');
const { loadPredictor } = require('../../../dist/src/models/kinds');
const { classicalKinds } = require('../../../dist/src/models/classical/kinds');
const { loadModel, saveModel } = require('../../../dist/src/models/model-file');
const { windowOf } = require('../../../dist/src/datasets/dataset');
const { balancedSample } = require('../../../dist/src/datasets/sampling');
const { scoreModel } = require('../../../dist/src/evaluation/test-model');
const { scoreFold } = require('../../../dist/src/evaluation/metrics');
const { recentreModel, trainModel } = require('../../../dist/src/training/train');
const { temporaryFolder } = require('../../support/files');
const { datasetOf, noiseDataset, noiseWindows } = require('../../support/mixed-noise');
const { assertClose } = require('../../support/signals');

function train(model, data, { from, warnings = [] } = {}) {
  return trainModel(
    data,
    { options: { model } },
    { threads: 1, from, progress() {}, warn: (text) => warnings.push(text) },
  );
}

async function score(model, data) {
  const [fold] = await scoreModel(model, data, {});
  return { accuracy: scoreFold(fold).accuracy, confidence: mean(fold.confidence) };
}

async function assertAccurate(model, data, least = 0.95) {
  const { accuracy } = await score(model, data);
  assert.ok(accuracy >= least, `accuracy ${accuracy}`);
}

const [training, testing] = [1, 2].map((seed) => noiseDataset({ seed }));

for (const kind of Object.keys(classicalKinds)) {
  test(`${kind} learns, repeats itself, and survives its file`, async (t) => {
    const model = await train(kind, training);
    assert.deepEqual((await train(kind, training)).tensors, model.tensors);
    const file = path.join(temporaryFolder(t), 'model.safetensors');
    await saveModel(file, model);
    await assertAccurate(await loadModel(file), testing);
    assertClose([sum((await loadPredictor(model)).predict(windowOf(testing, 0)))], [1], 1e-5);
  });

  test(`${kind} copes with flat and duplicated channels, tiny units, silence and a window a gesture`, async () => {
    const distort = (row) => [...row, 0, 7, row[0]].map((value) => value * 1e-6);
    const model = await train(kind, noiseDataset({ distort }));
    await assertAccurate(model, noiseDataset({ distort, seed: 2 }));
    assertClose([sum((await loadPredictor(model)).predict(new Float32Array(40 * 7)))], [1], 1e-5);
    const tiny = await loadPredictor(await train(kind, noiseDataset({ repetitions: 1, windows: 1 })));
    assertClose([sum(tiny.predict(windowOf(testing, 0)))], [1], 1e-5);
  });

  test(`${kind} refuses a model whose tensors do not fit`, async () => {
    const model = await train(kind, training);
    const needed = Object.keys(model.tensors).filter((name) => !/^(means|scatter)/.test(name));
    for (const name of needed) {
      const { shape, data } = model.tensors[name];
      for (const tensor of [undefined, { shape, data: data.map(() => (data instanceof Int32Array ? -1 : NaN)) }]) {
        await assert.rejects(loadPredictor({ ...model, tensors: { ...model.tensors, [name]: tensor } }), {
          code: 'BAD_MODEL',
        });
      }
    }
    await assert.rejects(loadPredictor({ ...model, input: { ...model.input, channels: 1e6 } }), { code: 'BAD_MODEL' });
  });
}

test('a forest that would loop is refused', async () => {
  const model = await train('forest', training);
  model.tensors['nodes.children'].data[1] = 1;
  await assert.rejects(loadPredictor(model), /forest is missing or wrong/);
});

for (const kind of ['connectivity', 'lda', 'svm']) {
  test(`${kind}'s confidence matches its accuracy on a hard task`, async () => {
    const hard = { channels: 8, loudness: 1.12, windows: 60 };
    const { accuracy, confidence } = await score(
      await train(kind, noiseDataset(hard)),
      noiseDataset({ ...hard, seed: 2 }),
    );
    assert.ok(accuracy < 0.85 && Math.abs(confidence - accuracy) < 0.1, `${confidence} against ${accuracy}`);
  });
}

test('one repetition, and a model to start from that a baseline cannot use, are both said', async () => {
  const warnings = [];
  await train('lda', noiseDataset({ repetitions: 1 }), { from: await train('lda', training), warnings });
  assert.match(warnings.join(), /new signal alone.*one repetition/);
});

test('connectivity works with more channels than samples, and bounds its edges', async () => {
  const wide = { channels: 140, samples: 30, repetitions: 2, windows: 3 };
  const model = await train('connectivity', noiseDataset(wide));
  assert.equal(model.tensors.edges.data.length, 8256);
  await assertAccurate(model, noiseDataset({ ...wide, seed: 2 }));
});

test('connectivity refuses signal that is all flat', async () => {
  await assert.rejects(train('connectivity', noiseDataset({ distort: (row) => row.map(() => 3) })), /flat/);
});

const withGains = (gains) => (row) => row.map((value, channel) => value * gains[channel]);
const stranger = { distort: withGains([20, 1, 0.2, 1]), subject: 'new' };
const people = datasetOf(
  range(3).flatMap((seed) => noiseWindows({ seed, subject: `s${seed}`, distort: withGains([1, 1 + seed / 4, 1, 2]) })),
);

test('re-centring adapts to a new user without their labels', async () => {
  const own = noiseDataset({ ...stranger, seed: 7, repetitions: 1 });
  const later = noiseDataset({ ...stranger, seed: 8 });
  for (const data of [training, people]) {
    const model = await train('connectivity', data);
    assert.ok((await score(model, later)).accuracy < 0.6);
    const recentred = await recentreModel(model, { ...own, labels: own.labels.map(() => 0), gestures: ['unknown'] });
    await assertAccurate(recentred, later);
    assert.deepEqual((await recentreModel(recentred, own)).tensors, recentred.tensors);
  }
});

test('an update beats its few windows alone, and takes on new gestures', async () => {
  const from = await train('connectivity', people);
  const few = noiseDataset({ ...stranger, seed: 7, repetitions: 1, windows: 2, loudness: 1.6 });
  const later = noiseDataset({ ...stranger, seed: 8, loudness: 1.6 });
  const [updated, alone] = [await train('connectivity', few, { from }), await train('connectivity', few)];
  assert.ok((await score(updated, later)).accuracy > (await score(alone, later)).accuracy);

  const warnings = [];
  const changed = { ...stranger, gestures: [1, 2, 3] };
  const extended = await train('connectivity', noiseDataset(changed), { from: updated, warnings });
  assert.match(warnings.join(), /leaves out.*g0/);
  await assertAccurate(extended, noiseDataset({ ...changed, seed: 9 }));
});

test('a balanced sample keeps a rare gesture whole and fills its limit', () => {
  const data = datasetOf([...noiseWindows({ gestures: [0, 1] }), ...noiseWindows({ gestures: [2], windows: 1 })]);
  const labels = balancedSample(data, 23).map((index) => data.labels[index]);
  assert.deepEqual(
    range(3).map((label) => labels.filter((own) => own === label).length),
    [10, 10, 3],
  );
});
