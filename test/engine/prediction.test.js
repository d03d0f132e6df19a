// The shortcuts that only a prediction takes: 16-bit integers, skipped zeros and sweeps of a grid.
const assert = require('node:assert/strict');
const { before, test } = require('node:test');
const tf = require('@tensorflow/tfjs-core');
const fc = require('fast-check');
const { range } = require('../../dist/src/base/arrays');
const { startEngine } = require('../../dist/src/engine/backend');
const { floatsIn } = require('../../dist/src/engine/heap');
const { affine } = require('../../dist/src/engine/ops/affine');
const { temporalConvolution } = require('../../dist/src/engine/ops/temporal-convolution');
const { meanWithNeighbours, neighbourhoodOf, withNeighbours } = require('../../dist/src/engine/ops/with-neighbours');
const { Trace } = require('../../dist/src/engine/replay');
const { gridLayout } = require('../../dist/src/graph/layouts');
const { neighbourEdges } = require('../../dist/src/graph/spatial-edges');
const { assertFormsAgree, assertNear, normalTensor, normalValues } = require('./support');

before(() => startEngine('wasm'));

const size = (max, min = 1) => fc.integer({ min, max });
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 30 });
const onlyOnX64 = { skip: process.arch !== 'x64' && 'integers are used on x64 alone' };

/** Records `run` on zeros, and replays it on `values`. The spare bytes after the input hold NaN. */
function replayed(values, shape, run, rounding) {
  const x = tf.zeros(shape);
  const trace = new Trace(x, () => [run(x)], rounding);
  const { buffer, byteOffset } = floatsIn(x);
  new Float32Array(buffer, byteOffset, x.size + 16).fill(Number.NaN).set(values);
  trace.replay();
  const found = trace.outputs[0].dataSync();
  trace.dispose();
  x.dispose();
  return found;
}

function product({ m, k, n, x, weights, bias }, { rounding = true, ...options } = {}) {
  const own = { weights: tf.tensor(weights, [k, n]), bias: bias && tf.tensor(bias) };
  const found = replayed(x, [m, k], (input) => affine({ x: input, ...own }, options), rounding);
  tf.dispose(own);
  return found;
}

const randomCase = (m, k, n) => ({ m, k, n, x: normalValues(m * k, 1), weights: normalValues(k * n, 2) });

/** Against sums in doubles. Each result may be off by a share of its row's length times its column's. */
function assertProduct(given, options = {}) {
  const { m, k, n, x, weights, bias } = given;
  const found = product(given, options);
  const columns = range(n).map((j) => Float64Array.from(range(k), (p) => weights[p * n + j]));
  const lengths = columns.map((column) => Math.hypot(...column));
  for (let i = 0; i < m; i++) {
    const row = x.subarray(i * k, (i + 1) * k);
    const length = Math.hypot(...row);
    for (const [j, column] of columns.entries()) {
      const sum = column.reduce((total, weight, p) => total + weight * row[p], bias?.[j] ?? 0);
      const expected = options.relu ? Math.max(sum, 0) : sum;
      // Equal values all round the same way, which is the worst case.
      const allowed = (options.share ?? 1.2e-4) * length * lengths[j] + 1e-6 * Math.abs(sum) + 1e-32;
      if (Math.abs(found[i * n + j] - expected) <= allowed) continue;
      assert.fail(`[${i}, ${j}] is ${found[i * n + j]}, not ${expected}`);
    }
  }
}

test('a product in integers matches doubles on odd shapes', () => {
  forAll(size(49, 30), size(140, 64), size(90, 44), fc.boolean(), fc.boolean(), (m, k, n, relu, biased) => {
    assertProduct({ ...randomCase(m, k, n), bias: biased ? normalValues(n, 3) : undefined }, { relu });
  });
  for (const k of [509, 512, 513]) assertProduct(randomCase(7, k, 45));
});

test('integers are used only where they are allowed and pay', onlyOnX64, () => {
  const rounds = (...shape) => {
    const [floats, allowed] = [false, true].map((rounding) => product(randomCase(...shape), { rounding }));
    return floats.some((value, index) => value !== allowed[index]);
  };
  assert.ok(rounds(8, 64, 32));
  assert.ok(![rounds(1, 64, 32), rounds(9, 64, 32), rounds(8, 63, 32), rounds(8, 64, 31)].includes(true));
});

test('huge, tiny and flat rows and columns each keep their own accuracy', () => {
  const scales = [1e30, 1, 0, 1e-25, 1e18, 1e-15, 1e-42, -1e6];
  const [m, k, n] = [16, 131, 40];
  const { x, weights } = randomCase(m, k, n);
  const scaled = (values, scaleOf) => values.map((value, index) => value * scales[scaleOf(index) % scales.length]);
  assertProduct({ m, k, n, x: scaled(x, (index) => Math.floor(index / k)), weights });
  assertProduct({ m, k, n, x, weights: scaled(weights, (index) => index % n) });
});

