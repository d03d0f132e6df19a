const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { Pipeline, loadModel, parseOptions, saveModel, simulatorSource } = require('../../dist/src');
const { adaptModel } = require('../../dist/src/adaptation/adapt');
const { examineSignal } = require('../../dist/src/adaptation/examine');
const { Matcher } = require('../../dist/src/adaptation/matching');
const { placementsOf } = require('../../dist/src/adaptation/placements');
const { recentreOnGestures } = require('../../dist/src/adaptation/recentre');
const { straysAmong } = require('../../dist/src/adaptation/strays');
const { mean, range } = require('../../dist/src/base/arrays');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { Random } = require('../../dist/src/base/random');
const { indicesWhere, select } = require('../../dist/src/datasets/dataset');
const { rewiredDataset, wiringOf } = require('../../dist/src/datasets/wiring');
const { scoreModel } = require('../../dist/src/evaluation/test-model');
const { gridLayout } = require('../../dist/src/graph/layouts');
const { withCalibration } = require('../../dist/src/models/kept-signal');
const { readRecordings, recordingSource } = require('../../dist/src/pipeline/sources/recording');
const { trainModel } = require('../../dist/src/training/train');
const { blocksOf } = require('../recordings/reading');
const { labelledBlocks, quietly } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { calibratedModel, spoilt } = require('../support/guards');
const { needsShared, sharedPath } = require('../support/shared');

const STEPS = [
  { type: 'filter', options: { kind: 'highpass' } },
  { type: 'filter', options: { kind: 'notch' } },
  { type: 'window', options: { lengthMs: 200, stepMs: 100 } },
  { type: 'graph' },
];
const ARMBAND = { rows: 1, columns: 8, sampleRate: 400, repetitions: 2, restMs: 1500, speed: 'full' };

function simulated({ rectified, ...options }) {
  const blocks = simulatorSource.blocks(parseOptions(simulatorSource.schema, { ...ARMBAND, ...options }));
  return new Pipeline(
    rectified ? STEPS.toSpliced(2, 0, { type: 'filter', options: { kind: 'rectify' } }) : STEPS,
  ).dataset(blocks);
}

const unlabelled = (data) => ({
  ...data,
  gestures: [''],
  labels: data.labels.map(() => 0),
  contractions: data.labels.map(() => 1),
});
const only = (data, gestures) =>
  select(
    data,
    indicesWhere(data, (index) => gestures.includes(data.gestures[data.labels[index]])),
  );
const adapted = (model, data) => adaptModel({ model, data: unlabelled(data) }, quietly);

async function calibrated(options = { model: 'connectivity' }, rectified = false) {
  const data = await simulated({ repetitions: 3, rectified });
  return withCalibration(await trainModel(data, { options }, quietly), data);
}

async function accuracyOf(model, data) {
  const [{ truth, predicted }] = await scoreModel(model, data, {});
  return mean(truth.map((label, index) => label === predicted[index]));
}

/** Adapts on one recording with the trouble, and tests on another. */
async function coping(model, trouble) {
  const result = await adapted(model, await simulated({ ...trouble, seed: 2 }));
  const later = await simulated({ ...trouble, seed: 3 });
  return { ...result, before: await accuracyOf(model, later), after: await accuracyOf(result.model, later) };
}

const good = calibrated();

for (const options of [
  { model: 'connectivity' },
  { model: 'lda' },
  { model: 'lstm', epochs: 12, width: 16, depth: 1, dropout: 0, learningRate: 0.02 },
]) {
  test(`${options.model} follows a turned armband, and comes back from its file`, async (t) => {
    // A network this small cannot learn amplitudes from raw signal.
    const rectified = 'epochs' in options;
    const { model, findings, before, after } = await coping(await calibrated(options, rectified), {
      turnDegrees: 90,
      rectified,
    });
    assert.equal(Math.abs(findings.turn), 2);
    assert.match(findings.text, /turned by 2 electrodes.*all 5 gestures/);
    assert.ok(before < 0.7 && after > 0.85, `${before} became ${after}`);
    const file = path.join(temporaryFolder(t), 'model.safetensors');
    await saveModel(file, model);
    assert.deepEqual(await loadModel(file), model);
  });
}

