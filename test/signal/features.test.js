const assert = require('node:assert/strict');
const { test } = require('node:test');
const { FeatureExtractor, featureCount } = require('../../dist/src/signal/features/extractor');
const { parseFeatures } = require('../../dist/src/signal/features/names');
const { assertClose } = require('../support/signals');

for (const { rows, sampleRate, expected } of require('../fixtures/classical/features.json')) {
  test(`features of ${rows.length} samples match NumPy and SciPy`, () => {
    const extractor = new FeatureExtractor(Object.keys(expected), { channels: 2, samples: rows.length, sampleRate });
    assertClose(extractor.extract(Float32Array.from(rows.flat())), Object.values(expected).flat(), 1e-6);
  });
}

test("a context's features are the mean of its windows'", () => {
  const extractor = new FeatureExtractor(['mav', 'wl'], { channels: 1, samples: 2, sampleRate: 1000 });
  assertClose(extractor.extract(Float32Array.of(1, -1, 5, 5)), [3, 1], 0);
});

test('lists expand sets, drop repeats and refuse typos', () => {
  assert.deepEqual(parseFeatures('hudgins, rms+mav'), ['mav', 'wl', 'zc', 'ssc', 'rms']);
  assert.equal(featureCount(parseFeatures('massa'), { channels: 128, samples: 65 }), 4480);
  for (const text of ['mva', '', 'constructor']) assert.throws(() => parseFeatures(text), /There is no feature/);
});