test('the largest sums that rows and columns can make do not overflow', () => {
  const [m, k, n] = [16, 512, 32];
  const sign = (line) => (line % 3 === 0 ? -1 : 1);
  for (const pattern of [() => 1, (p) => Number(p === 7), (p) => Number(p % 256 === 7), (p) => Number(p < 66)]) {
    const x = Float32Array.from(range(m * k), (index) => sign(Math.floor(index / k)) * pattern(index % k));
    const weights = Float32Array.from(range(k * n), (index) => sign(index % n) * pattern(Math.floor(index / n)));
    assertProduct({ m, k, n, x, weights }, { share: 1e-3 });
  }
});

test('a value that is not finite spoils all of its own row, and no other', () => {
  const given = randomCase(16, 70, 45);
  for (const options of [{ relu: true }, { skipZeros: true }, { skipZeros: true, rounding: false }]) {
    const clean = product(given, options);
    for (const [at, value] of [
      [5 * 70, Number.NaN],
      [6 * 70 - 1, Number.NaN],
      ...(options.relu ? [] : [[5 * 70 + 3, Infinity]]),
    ]) {
      const found = product({ ...given, x: given.x.with(at, value) }, options);
      assert.ok(!found.subarray(5 * 45, 6 * 45).some(Number.isFinite));
      assert.deepEqual(found.fill(0, 5 * 45, 6 * 45), clean.slice().fill(0, 5 * 45, 6 * 45));
    }
  }
});

test('skipping zeros changes no result, and is chosen over integers when most are zero', () => {
  forAll(size(41), size(140), size(70), size(9, 3), fc.boolean(), (m, k, n, every, rounding) => {
    const given = { ...randomCase(m, k, n), bias: normalValues(n, 3) };
    // A band of rows has no value at all.
    const kept = (row, column) => column % every === 1 && (row + column) % 4 > 0 && (row < 6 || row > 17);
    given.x = given.x.map((value, index) => (kept(Math.floor(index / k), index % k) ? value : 0));
    assert.deepEqual(product(given, { skipZeros: true, rounding }), product(given, { rounding: false }));
  });
  assertProduct(randomCase(24, 70, 45), { skipZeros: true });
});

test('a three-tap convolution in integers stays near the one in floats', () => {
  const [shape, weights] = [[1, 82, 64], normalTensor([3 * 64, 32], 2)];
  const run = (x) => temporalConvolution({ x, weights }, { padding: 1 });
  const [floats, integers] = [false, true].map((rounding) => replayed(normalValues(82 * 64, 1), shape, run, rounding));
  assertNear(integers, floats, 'convolution', 2e-3);
  weights.dispose();
});

/** A grid whose channels run backwards, without the cells in `empty`. */
function gridWithGaps(rows, columns, empty) {
  const filled = range(rows * columns).filter((cell) => cell === 0 || !empty.includes(cell));
  const cells = range(rows * columns).map((cell) => filled.toReversed().indexOf(cell));
  const whole = gridLayout(rows, columns);
  const edges = neighbourEdges(whole, { diagonals: true })
    .map(({ source, target }) => ({ source: cells[source], target: cells[target] }))
    .filter(({ source, target }) => source >= 0 && target >= 0);
  return { nodes: filled.length, layout: { ...whole, cells }, edges };
}

test('sweeping a grid, and the mean over its nodes, match their plain forms', () => {
  forAll(size(2), size(5), size(6), size(50, 12), fc.array(fc.nat(29)), (batch, rows, columns, features, empty) => {
    const { nodes, edges, layout } = gridWithGaps(rows, columns, empty);
    const graph = neighbourhoodOf(nodes, edges, layout);
    assert.ok(graph.sweeps);
    for (const pass of [withNeighbours, meanWithNeighbours]) {
      assertFormsAgree((inputs) => pass(inputs, graph), { x: [batch, nodes, features] });
    }
    tf.dispose([graph.incoming, graph.outgoing, graph.sweeps]);
  });
});

test('a graph that differs from its grid in any way is not swept', () => {
  const { nodes, edges, layout } = gridWithGaps(3, 4, []);
  const far = { source: 0, target: 11 };
  tf.tidy(() => {
    for (const others of [edges.slice(1), [...edges, far], [...edges, edges[0]], edges.with(0, far)]) {
      assert.equal(neighbourhoodOf(nodes, others, layout).sweeps, undefined);
    }
    assert.equal(neighbourhoodOf(nodes + 1, edges, layout).sweeps, undefined);
  });
});
