// Labels here are drawn at random, so any accuracy far above a third is a leak.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { Random } = require('../../dist/src/base/random');
const { loadModel, saveModel } = require('../../dist/src/models/model-file');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { sliceBlock } = require('../../dist/src/signal/signal');
const { checkModel } = require('../../dist/src/tasks/check-model');
const { evaluate, planFolds } = require('../../dist/src/tasks/evaluate');
const { trainModel } = require('../../dist/src/training/train');
const { myograph, myographJson } = require('../support/cli');
const { inlineRunner, quietly, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');
const { blockOf } = require('../support/signals');

const SAMPLES = 400;

/** Each hold has gains of its own, which a model can learn by heart. */
function meaninglessHolds({ seed = 1, repetitions = 6, numbered = true, stream = 'a' } = {}) {
  const random = new Random(seed);
  return Array.from({ length: 3 * repetitions }, (_, index) => {
    const gains = Array.from({ length: 12 }, () => Math.exp(random.normal()));
    const rows = Array.from({ length: SAMPLES }, () => gains.map((gain) => gain * random.normal()));
    const repetition = numbered ? 1 + Math.floor(index / 3) : undefined;
    return blockOf(rows, { label: 'abc'[index % 3], repetition, stream, firstSample: index * SAMPLES });
  });
}

const datasetOf = (blocks) => new Pipeline([WINDOW]).dataset(blocks);
const knn = { options: { model: 'knn', features: 'mav' } };
const connectivity = { options: { model: 'connectivity' } };

async function check(data, recipe, from) {
  const model = await trainModel(data, recipe, { ...quietly, from });
  return checkModel(model, { name: 'check', recipe, data, from }, inlineRunner);
}

test('fine-tuning on the signal that a saved model was trained on does not raise the check', async (t) => {
  const data = await datasetOf(meaninglessHolds());
  const file = path.join(temporaryFolder(t), 'model.safetensors');
  await saveModel(file, await trainModel(data, connectivity, quietly));
  const from = await loadModel(file);
  const again = await check(data, connectivity, from);
  assert.equal(again.accuracy, (await check(data, connectivity)).accuracy);
  assert.match(again.warnings.join(), /already trained on this signal/);
  const evaluation = await evaluate(
    { name: 'a', recipe: connectivity, data, from, test: 'repetitions:1' },
    inlineRunner,
  );
  assert.match(evaluation.warnings.join(), /already trained on signal that is tested/);
});

test('where signal was added since, a fine-tuned model is checked on that alone', async () => {
  const old = meaninglessHolds();
  const from = await trainModel(await datasetOf(old), connectivity, quietly);
  const result = await check(
    await datasetOf([...old, ...meaninglessHolds({ seed: 2, stream: 'b' })]),
    connectivity,
    from,
  );
  assert.equal(result.folds[0].testWindows, 6 * 15);
  assert.deepEqual(result.warnings, []);
  assert.ok(result.accuracy < 0.7, `${result.accuracy}`);
});

for (const numbered of [true, false]) {
  const kind = numbered ? 'numbered' : 'unnumbered';
  const cases = {
    'a recording collected twice': () => ['a', 'b'].flatMap((stream) => meaninglessHolds({ numbered, stream })),
    'holds with gaps in them': () =>
      meaninglessHolds({ numbered }).flatMap((hold) => [0, 100, 200, 300].map((at) => sliceBlock(hold, at, at + 90))),
  };
  for (const [name, blocks] of Object.entries(cases)) {
    test(`${name}, ${kind}: no hold is on both sides`, async () => {
      const data = await datasetOf(blocks());
      const checked = await check(data, knn);
      assert.equal(checked.split, 'held-out repetitions');
      assert.ok(checked.accuracy < 0.8, `check: ${checked.accuracy}`);
      const { accuracy } = await evaluate({ name, recipe: knn, data, test: 'repetitions' }, inlineRunner);
      assert.ok(accuracy < 0.6, `evaluation: ${accuracy}`);
    });
  }
}

test('coarse signal that repeats itself at rest is not taken for a copy', async () => {
  // Each channel rests on a level of its own, and one flickers by a single step.
  const restRow = (sample) => Array.from({ length: 12 }, (_, channel) => channel + (channel === 0 ? sample % 2 : 0));
  const rest = Array.from({ length: SAMPLES }, (_, sample) => restRow(sample));
  const recorded = (seed) =>
    datasetOf(
      meaninglessHolds({ seed, repetitions: 3 }).map((hold) => {
        const { label, repetition, stream, firstSample } = hold;
        return label === 'a' ? blockOf(rest, { label, repetition, stream, firstSample }) : hold;
      }),
    );
  const data = await recorded(1);
  const { inputs, warnings } = await planFolds({ recipe: knn, data, test: 'repetitions' });
  assert.deepEqual(warnings, []);
  assert.equal(inputs[0]().train.size, (2 * data.size) / 3);
  assert.deepEqual((await planFolds({ recipe: knn, data, test: await recorded(2) })).warnings, []);
});

test('adapting on part of a hold does not train on a copy of the new subject under another name', async () => {
  const person = (subject, seed) => meaninglessHolds({ seed, stream: subject }).map((hold) => ({ ...hold, subject }));
  const data = await datasetOf([...person('anna', 1), ...person('copy', 1), ...person('ben', 2)]);
  const { inputs, warnings } = await planFolds({ recipe: knn, data, test: 'transfer:1/26' });
  const { train, adapt } = inputs[0]();
  assert.equal(train.size, data.size / 3);
  assert.ok(adapt.data.size > 0);
  assert.match(warnings.join(), /in the data twice/);
});

test('one repetition collected twice is not called held-out repetitions', async () => {
  const data = await datasetOf(['a', 'b', 'c'].flatMap((stream) => meaninglessHolds({ repetitions: 1, stream })));
  assert.equal((await check(data, knn)).split, 'held-out ends of contractions');
});

test('a network that has learnt three repetitions by heart is checked on a whole one, if that is asked for', async () => {
  const data = await datasetOf(meaninglessHolds({ repetitions: 3 }));
  const recipe = {
    options: { model: 'lstm', width: 16, depth: 1, epochs: 20, learningRate: 0.02, validationFraction: 0.2 },
  };
  const model = await trainModel(data, recipe, quietly);
  const checked = (wholeRepetitions) =>
    checkModel(model, { name: 'check', recipe, data, wholeRepetitions }, inlineRunner);
  const [ends, whole] = [await checked(false), await checked(true)];
  assert.deepEqual([ends.split, whole.split], ['validation ends of contractions', 'held-out repetitions']);
  assert.ok(ends.accuracy > 0.8 && whole.accuracy < 0.6, `${ends.accuracy} and ${whole.accuracy}`);
});

test('the check of two repetitions does not complain of having one', async () => {
  const { split, warnings } = await check(await datasetOf(meaninglessHolds({ repetitions: 2 })), connectivity);
  assert.deepEqual([split, warnings], ['held-out repetitions', []]);
});

function writeRecording(t, samplesOf) {
  const random = new Random(1);
  const rows = [1, 2].flatMap((repetition) =>
    Object.entries(samplesOf).flatMap(([label, samples]) =>
      Array.from({ length: samples }, () => [random.normal(), random.normal(), label, repetition].join()),
    ),
  );
  const file = path.join(temporaryFolder(t), 'a.csv');
  fs.writeFileSync(file, ['ch1,ch2,label,repetition', ...rows].join('\n'));
  return file;
}

test('evaluate warns when the test data is the training data, under any name', async (t) => {
  const file = writeRecording(t, { fist: 800, open: 800 });
  const copy = file.replace('a.csv', 'b.csv');
  fs.copyFileSync(file, copy);
  const { warnings } = await myographJson(['evaluate', 'lda', file, '--test', copy, '--rate', '1000']);
  assert.match(warnings.join(), /(\d+) of the \1 test windows are also in the training data/);
});

test('evaluate and train name a label whose holds are shorter than a window', async (t) => {
  const file = writeRecording(t, { fist: 800, rest: 200, open: 800 });
  const commands = [['evaluate'], ['train', '--out', `${file}.safetensors`]];
  for (const [command, ...flags] of commands) {
    const { stdout, stderr } = await myograph([command, 'lda', file, '--rate', '1000', '--json', ...flags]);
    assert.match(stderr, /The label "rest" is in the signal, but gave no window/);
    assert.equal(JSON.parse(stdout).warnings.filter((text) => text.includes('gave no window')).length, 1);
  }
});
