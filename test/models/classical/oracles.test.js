const assert = require('node:assert/strict');
const { test } = require('node:test');
const { argMax, range } = require('../../../dist/src/base/arrays');
const { Random } = require('../../../dist/src/base/random');
const { loadPredictor } = require('../../../dist/src/models/kinds');
const { classStatistics, discriminant } = require('../../../dist/src/models/classical/discriminant');
const { averageScatters, compactScatter, shrunkScatter } = require('../../../dist/src/models/classical/scatter');
const { centreOf, chooseEdges, TangentSpace } = require('../../../dist/src/models/classical/tangent-space');
const { dot } = require('../../../dist/src/numeric/matrix');
const { dotRows, gram, transposed } = require('../../../dist/src/numeric/products');
const { windowOf } = require('../../../dist/src/datasets/dataset');
const { trainModel } = require('../../../dist/src/training/train');
const { datasetOf } = require('../../support/mixed-noise');
const { assertClose } = require('../../support/signals');

const matrixOf = (rows) => ({ rows: rows.length, columns: rows[0].length, data: Float32Array.from(rows.flat()) });

for (const { rows, labels, weights } of require('../../fixtures/classical/discriminant.json')) {
  test(`shrinkage LDA on ${rows.length} rows of ${rows[0].length} matches scikit-learn's Ledoit-Wolf`, () => {
    const statistics = classStatistics({ features: matrixOf(rows), labels, classes: 3 }, range(rows.length));
    assertClose(discriminant(statistics).weights.data, weights, 1e-4);
  });
}

test('tangent-space features match SciPy', () => {
  const { windows, first } = require('../../fixtures/classical/tangent.json');
  const data = datasetOf(windows.map((rows) => ({ rows, label: 'a' })));
  const centre = centreOf(data, range(data.size));
  assertClose(new TangentSpace(data.input, centre, chooseEdges(centre, 3)).project(windowOf(data, 0)), first, 1e-5);
});

test('LDA, logistic and linear regression, kNN and the SVM match scikit-learn', async () => {
  const expected = require('../../fixtures/classical/baselines.json');
  const data = datasetOf(expected.rows.map((row, i) => ({ rows: [row], label: `g${expected.labels[i]}` })));
  const probabilities = async (model) => {
    const trained = await trainModel(data, { options: { model, features: 'mav' } }, { progress() {}, warn() {} });
    const predictor = await loadPredictor(trained);
    return expected.probes.map((row) => [...predictor.predict(Float32Array.from(row))]);
  };
  assertClose((await probabilities('logistic')).flat(), expected.logistic.flat(), 1e-3);
  assertClose((await probabilities('knn')).flat(), expected.knn.flat(), 1e-6);
  assert.deepEqual((await probabilities('lda')).map(argMax), expected.lda);
  // Calibration multiplies all scores by one factor, so their differences are compared in proportion.
  const gaps = (scores) => {
    const all = scores.flatMap(([first, ...others]) => others.map((score) => score - first));
    return all.map((gap) => gap / Math.hypot(...all));
  };
  const regressed = (await probabilities('least-squares')).map((row) => row.map(Math.log));
  assertClose(gaps(regressed), gaps(expected.leastSquares), 1e-4);
  assert.deepEqual((await probabilities('svm')).map(argMax), expected.svm);
});

function correlatedScatter(rows, columns, seed) {
  const random = new Random(seed);
  const residuals = range(rows).map(() => {
    const common = random.normal();
    return range(columns).map((column) => (random.normal() + common) * (1 + ((column * seed) % 3)));
  });
  return shrunkScatter(matrixOf(residuals));
}

function covarianceOf({ scale, factor }) {
  const size = scale.length;
  return gram(transposed(factor)).data.map((value, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return (value + Number(i === j)) * scale[i] * scale[j];
  });
}

test('averaging and compacting keep a small covariance exact', () => {
  const parts = [correlatedScatter(50, 9, 1), correlatedScatter(5, 9, 2)];
  const [first, second] = parts.map(covarianceOf);
  const compact = compactScatter(averageScatters(...parts));
  assert.equal(compact.factor.rows, 9);
  assertClose(
    covarianceOf(compact),
    first.map((value, i) => (value + second[i]) / 2),
    1e-5,
  );
});

test('compacting a large covariance keeps its diagonal and its strong direction', () => {
  const full = correlatedScatter(200, 4200, 3);
  const compact = compactScatter(full);
  assert.equal(compact.factor.rows, 128);
  const varianceAlong = ({ scale, factor }, direction) => {
    const scaled = scale.map((value, column) => value * direction(column));
    const { data } = dotRows(factor, { rows: 1, columns: scaled.length, data: scaled });
    return dot(scaled, scaled) + dot(data, data);
  };
  for (const direction of [() => 1, (column) => Number(column === 7)]) {
    assertClose([varianceAlong(compact, direction)], [varianceAlong(full, direction)], 1e-3);
  }
});
