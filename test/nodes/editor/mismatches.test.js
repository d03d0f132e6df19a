const assert = require('node:assert/strict');
const { test } = require('node:test');
const { MismatchWatch } = require('../../../dist/nodes/scope/mismatches');
const { runningNodes } = require('../../../dist/nodes/shared/running-nodes');
const { range } = require('../../../dist/src/base/arrays');
const { Random } = require('../../../dist/src/base/random');
const { assessQuality } = require('../../../dist/src/signal/quality');
const { blockOf } = require('../../support/signals');

/** Ten seconds of blocks that state 1000 Hz. */
function watching(trueHz, fields) {
  const watch = new MismatchWatch('tab');
  const block = { kind: 'block', stream: 'arm', sampleRate: 1000, samples: trueHz / 10, ...fields };
  for (const tenth of range(100)) watch.add({ ...block, receivedAt: 100 * tenth });
  return watch;
}

test('a rate that differs from the stated one is found, but not in a replay', () => {
  assert.deepEqual(watching(500).found(), { rate: { measuredHz: 500, statedHz: 1000 } });
  assert.deepEqual([watching(1020).found(), watching(500, { replay: true }).found()], [{}, {}]);
});

test("hum is compared with the notches on the scope's own tab, once judgements agree", (t) => {
  t.after(() => runningNodes.clear());
  const notch = (name, z, frequencyHz) =>
    runningNodes.set(name, { node: { type: 'emg-filter', name, z }, options: { kind: 'notch', frequencyHz } });
  const watch = watching(1000);
  notch('mains', 'tab', 50);
  notch('elsewhere', 'other', 60);
  for (const humHz of [60, 50, 60, 60, undefined, 60]) watch.hear(humHz);
  assert.deepEqual(watch.found(), {});
  watch.hear(60);
  assert.deepEqual(watch.found(), { mains: { measuredHz: 60, notchHz: 50, filter: 'mains' } });
  notch('second', 'tab', 60);
  assert.deepEqual(watch.found(), {});
});

test('weak hum is heard, and noise is not taken for it', async () => {
  const random = new Random(1);
  const heard = async (humUv) => {
    const rows = range(200).map((i) => [10 * random.normal() + humUv * Math.sin((2 * Math.PI * 60 * i) / 200)]);
    return (await assessQuality(blockOf(rows, { sampleRate: 200 }))).humHz;
  };
  assert.equal(await heard(15), 60);
  const mistaken = (await Promise.all(range(200).map(() => heard(0)))).filter(Boolean);
  assert.ok(mistaken.length <= 1, `${mistaken}`);
});
