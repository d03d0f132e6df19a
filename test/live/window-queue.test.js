const assert = require('node:assert/strict');
const { test } = require('node:test');
const { MAX_LIVE_WINDOWS, WindowQueue } = require('../../dist/src/live/window-queue');
const { MAX_BACKLOG, roomFor } = require('../../dist/src/pipeline/backlog');
const { windowFrom } = require('../support/signals');

/** Queues windows behind one that is stuck until `release` is called. */
function stuckQueue(maxWaitMs, count, fields) {
  const queue = new WindowQueue(maxWaitMs);
  const handled = [];
  let release;
  const stuck = queue.add(
    () =>
      new Promise((resolve) => {
        release = resolve;
      }),
  );
  const queued = Array.from({ length: count }, (_, index) =>
    queue.add(() => handled.push(index), windowFrom([[1]], fields)),
  );
  return { queue, handled, release, settled: Promise.all([stuck, ...queued]) };
}

test('live windows that waited too long are dropped and counted, but never the newest', async () => {
  const { queue, handled, release, settled } = stuckQueue(0, 5);
  release();
  await settled;
  assert.deepEqual([handled, queue.dropped], [[4], 4]);
});

test('a full queue drops its oldest live window', async () => {
  const { queue, handled, release, settled } = stuckQueue(Infinity, MAX_LIVE_WINDOWS + 3);
  release();
  await settled;
  assert.deepEqual([handled[0], handled.length, queue.dropped], [3, MAX_LIVE_WINDOWS, 3]);
});

test('a replay loses nothing, and its source waits', async () => {
  const { queue, handled, release, settled } = stuckQueue(0, MAX_BACKLOG + 300, { replay: true });
  const room = roomFor('test').then(() => handled.length);
  await new Promise((resolve) => setTimeout(resolve, 10));
  release();
  await settled;
  assert.ok((await room) > 300);
  assert.deepEqual([handled.length, queue.dropped], [MAX_BACKLOG + 300, 0]);
});
