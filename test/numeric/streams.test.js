// Both builds of the streams' kernels against plain loops, to the bit. SciPy's fixtures vouch for the filters themselves.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { scratchOf } = require('../../dist/src/numeric/scratch');
const { allFinite, PIECE_VALUES } = require('../../dist/src/numeric/streams');
const { IirKernel } = require('../../dist/src/signal/filters/iir');

const runs = { seed: 1, numRuns: 60 };
const size = (max) => fc.integer({ min: 1, max });
const SECTIONS = [
  [0.2, 0.4, 0.2, -0.4, 0.2],
  [0.9, -1.7, 0.9, -1.8, 0.85],
];
const DC_GAIN = SECTIONS.reduce((gain, [b0, b1, b2, a1, a2]) => (gain * (b0 + b1 + b2)) / (1 + a1 + a2), 1);

function noise(length, seed = 1) {
  const random = new Random(length, seed);
  return Float32Array.from({ length }, () => 100 + random.normal());
}

function filtered(input, channels) {
  const states = range(channels).map(() => SECTIONS.map(() => [0, 0]));
  return input.map((value, at) => {
    const origin = input[at % channels];
    const change = SECTIONS.reduce((x, [b0, b1, b2, a1, a2], section) => {
      const state = states[at % channels][section];
      const y = b0 * x + state[0];
      [state[0], state[1]] = [b1 * x - a1 * y + state[1], b2 * x - a2 * y];
      return y;
    }, value - origin);
    return change + DC_GAIN * origin;
  });
}

for (const build of ['streams.simd', 'streams.scalar']) {
  const withRoom = scratchOf([build]);

  test(`${build} filters any number of channels`, () => {
    const property = fc.property(size(11), size(30), (channels, samples) => {
      const input = noise(channels * samples);
      const { kernels, heap, singles } = withRoom(2 ** 14);
      const [state, origin, row, values] = [10, 100, 200, 300];
      heap.fill(0).set(SECTIONS.flat());
      heap.set(input.subarray(0, channels), origin);
      singles.set(input, 2 * values);
      kernels.filterSections(8 * values, input.length, channels, 0, 2, 8 * state, 8 * origin, DC_GAIN, 8 * row);
      const expected = Float32Array.of(...filtered(input, channels), 0);
      assert.deepEqual(singles.slice(2 * values, 2 * values + expected.length), expected);
    });
    fc.assert(property, runs);
  });

  test(`${build} adds an outer product, and nothing after it`, () => {
    const property = fc.property(size(9), size(11), (rows, columns) => {
      const [left, right, before] = [noise(rows, 1), noise(columns, 2), noise(rows * columns + 4, 3)];
      const { kernels, singles } = withRoom(2 ** 14);
      for (const [place, values] of [before, left, right].entries()) singles.set(values, 200 * place);
      kernels.addOuterProduct(0, 800, rows, 1600, columns);
      const expected = before.map((sum, at) => sum + (left[Math.floor(at / columns)] ?? 0) * right[at % columns]);
      assert.deepEqual(singles.slice(0, before.length), expected);
    });
    fc.assert(property, runs);
  });

  test(`${build} finds NaN and infinity at every place, and only there`, () => {
    const { kernels, singles } = withRoom(2 ** 14);
    const usual = Float32Array.from(range(20), (at) => [3e38, -3e38, -0, 1e-45][at % 4]);
    for (const bad of [Number.NaN, Infinity, -Infinity]) {
      for (const at of range(usual.length)) {
        singles.set(usual.with(at, bad));
        const verdicts = range(usual.length + 1).map((count) => Boolean(kernels.allFinite(0, count)));
        assert.equal(verdicts.indexOf(false), at + 1);
        assert.equal(verdicts.lastIndexOf(true), at);
      }
    }
  });
}

test('long signal passes in pieces, and two filters take turns in one scratch space', () => {
  const streams = [3, 7].map((channels) => {
    const input = noise(channels * PIECE_VALUES);
    return { channels, input, output: input.slice(), kernel: new IirKernel(SECTIONS, channels) };
  });
  for (const [from, to] of [
    [0, 5],
    [5, PIECE_VALUES],
  ]) {
    for (const { channels, input, output, kernel } of streams) {
      const part = (values) => values.subarray(from * channels, to * channels);
      kernel.run(part(input), part(output), from === 0);
      assert.ok(allFinite(input));
    }
  }
  for (const { channels, input, output } of streams) {
    assert.deepEqual(output, filtered(input, channels));
    for (const at of [PIECE_VALUES - 1, PIECE_VALUES, -1]) assert.ok(!allFinite(input.with(at, Number.NaN)));
  }
});
