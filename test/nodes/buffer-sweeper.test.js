const assert = require('node:assert/strict');
const { constants, PerformanceObserver } = require('node:perf_hooks');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { getHeapStatistics } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { sweepSoon } = require('../../dist/nodes/shared/buffer-sweeper');

const MB = 2 ** 20;

test('spent buffers are freed without a full collection, and scripts get no collector', async (t) => {
  const forcedKinds = new Set();
  const observer = new PerformanceObserver((list) => {
    for (const { detail } of list.getEntries()) {
      if (detail.flags & constants.NODE_PERFORMANCE_GC_FLAGS_FORCED) forcedKinds.add(detail.kind);
    }
  });
  observer.observe({ entryTypes: ['gc'] });
  t.after(() => observer.disconnect());

  const startBytes = getHeapStatistics().external_memory;
  let mostBytes = 0;
  for (let block = 0; block < 60; block++) {
    Buffer.alloc(MB / 2);
    sweepSoon(MB / 2);
    await sleep(15);
    mostBytes = Math.max(mostBytes, getHeapStatistics().external_memory - startBytes);
  }
  assert.ok(mostBytes < 15 * MB, `${mostBytes / MB} of 30 MB were held at once`);
  assert.deepEqual([...forcedKinds], [constants.NODE_PERFORMANCE_GC_MINOR]);
  assert.equal(runInNewContext('typeof gc'), 'undefined');
});
