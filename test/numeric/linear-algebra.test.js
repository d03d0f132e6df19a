const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { Random } = require('../../dist/src/base/random');
const { solvePositiveDefinite } = require('../../dist/src/numeric/cholesky');
const { mapEigenvalues, symmetricEigen } = require('../../dist/src/numeric/eigen');
const { addToDiagonal, zeros } = require('../../dist/src/numeric/matrix');
const { dotRows, gram, transposed } = require('../../dist/src/numeric/products');
const { assertClose } = require('../support/signals');

const runs = { seed: 1, numRuns: 20 };
const size = (max) => fc.integer({ min: 1, max });

function randomMatrix(rows, columns, random = new Random(rows, columns)) {
  return { rows, columns, data: Float64Array.from({ length: rows * columns }, () => random.normal()) };
}

function plainProduct(a, b) {
  return zeros(a.rows, b.rows).data.map((_, at) => {
    const [i, j] = [Math.floor(at / b.rows), at % b.rows];
    let total = 0;
    for (let k = 0; k < a.columns; k++) total += a.data[i * a.columns + k] * b.data[j * a.columns + k];
    return total;
  });
}

function identity(rows) {
  const matrix = zeros(rows, rows);
  addToDiagonal(matrix, 1);
  return matrix;
}

test('products match plain loops on odd shapes, across tiles', () => {
  const property = fc.property(size(140), size(140), size(300), (rows, columns, depth) => {
    const [a, b] = [randomMatrix(rows, depth), randomMatrix(columns, depth)];
    assertClose(dotRows(a, b).data, plainProduct(a, b), 1e-12);
    assertClose(gram(a).data, plainProduct(a, a), 1e-12);
    assertClose(dotRows(identity(rows), transposed(a)).data, a.data, 0);
  });
  fc.assert(property, { ...runs, examples: [[129, 131, 257]] });
});

test('a product is not spoilt by what an earlier one left in memory', () => {
  gram({ rows: 128, columns: 256, data: new Float64Array(128 * 256).fill(NaN) });
  const a = randomMatrix(5, 7);
  assertClose(gram(a).data, plainProduct(a, a), 1e-12);
});

test('eigenvectors are orthonormal and rebuild the matrix, whatever its rank', () => {
  const property = fc.property(size(70), size(90), (rows, rank) => {
    const matrix = gram(randomMatrix(rows, rank));
    assertClose(gram(symmetricEigen(matrix).vectors).data, identity(rows).data, 1e-12);
    assertClose(mapEigenvalues(matrix, (value) => value).data, matrix.data, 1e-11);
  });
  fc.assert(property, {
    ...runs,
    examples: [
      [1, 1],
      [2, 1],
      [256, 40],
    ],
  });
});

test('zero, diagonal and non-finite matrices end', () => {
  assertClose(symmetricEigen(zeros(4, 4)).values, [0, 0, 0, 0], 0);
  assertClose(mapEigenvalues(identity(5), Math.log).data, zeros(5, 5).data, 0);
  assert.ok(symmetricEigen({ rows: 3, columns: 3, data: new Float64Array(9).fill(NaN) }).values.every(Number.isNaN));
});

test('Cholesky solves positive definite systems', () => {
  const property = fc.property(size(200), size(4), (rows, count) => {
    const matrix = gram(randomMatrix(rows, 30));
    addToDiagonal(matrix, 1);
    const wanted = randomMatrix(count, rows);
    const solved = dotRows(wanted, matrix);
    solvePositiveDefinite(matrix, solved);
    assertClose(solved.data, wanted.data, 1e-9);
  });
  fc.assert(property, runs);
});
