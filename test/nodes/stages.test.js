const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { peopleOf } = require('../../dist/nodes/shared/host');
const { range } = require('../../dist/src/base/arrays');
const { temporaryFolder } = require('../support/files');
const { startFlow, until } = require('../support/flows');
const { windowFrom } = require('../support/signals');

const rows = (samples, size) => range(samples).map((i) => [size + (i % 3), -size]);
const small = { type: 'emg-simulator', rows: 2, columns: 3 };

test('simulated signal comes through filter, onset, window and graph as labelled windows', async (t) => {
  const flow = await startFlow(t, [
    {
      id: 'source',
      ...small,
      speed: 'full',
      autoStart: true,
      repetitions: 1,
      gestures: 'fist, open',
      wires: [['filter']],
    },
    { id: 'filter', type: 'emg-filter', cutoffHz: '30', order: '', wires: [['onset']] },
    { id: 'onset', type: 'emg-onset', mode: 'keep', keepMs: 600, wires: [['window']] },
    { id: 'window', type: 'emg-window', lengthMs: 200, stepMs: 200, context: 3, wires: [['graph']] },
    { id: 'graph', type: 'emg-graph', wires: [['out']] },
  ]);
  await until(() => flow.payloads('out').at(-1)?.kind === 'end');
  const windows = flow.payloads('out').slice(0, -1);
  assert.deepEqual(
    windows.map(({ label, active }) => `${label} ${active}`),
    ['rest false', 'fist true', 'rest false', 'open true'],
  );
  assert.deepEqual(
    windows[0].stages.map(({ type }) => type),
    ['filter', 'window'],
  );
  assert.equal(flow.node('graph').behaviour.view().description, 'grid 2x3, 22 edges');
  assert.deepEqual(flow.errors(), []);
});

for (const type of ['emg-filter', 'emg-window', 'emg-onset', 'emg-graph']) {
  test(`${type} survives malformed messages, then handles a good one`, async (t) => {
    const flow = await startFlow(t, [{ id: 'stage', type, wires: [['out']] }]);
    const bad = [null, 'text', 3, {}, [], [[Number.NaN]], [[1], [1, 2]], { kind: 'block' }];
    for (const payload of bad) flow.send('stage', payload, { sampleRate: 1000 });
    await until(() => flow.errors().length === bad.length);
    flow.send('stage', type === 'emg-graph' ? windowFrom(rows(4, 1)) : rows(250, 1), {
      sampleRate: 1000,
      mine: 'kept',
    });
    await until(() => flow.received.out.length === 1);
    assert.equal(flow.received.out[0].mine, 'kept');
  });
}

test("emg-onset's threshold survives a restart, a damaged file does no harm, and it calibrates on request", async (t) => {
  const folder = temporaryFolder(t);
  const deploy = () => startFlow(t, [{ id: 'onset', type: 'emg-onset', wires: [['out']] }], { folder });
  const activeAfter = async (flow, ...payloads) => {
    for (const payload of [...payloads, { kind: 'end' }]) flow.send('onset', payload, { sampleRate: 1000 });
    await until(() => flow.payloads('out').at(-1)?.kind === 'end');
    await flow.stop();
    return flow.payloads('out').at(-2).active;
  };
  await activeAfter(await deploy(), rows(1000, 5));
  assert.equal(await activeAfter(await deploy(), rows(300, 50)), true);
  assert.equal(await activeAfter(await deploy(), 'calibrate', rows(1300, 50)), false);
  assert.equal(await activeAfter(await deploy(), rows(300, 500)), true);
  fs.writeFileSync(path.join(folder, 'onset/onset.json'), '{"format"');
  const damaged = await deploy();
  assert.match(await until(() => damaged.errors()[0]), /saved threshold.*unreadable/);
  assert.equal(await activeAfter(damaged, rows(1000, 5), rows(300, 50)), true);
});

test("emg-onset's threshold belongs to the person", async (t) => {
  const folder = temporaryFolder(t);
  const flow = await startFlow(t, [{ id: 'onset', type: 'emg-onset', wires: [['out']] }], { folder });
  const people = peopleOf({ settings: { myographDataDir: folder } });
  const [quiet, loud] = [await people.add('quiet'), await people.add('loud')];
  const activeFor = async ({ id }, ...payloads) => {
    await people.choose(id);
    flow.received.out.length = 0;
    for (const payload of [...payloads, { kind: 'end' }]) flow.send('onset', payload, { sampleRate: 1000 });
    await until(() => flow.payloads('out').at(-1)?.kind === 'end');
    return flow.payloads('out').at(-2).active;
  };
  await activeFor(quiet, rows(1000, 5));
  assert.equal(await activeFor(loud, rows(1300, 50)), false);
  assert.equal(await activeFor(quiet, rows(300, 50)), true);
  assert.equal(fs.existsSync(path.join(folder, 'onset')), false);
});

test('emg-simulator follows prompts in real time, refuses nonsense and stops', async (t) => {
  const flow = await startFlow(t, [{ id: 'source', ...small, mode: 'prompts', restMs: 20, wires: [['out']] }]);
  for (const payload of ['start', 42, 'pinch', { kind: 'prompt', state: 'done' }]) flow.send('source', payload);
  await until(() => flow.payloads('out').some(({ label }) => label === 'pinch'));
  flow.send('source', 'stop');
  await until(() => flow.payloads('out').at(-1).aborted);
  assert.deepEqual([flow.payloads('out')[0].label, flow.payloads('out')[0].replay], [undefined, false]);
  assert.equal(flow.errors().length, 1);
});