test('half a spacing is learnt, though no order fits it', async () => {
  const { after } = await coping(await good, { turnDegrees: 22.5 });
  assert.ok(after > 0.9, String(after));
});

test('reversed leads are named once, and undone', async () => {
  const trouble = { reversedChannels: '3', turnDegrees: 45 };
  const { model, findings, after } = await coping(await good, trouble);
  assert.deepEqual(findings.reversedChannels, [2]);
  assert.ok(after > 0.9, String(after));
  const again = await coping(model, trouble);
  assert.deepEqual([again.findings.turn, again.findings.reversedChannels], [0, []]);
});

for (const fault of ['flat', 'noise']) {
  test(`a channel with the fault ${fault} is left out until it works again`, async () => {
    const { model, findings, after } = await coping(await good, { badChannels: '5', fault, turnDegrees: 45 });
    assert.deepEqual(findings.badChannels, [4]);
    assert.ok(after > 0.9, String(after));
    const mended = await coping(model, { turnDegrees: 45 });
    assert.deepEqual([mended.findings.badChannels, mended.model.wiring], [[], undefined]);
  });
}

test('a burst that is no gesture is left out, and takes no name', async () => {
  const [data, random] = [await simulated({ seed: 2 }), new Random(1)];
  const values = data.chunks[0].slice();
  const peak = values.reduce((most, value) => Math.max(most, value));
  // For 1.5 s, every channel carries the same loud noise.
  for (let sample = 2000; sample < 2600; sample++) values.fill(peak * random.normal(), 8 * sample, 8 * (sample + 1));
  const { model, findings } = await adapted(await good, { ...data, chunks: [values] });
  assert.ok(Math.abs(findings.straySeconds - 1.5) < 0.5, findings.text);
  assert.match(findings.text, /same order.*none of the gestures.*all 5 gestures/);
  assert.ok((await accuracyOf(model, await simulated({ seed: 3 }))) > 0.9);
});

const matrixOf = (rows) => ({ rows: rows.length, columns: 3, data: Float64Array.from(rows.flat()) });

test('a hold far from its gesture is a stray, unless it is quiet, as rest over new noise is', () => {
  const means = range(4).map((label) => [3 * label, 0, 0]);
  const holds = means.map(([place], label) => [place, 20, label === 0 ? 10 : 0]);
  const strays = (levels) => straysAmong(matrixOf(holds), matrixOf(means), range(4), levels);
  assert.deepEqual([strays([3, 2, 2, 2]), strays([0, 2, 2, 2])], [[0], []]);
});

test('a gesture that is made often, and in two ways, does not take the name of another', () => {
  const means = [
    [0, 0, 0],
    [8, 0, 0],
    [8, 5, 0],
  ];
  for (const times of [1, 5, 25]) {
    const rests = range(2 * times).map((index) => [0, 0, index % 2 ? 2 : -2]);
    const holds = matrixOf([means[1], means[2], ...rests]);
    const [matcher, weights] = [new Matcher(matrixOf(means)), Array(holds.rows).fill(1)];
    const { labels } = matcher.polished(holds, weights, matcher.match(holds, weights));
    assert.deepEqual(labels, [1, 2, ...rests.map(() => 0)]);
  }
});

test('a real, restless rest is not learnt as a gesture that was left out', needsShared, async () => {
  const blocks = await blocksOf(sharedPath('data/myo-armband/male0.csv'), { sampleRate: 200 });
  const dataOf = (own) => new Pipeline([STEPS[0], STEPS[2]]).dataset(own);
  const calibration = await dataOf(blocks.filter(({ repetition }) => repetition <= 2));
  const model = await calibratedModel(calibration, { model: 'lda' });
  const missing = ['hand close', 'wrist flexion'];
  const made = blocks.filter(({ label, repetition }) => (label === 'neutral' ? repetition > 2 : repetition === 4));
  const { seen } = examineSignal(model, unlabelled(await dataOf(made.filter(({ label }) => !missing.includes(label)))));
  const moving = seen.map((label) => model.gestures[label]).filter((gesture) => gesture !== 'neutral');
  assert.deepEqual(moving.sort(), ['hand open', 'radial deviation', 'ulnar deviation', 'wrist extension']);
});

