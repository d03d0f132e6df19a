// The float32 paths against float64, which linear-algebra.test.js and the SciPy fixtures vouch for.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { range, sum } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { mapEigenvalues, symmetricEigen } = require('../../dist/src/numeric/eigen');
const { kernelsWithRoom } = require('../../dist/src/numeric/kernels');
const { Logarithm } = require('../../dist/src/numeric/logarithm');
const { zeros32 } = require('../../dist/src/numeric/matrix');
const { dotRows, gram, SINGLE, transposed } = require('../../dist/src/numeric/products');
const { inQuads, Traces } = require('../../dist/src/numeric/traces');

const runs = { seed: 1, numRuns: 60 };
const size = (max) => fc.integer({ min: 1, max });

function noise(rows, columns, seed = 1) {
  const random = new Random(rows, columns, seed);
  return { rows, columns, data: Float32Array.from({ length: rows * columns }, () => random.normal()) };
}

/** Eigenvalues from 1 to `spread`, in random directions. */
function positiveDefinite(rows, spread, seed) {
  const { vectors } = symmetricEigen(gram(noise(rows, rows, seed)));
  const data = vectors.data.map((value, at) => value * spread ** ((at % rows) / Math.max(1, rows - 1) / 2));
  return { rows, columns: rows, data: Float32Array.from(gram({ ...vectors, data }).data) };
}

function assertWithin(actual, expected, tolerance) {
  assert.equal(actual.length, expected.length);
  const at = range(actual.length).find((i) => !(Math.abs(actual[i] - expected[i]) <= tolerance));
  assert.equal(at, undefined, `${actual[at]} is not ${expected[at]}`);
}

const spoilScratch = () => kernelsWithRoom(2 ** 21).singles.fill(Number.NaN);

test('single products match double ones on odd shapes, across tiles and transposed', () => {
  const property = fc.property(size(300), size(300), size(300), (rows, others, depth) => {
    const [a, b] = [noise(rows, depth), transposed(noise(depth, others))];
    for (const [first, second, multiply] of [
      [a, b, dotRows],
      [a, a, gram],
      [b, b, gram],
    ]) {
      const expected = multiply(first, second).data;
      spoilScratch();
      assertWithin(multiply(first, second, SINGLE).data, expected, 2e-6 * depth);
    }
  });
  fc.assert(property, { ...runs, numRuns: 8, examples: [[257, 260, 258]] });
});

test('a whitened logarithm matches the one from eigenvectors, at any size, spread and unit', () => {
  const exponent = (min, max) => fc.integer({ min, max }).map((power) => 10 ** power);
  const property = fc.property(size(42), exponent(0, 7), exponent(-40, 40), (rows, spread, gain) => {
    const [matrix, whitener] = [positiveDefinite(rows, spread, 1), positiveDefinite(rows, 2, 2)];
    const whitened = gram(dotRows(whitener, matrix), whitener);
    const expected = mapEigenvalues(whitened, (value) => Math.log(gain * value)).data;
    spoilScratch();
    const tolerance = 2e-5 + Math.min(2e-7 * spread, 0.02);
    assertWithin(new Logarithm(rows, -Infinity, whitener).of(matrix, gain), expected, tolerance);
  });
  fc.assert(property, { ...runs, examples: [[128, 1000, 1]] });
});

test('diagonal, singular and faint matrices have logarithms, and a broken one ends', () => {
  const diagonal = (...values) => {
    const matrix = zeros32(3, 3);
    for (const [i, value] of values.entries()) matrix.data[4 * i] = value;
    return matrix;
  };
  const logarithm = new Logarithm(3, -18);
  assertWithin(logarithm.of(diagonal(1, Math.E, 1), 1), diagonal(0, 1, 0).data, 1e-5);
  assertWithin(logarithm.of(diagonal(1, 0, 1), 1), diagonal(0, -18, 0).data, 1e-5);
  assertWithin(logarithm.of(diagonal(0, 0, 0), 1), diagonal(-18, -18, -18).data, 1e-5);
  assertWithin(logarithm.of(diagonal(1, 1, 100), 1e-9), diagonal(-18, -18, Math.log(1e-7)).data, 1e-5);
  assert.ok(logarithm.of(diagonal(1, Number.NaN, 1), 1).some(Number.isNaN));
});

test("a window's statistics match plain loops, whatever its unit and offset", () => {
  const choice = fc.constantFrom;
  const property = fc.property(
    size(20),
    size(70),
    choice(1e-30, 1, 1e30),
    choice(0, 1e5),
    (channels, more, unit, offset) => {
      const samples = more + 1;
      const window = noise(samples, channels).data.map((value) => unit * (value + offset));
      const columns = range(channels).map((channel) =>
        range(samples).map((i) => window[i * channels + channel] / unit),
      );
      const centred = columns.map((x) => x.map((value) => value - sum(x) / samples));
      const dot = (x, y) => sum(x.map((value, i) => value * y[i]));
      new Traces(new Float32Array(2 ** 13).fill(Number.NaN), 8);
      const traces = new Traces(window, channels);
      const check = (actual, power, expected) => {
        const scaled = Array.from(actual, (value) => value * (traces.unit / unit) ** power);
        assertWithin(scaled, expected, 1e-5 * Math.max(1, ...expected.map(Math.abs)));
      };
      const stepsOf = (x) => x.slice(1).map((value, i) => value - x[i]);
      const byOrder = [columns, columns.map(stepsOf), columns.map(stepsOf).map(stepsOf)];
      for (const [order, own] of byOrder.entries()) {
        const magnitudes = own.map((x) => sum(x.map(Math.abs)));
        check(traces.magnitudes().subarray(order * channels, (order + 1) * channels), 1, magnitudes);
      }
      traces.removeMeans();
      const pairs = range(channels ** 2).map((at) => [at % channels, Math.floor(at / channels)]);
      const checkProducts = (own) => {
        const expected = pairs.map(([a, b]) => dot(own[a], own[b]));
        const [products, ofPairs] = [zeros32(channels, channels), new Float64Array(pairs.length)];
        traces.pairProducts(inQuads(pairs), ofPairs);
        check(ofPairs, 2, expected);
        traces.products(products);
        check(products.data, 2, expected);
        // Now the pairs are read from those products, which other kernels leave alone.
        spoilScratch();
        traces.squares();
        traces.pairProducts(inQuads(pairs), ofPairs.fill(0));
        check(ofPairs, 2, expected);
      };
      checkProducts(centred);
      const waves = noise(samples, 4).data;
      const projections = range(4).flatMap((wave) =>
        centred.map((x) =>
          dot(
            x,
            waves.filter((_, at) => at % 4 === wave),
          ),
        ),
      );
      check(traces.projections(waves), 1, projections);
      const orders = [(x) => x.slice(2), (x) => stepsOf(x).slice(1), (x) => stepsOf(stepsOf(x))];
      const squares = orders.flatMap((order) => centred.map(order).map((x) => dot(x, x)));
      check(traces.squares(), 2, squares);
      traces.difference();
      checkProducts(byOrder[1]);
    },
  );
  fc.assert(property, runs);
});
