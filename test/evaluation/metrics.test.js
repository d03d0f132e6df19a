const assert = require('node:assert/strict');
const { test } = require('node:test');
const { fTail } = require('../../dist/src/numeric/distributions');
const { summarise } = require('../../dist/src/evaluation/summary');
const { scoreFold } = require('../../dist/src/evaluation/metrics');
const { compare } = require('../../dist/src/evaluation/statistics');
const { evaluationOf, foldOf } = require('../support/evaluations');
const { assertClose } = require('../support/signals');
const sklearn = require('../fixtures/classical/scores.json');
const scipy = require('../fixtures/classical/statistics.json');

test('scores match scikit-learn, with gestures that are never true or never predicted', () => {
  const evaluation = evaluationOf('lda', [foldOf([...'abcdef'], sklearn.truth, sklearn.predicted)]);
  for (const [name, value] of Object.entries(sklearn.scores)) assertClose([evaluation[name]], [value], 1e-12, name);
  assert.deepEqual(evaluation.confusion, sklearn.confusion);
  assert.deepEqual(JSON.parse(JSON.stringify(evaluation)), evaluation);
});

test('active error skips windows predicted as rest, and instability counts extra changes', () => {
  const gestures = ['Rest', 'fist', 'open'];
  const scores = scoreFold({ gestures, truth: [0, 0, 1, 1, 1, 1, 2, 2], predicted: [0, 1, 1, 0, 1, 1, 2, 2] });
  assert.deepEqual([scores.activeError, scores.instability, scores.gesturesOver10PercentError], [1 / 6, 2 / 8, 2]);
  const idle = scoreFold({ gestures, truth: [0, 1], predicted: [0, 0] });
  assert.deepEqual([idle.activeError, idle.instability], [0, 0]);
});

test('folds are pooled by gesture name, and averaged per subject', () => {
  const folds = [
    foldOf(['b', '__proto__'], [0, 1], [0, 1], { confidence: [0.9, 0.6] }),
    foldOf(['__proto__', 'b'], [0, 1], [0, 0], { name: 'second', confidence: [0.95, 0.55] }),
    foldOf(['b', 'c'], [1, 1, 1, 1], [0, 0, 0, 1], { subject: '2', confidence: [0.5, 0.5, 0.5, 1] }),
  ];
  const evaluation = summarise({ name: 'x', options: {}, split: 'repetitions', warnings: [], folds });
  assert.deepEqual(evaluation.gestures, ['__proto__', 'b', 'c']);
  assert.deepEqual(evaluation.confusion.flat(), [2, 0, 0, 1, 1, 0, 0, 3, 1]);
  const [first, second] = evaluation.subjects;
  assertClose([evaluation.accuracy, first.accuracy, evaluation.sd.accuracy], [1.75 / 3, 0.75, Math.SQRT1_2 / 2], 1e-12);
  assert.equal(second.sd, null);
  assert.deepEqual(evaluation.rejection.at(-2), { confidence: 0.9, kept: 3 / 8, accuracy: 1 });
});

const withAccuracies = (accuracies, name) => ({
  name: `model ${name}`,
  subjects: accuracies.map((accuracy, subject) => ({ subject: `s${subject}`, accuracy })),
});

test('the comparison matches SciPy', () => {
  const { over, anova, pairs, notes } = compare(scipy.table.map(withAccuracies));
  assert.deepEqual([over, notes], ['subjects', []]);
  assertClose([anova.f, anova.p, anova.epsilon, anova.pCorrected], scipy.anova, 1e-9);
  const expected = scipy.pairs.flatMap(([t, p]) => [t, p, Math.min(1, 3 * p)]);
  assertClose(
    pairs.flatMap(({ t, p, pBonferroni }) => [t, p, pBonferroni]),
    expected,
    1e-9,
  );
  for (const [f, above, below, p] of scipy.tails) assertClose([fTail(f, above, below) / p], [1], 1e-9);
});

test('the comparison says when it has little or nothing to test', () => {
  const folds = [foldOf(['a', 'b'], [0, 1], [0, 1]), foldOf(['a', 'b'], [0, 1], [0, 0], { name: 'second' })];
  const single = compare(['x', 'y'].map((name) => evaluationOf(name, folds.slice(0, 1))));
  assert.deepEqual([single.anova, single.pairs], [null, []]);
  assert.match(single.notes.join(), /too little/);
  const tied = compare(['x', 'y'].map((name) => evaluationOf(name, folds)));
  assert.deepEqual([tied.over, tied.anova.p, tied.pairs[0].p], ['folds', null, null]);
  assert.match(tied.notes.join(), /optimistic.*only 2 folds.*cannot be tested/);
});
