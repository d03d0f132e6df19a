const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { RecentSignal } = require('../../../dist/nodes/scope/recent-signal');
const { Scope } = require('../../../dist/nodes/scope/scope');
const { argMax, range } = require('../../../dist/src/base/arrays');
const { sliceBlock } = require('../../../dist/src/signal/signal');
const { startFlow, until } = require('../../support/flows');
const { assertClose, blockOf, rowsOf, windowFrom } = require('../../support/signals');

/** Channel c is a 125 Hz sine with an RMS of c + 1, on an offset. */
const sines = (samples, channels) =>
  range(samples).map((i) => range(channels).map((c) => 500 + (c + 1) * Math.SQRT2 * Math.sin((Math.PI * i) / 4)));

test('the newest samples are kept however the stream is cut', () => {
  const rows = range(2500).map((i) => [i, -i - 1]);
  const block = blockOf(rows);
  const check = (sizes) => {
    const recent = new RecentSignal(100);
    let sent = 0;
    for (const size of sizes) {
      recent.add(sliceBlock(block, sent, sent + size));
      sent += size;
    }
    assert.deepEqual(rowsOf(recent.last(100)), rows.slice(Math.max(0, sent - 100), sent));
    assert.equal(recent.last(1000).samples, Math.min(sent, 100));
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: 1, max: 250 }), { minLength: 1, maxLength: 10 }), check), {
    seed: 1,
  });
});

test('levels, spectrum and traces are those of the signal', () => {
  const scope = new Scope(2000);
  scope.add(blockOf(sines(2000, 12)));
  const { levels, spectrum, traces, layout } = scope.picture(9);
  assertClose(
    levels,
    range(12).map((c) => c + 1),
    0.01,
  );
  assert.equal(argMax(spectrum.densityDb) * spectrum.stepHz, 125);
  assert.equal(traces.firstChannel, 8);
  assertClose(
    traces.values.map((trace) => Math.max(...trace) / Math.SQRT2),
    [9, 10, 11, 12],
    0.01,
  );
  assert.equal(layout.kind, 'ring');
});

test('a spike of one sample shows in the trace', () => {
  const scope = new Scope(3000);
  scope.add(blockOf(range(3000).map((i) => [i === 1501 ? 100 : 0])));
  assertClose([Math.max(...scope.picture(0).traces.values[0])], [100], 0.01);
});

test('a flag shows only while its samples do', () => {
  const block = blockOf(sines(300, 2));
  const recent = new RecentSignal(1000);
  recent.add({ ...sliceBlock(block, 0, 100), leadOff: [1] });
  recent.add({ ...sliceBlock(block, 100, 200), clipped: [0] });
  recent.add(sliceBlock(block, 200, 300));
  const flagsIn = (durationMs) => [recent.last(durationMs).leadOff, recent.last(durationMs).clipped];
  assert.deepEqual([100, 101, 200, 201].map(flagsIn), [
    [[], []],
    [[], [0]],
    [[], [0]],
    [[1], [0]],
  ]);
});

test('quality is judged on the second that was asked about, while the stream goes on', async () => {
  const scope = new Scope(1000);
  const flatLast = sines(1000, 64).map((row) => row.with(-1, 0));
  scope.add(blockOf(flatLast.slice(0, 400)));
  await scope.judge();
  assert.equal(scope.picture(0).quality, undefined);

  scope.add(blockOf(flatLast));
  const judged = scope.judge();
  for (let second = 0; second < 3; second++) scope.add(blockOf(sines(1000, 64)));
  await judged;
  assert.deepEqual(scope.picture(0).quality.faults.flat, [63]);
});

test('the node survives bad messages, and shows rows, windows and an interruption', async (t) => {
  const flow = await startFlow(t, [{ id: 'scope', type: 'emg-scope' }]);
  const view = () => flow.node('scope').behaviour.view(99);
  assert.equal(view().picture, undefined);
  for (const payload of [null, 'text', [[1], [1, 2]], { kind: 'block' }]) flow.send('scope', payload);
  await until(() => flow.errors().length === 4);

  flow.send('scope', [[1, 2, 3]], { sampleRate: 200 });
  assert.equal((await until(() => view().picture)).channel, 2);
  for (const firstSample of [0, 50]) flow.send('scope', windowFrom(sines(250, 4), { firstSample }));
  flow.send('scope', { kind: 'notice', event: 'interrupted', reason: 'unplugged' });
  await until(() => view().interruption === 'unplugged');
  assert.equal(view().picture.traces.seconds, 0.25);
});
