const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { quantile } = require('../../dist/src/base/arrays');

test('a quantile is the value at its place after sorting, with ties, infinities and NaN', () => {
  const value = fc.oneof(fc.double(), fc.integer({ min: -2, max: 2 }), fc.constantFrom(Number.NaN, Infinity));
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const property = fc.property(fc.array(value, { minLength: 1, size: 'medium' }), share, (values, below) => {
    const given = [...values];
    const expected = new Float64Array(values).sort()[Math.round(below * (values.length - 1))];
    // Adding 0 turns -0 into 0.
    assert.equal(quantile(values, below) + 0, expected + 0);
    assert.deepEqual(values, given);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
