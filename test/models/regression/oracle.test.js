const assert = require('node:assert/strict');
const { test } = require('node:test');
const { scoreRegression } = require('../../../dist/src/evaluation/regression');
const { applyKernelRidge, fitKernelRidge } = require('../../../dist/src/numeric/kernel-ridge');
const expected = require('../../fixtures/regression/kernel-ridge.json');
const { assertClose } = require('../../support/signals');

const matrixOf = (rows) => ({ rows: rows.length, columns: rows[0].length, data: Float64Array.from(rows.flat()) });

test("kernel ridge regression matches scikit-learn's Nystroem and Ridge, in one batch of rows or several", () => {
  const kernel = { centres: matrixOf(expected.centres), width: expected.width };
  for (const copies of [1, 50]) {
    const [points, targets] = [expected.points, expected.targets].map((rows) =>
      matrixOf(Array(copies).fill(rows).flat()),
    );
    const weights = fitKernelRidge(kernel, points, targets, copies * expected.ridge);
    const estimates = expected.tested.flatMap((point) => applyKernelRidge(kernel, weights, Float32Array.from(point)));
    assertClose(estimates, expected.estimates.flat(), 1e-3);
  }
});

test('R² and normalised RMSE match scikit-learn', () => {
  const { r2, nrmse } = scoreRegression({
    names: ['a', 'b'],
    truth: expected.truth.flat(),
    estimates: expected.estimates.flat(),
  });
  assertClose([r2, nrmse], [expected.r2, expected.nrmse], 1e-4);
});

test('a target that never varies has no figures, and stays out of the means', () => {
  assert.deepEqual(scoreRegression({ names: ['still', 'moving'], truth: [1, 0, 1, 4], estimates: [2, 1, 0, 3] }), {
    r2: 0.75,
    nrmse: 0.25,
    outputs: [
      { name: 'still', r2: null, nrmse: null },
      { name: 'moving', r2: 0.75, nrmse: 0.25 },
    ],
  });
});
