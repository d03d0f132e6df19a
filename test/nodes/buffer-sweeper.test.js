const assert = require('node:assert/strict');
const { constants, PerformanceObserver } = require('node:perf_hooks');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { getHeapStatistics } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { sweepBetweenDeploys, sweepSoon } = require('../../dist/nodes/shared/buffer-sweeper');
const { NodeHost } = require('../../dist/nodes/shared/host');
const { Pipeline } = require('../../dist/src');
const { borrowCollector } = require('../../dist/src/base/collector');
const { labelledBlocks } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

const MB = 2 ** 20;

/** Gains the kind of each collection that is forced from now on. */
function watchForced(t) {
  const forcedKinds = new Set();
  const observer = new PerformanceObserver((list) => {
    for (const { detail } of list.getEntries()) {
      if (detail.flags & constants.NODE_PERFORMANCE_GC_FLAGS_FORCED) forcedKinds.add(detail.kind);
    }
  });
  observer.observe({ entryTypes: ['gc'] });
  t.after(() => observer.disconnect());
  return forcedKinds;
}

test('spent buffers are freed without a full collection, and scripts get no collector', async (t) => {
  const forcedKinds = watchForced(t);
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

for (const myographForceGc of [true, false]) {
  test(`windows that a node cuts off the wires, as from saved takes, follow myographForceGc: ${myographForceGc}`, async (t) => {
    const host = new NodeHost({ settings: { userDir: temporaryFolder(t), myographForceGc } }, {});
    const pipeline = new Pipeline([{ type: 'window', options: { lengthMs: 200, stepMs: 10 } }], host);
    const blocks = labelledBlocks({ channels: 32, repetitions: 10 });
    const forcedKinds = watchForced(t);
    for (const block of blocks) {
      pipeline.process(block);
      await sleep(15);
    }
    assert.deepEqual([...forcedKinds], myographForceGc ? [constants.NODE_PERFORMANCE_GC_MINOR] : []);
  });
}

test('between deploys, buffers that outlived the sweeps are freed', async () => {
  const collect = borrowCollector();
  const held = [Buffer.alloc(MB)];
  const watched = new WeakRef(held[0]);
  for (let sweeps = 0; sweeps < 3; sweeps++) collect({ type: 'minor' });
  held.pop();
  sweepSoon(1);
  // A WeakRef holds on until the turn is over.
  await sleep(0);
  sweepBetweenDeploys();
  assert.ok(watched.deref() === undefined, 'the buffer is still there');
});