test('a real band that is turned is found without the channel that tells most', needsShared, async () => {
  const read = async (name, spoil = (blocks) => blocks) => {
    const blocks = [];
    const path = sharedPath(`data/real-use/armband-turned/s02/${name}.csv.gz`);
    const reading = parseOptions(recordingSource.schema, {});
    for await (const block of readRecordings([path], reading, { folder: new DataFolder('.'), notify() {} }))
      blocks.push(block);
    return new Pipeline(STEPS).dataset(spoil(blocks).map((block) => ({ label: 'any', ...block })));
  };
  const flat = (blocks) => spoilt(blocks, { channel: 4, fault: 'flat' });
  const model = await calibratedModel(await read('calibration'));
  const { findings } = await adapted(model, await read('turned-unlabelled', flat));
  assert.deepEqual(
    [findings.turn, findings.mirrored, findings.badChannels, findings.gesturesMissing],
    [-1, false, [4], []],
  );
});

test('a band that is the other way round is found', async () => {
  const mirror = async (seed) => rewiredDataset(await simulated({ seed }), wiringOf(range(8).reverse()));
  const { model, findings } = await adapted(await good, await mirror(2));
  assert.ok(findings.mirrored);
  assert.ok((await accuracyOf(model, await mirror(3))) > 0.9);
});

test('electrodes that have not moved keep their order, though its mirror image fits as well', async () => {
  const windows = [{ type: 'window', options: { lengthMs: 50, stepMs: 25 } }];
  const symmetrical = (seed) => new Pipeline(windows).dataset(labelledBlocks({ seed }));
  const { findings } = await adapted(await calibratedModel(await symmetrical(1)), await symmetrical(3));
  assert.deepEqual([findings.turn, findings.mirrored], [0, false]);
});

test('the calibration outlives any number of adaptations', async () => {
  const { kept } = await good;
  const data = await simulated({ seed: 2, repetitions: 1 });
  const { model } = await adapted(await good, data);
  const old = { ...model, kept: { ...model.kept, sessions: Array(10).fill(model.kept.sessions[0]) } };
  const latest = (await adapted(old, data)).model.kept;
  assert.equal(latest.sessions.length, 10);
  assert.deepEqual(latest.calibration, kept.calibration);
});

test('signal that supports nothing is refused in words', async () => {
  const [model, data] = [await good, await simulated({ seed: 2 })];
  const flat = { ...data, chunks: data.chunks.map((chunk) => new Float32Array(chunk.length)) };
  await assert.rejects(adapted(model, flat), /Every channel is flat.*stays as it was/);
  const scrambled = rewiredDataset(data, wiringOf([0, 4, 1, 6, 2, 7, 3, 5]));
  await assert.rejects(adapted(model, scrambled), /order of the electrodes/);
  await assert.rejects(adapted(model, select(data, range(10))), /too short/);
  await assert.rejects(adapted(model, await simulated({ columns: 6 })), /6 channels, not 8/);
  for (const gestures of [['rest'], ['rest', 'fist']]) {
    await assert.rejects(adapted(model, only(data, gestures)), /too few to adapt on/);
    await assert.rejects(recentreOnGestures({ model, data: unlabelled(only(data, gestures)) }, quietly), /too few/);
  }
});

test('a model without its calibration adapts if it is connectivity, and says to calibrate again', async () => {
  const { kept: _, ...released } = await good;
  const notes = [];
  const data = unlabelled(await simulated({ turnDegrees: 90, seed: 2 }));
  const { model } = await adaptModel({ model: released, data }, { ...quietly, warn: (text) => notes.push(text) });
  assert.ok((await accuracyOf(model, await simulated({ turnDegrees: 90, seed: 3 }))) > 0.9);
  assert.match(notes.join(), /Calibrate again/);
  await assert.rejects(adapted({ ...released, kind: 'lda' }, data), /lda cannot adapt without it/);
});

test('every placement uses each channel once, even on a grid with gaps', () => {
  const side = fc.integer({ min: 2, max: 8 });
  const property = fc.property(side, side, fc.nat(2), (rows, columns, gaps) => {
    const channels = range(rows * columns - gaps);
    const placements = placementsOf(channels.length, gridLayout(rows, columns, channels.length));
    assert.deepEqual(placements[0].sources, channels);
    for (const { sources } of placements)
      assert.deepEqual(
        sources.toSorted((a, b) => a - b),
        channels,
      );
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
