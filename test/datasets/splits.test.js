const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Random } = require('../../dist/src/base/random');
const { evaluate } = require('../../dist/src/tasks/evaluate');
const { foldsOf, parseSplit } = require('../../dist/src/datasets/splits');
const { holdOut } = require('../../dist/src/datasets/validation');
const { inlineRunner, labelledDataset } = require('../support/datasets');

const people = { subjects: ['a', 'b', 'c'] };
const valuesIn = (column, indices) => [...new Set(indices.map((index) => column[index]))];

for (const [split, count] of [
  ['repetitions', 9],
  ['repetitions:1,3', 3],
  ['subjects', 3],
  ['transfer:1', 3],
]) {
  test(`${split} never tests on a contraction that it trained on`, async () => {
    const data = await labelledDataset(people);
    const folds = [...foldsOf(data, parseSplit(split), 1)];
    assert.equal(folds.length, count);
    for (const { train, adapt = [], test: tested } of folds) {
      const seen = valuesIn(data.contractions, [...train, ...adapt]);
      assert.ok(valuesIn(data.contractions, tested).every((contraction) => !seen.includes(contraction)));
      const [subject, ...others] = valuesIn(data.subjects, tested);
      assert.deepEqual(others, []);
      assert.equal(valuesIn(data.subjects, train).includes(subject), split.startsWith('repetitions'));
    }
  });
}

test('transfer adapts on the first repetitions and tests on the rest', async () => {
  const data = await labelledDataset(people);
  const [{ adapt, test: tested }] = foldsOf(data, parseSplit('transfer:2'), 1);
  assert.deepEqual([valuesIn(data.repetitions, adapt), valuesIn(data.repetitions, tested)], [[1, 2], [3]]);
});

test('a split that the data cannot give is refused by name', async () => {
  const data = await labelledDataset({ repetitions: 1 });
  const folds = (split) => () => [...foldsOf(data, parseSplit(split), 1)];
  assert.throws(folds('repetitions'), /Subject a has repetition 1, so none is left to train on/);
  assert.throws(folds('repetitions:4'), /but not 4/);
  assert.throws(folds('subjects'), /two subjects or more/);
  for (const split of ['shuffled:1', 'shuffled:0.0', 'transfer:0', 'folds'])
    assert.throws(folds(split), /There is no split/);
});

test('validation takes whole contractions where it can, and otherwise shares no sample with the fit', async () => {
  const many = await labelledDataset({ repetitions: 5 });
  const whole = holdOut(many, 0.2, 1);
  assert.equal(valuesIn(many.contractions, whole.validation).length, 3);
  assert.equal(valuesIn(many.contractions, whole.fit).length, 12);

  const { fit, validation } = holdOut(await labelledDataset({ repetitions: 1 }), 0.2, 1);
  // Windows overlap by half, so only direct neighbours share samples.
  assert.deepEqual(
    [fit.slice(0, 9), validation.slice(0, 2)],
    [
      [0, 1, 2, 3, 4, 5, 6, 7, 11],
      [9, 10],
    ],
  );
});

test('with labels shuffled between contractions, only the shuffled split beats chance', async () => {
  const gestures = ['a', 'b', 'c', 'd'];
  const random = new Random(5);
  // Each contraction has its own gains, which a model can learn by heart; no label follows a gesture.
  const pool = [1, 2, 3].flatMap(() => random.shuffled(Array.from({ length: 24 }, (_, i) => gestures[i % 4])));
  const data = await labelledDataset(
    { ...people, gestures, repetitions: 6, channels: 12, samples: 600, labelOf: () => pool.pop() },
    [{ type: 'window', options: { lengthMs: 250, stepMs: 50 } }],
  );
  const run = (split) =>
    evaluate({ name: '', recipe: { options: { model: 'connectivity' } }, data, test: split }, inlineRunner);
  for (const split of ['repetitions', 'repetitions:2,5', 'subjects', 'transfer:2']) {
    const { accuracy } = await run(split);
    assert.ok(accuracy < 0.42, `${split} scored ${accuracy}, where chance is 0.25`);
  }
  const leaky = await run('shuffled:0.2');
  assert.ok(leaky.accuracy > 0.7, `${leaky.accuracy}`);
  assert.match(leaky.warnings[0], /leak/);
});
