const assert = require('node:assert/strict');
const { bufferOf, floatsOf } = require('../../dist/src/signal/signal');

/** A block from rows of channel values. */
function blockOf(rows, fields = {}) {
  return {
    kind: 'block',
    data: bufferOf(Float32Array.from(rows.flat())),
    channels: rows[0].length,
    samples: rows.length,
    sampleRate: 1000,
    unit: 'uV',
    stream: 'test',
    firstSample: 0,
    stages: [],
    ...fields,
  };
}

function windowFrom(rows, fields = {}) {
  return blockOf(rows, { kind: 'window', context: 1, step: rows.length, ...fields });
}

function rowsOf(signal) {
  const values = floatsOf(signal);
  const { channels } = signal;
  return Array.from({ length: values.length / channels }, (_, i) => [
    ...values.subarray(i * channels, (i + 1) * channels),
  ]);
}

/** The tolerance is absolute for values up to 1 and relative above. */
function assertClose(actual, expected, tolerance, what = 'value') {
  assert.equal(actual.length, expected.length, `${what}: length`);
  for (let i = 0; i < expected.length; i++) {
    const close = Math.abs(actual[i] - expected[i]) <= tolerance * Math.max(1, Math.abs(expected[i]));
    if (!close) assert.fail(`${what}[${i}] is ${actual[i]}, not ${expected[i]}`);
  }
}

module.exports = { blockOf, windowFrom, rowsOf, assertClose };
