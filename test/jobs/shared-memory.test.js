const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inSharedMemory } = require('../../dist/src/jobs/shared-memory');

test("a job's output keeps its content, and its large arrays cross threads without a copy", () => {
  const large = Float64Array.from({ length: 20_000 }, (_, i) => i / 3);
  const output = {
    tensors: { weights: { shape: [19_999], data: large.subarray(1) }, bias: { data: Float32Array.of(1, 2) } },
    folds: [{ truth: new Int32Array(20_000).fill(7), name: null }],
    edges: Buffer.from([1, 2, 3, 4]),
  };
  const shared = inSharedMemory(output);
  assert.deepEqual(shared, output);
  assert.ok(shared.tensors.weights.data.buffer instanceof SharedArrayBuffer);
  assert.ok(shared.folds[0].truth.buffer instanceof SharedArrayBuffer);
  assert.equal(inSharedMemory(shared).folds[0].truth, shared.folds[0].truth);
});
