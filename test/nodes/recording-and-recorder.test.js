const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { startFlow, until } = require('../support/flows');
const { blockOf, rowsOf, windowFrom } = require('../support/signals');
const { blocksOf, fixture, inspect, runsOf, signal } = require('../recordings/reading');

const MALFORMED = [
  null,
  7,
  {},
  [],
  [[1], [1, 2]],
  { kind: 'block' },
  { kind: 'notice', event: 'discard' },
  Buffer.from('x'),
];
const recording = (options) => ({ id: 'source', type: 'emg-recording', speed: 'full', wires: [['out']], ...options });
const recorder = (options) => ({
  id: 'recorder',
  type: 'emg-recorder',
  path: 'take',
  wires: [['out'], ['saved']],
  ...options,
});
const ends = (flow) => flow.payloads('out').filter(({ kind }) => kind === 'end');
const saved = (flow, count) => until(() => flow.received.saved.length === count && flow.payloads('saved'));

test('a replay through the recorder is saved as it was read', async (t) => {
  const source = recording({ path: fixture('003-007.mat'), wires: [['recorder']] });
  const flow = await startFlow(t, [source, recorder()]);
  flow.send('source', Date.now(), { topic: 'kept' });
  const [file] = await saved(flow, 1);
  assert.deepEqual(file, { path: path.join(flow.folder, 'take.csv'), samples: 180, seconds: 0.18 });
  const [original, copy] = await Promise.all([source.path, file.path].map((name) => blocksOf(name)));
  assert.deepEqual(runsOf(copy), runsOf(original));
  assert.deepEqual(copy.flatMap(rowsOf), original.flatMap(rowsOf));
  assert.deepEqual(flow.payloads('out').slice(0, -1).flatMap(rowsOf), original.flatMap(rowsOf));
  assert.ok(flow.received.out.every(({ topic }) => topic === 'kept'));

  flow.send('source', 'start');
  assert.equal(path.basename((await saved(flow, 2))[1].path), 'take-2.csv');
  assert.deepEqual(flow.errors(), []);
});

test('emg-recording takes a file inside the data folder from a message, and outlives bad ones', async (t) => {
  const flow = await startFlow(t, [recording({ sampleRate: '100' })]);
  for (const [index, filename] of [undefined, '../up.csv', fixture('rows.npy'), 5, 'absent.csv'].entries()) {
    flow.send('source', 'start', { filename });
    await until(() => flow.errors().length > index);
  }
  assert.match(
    flow.errors().join('\n'),
    /No recording is chosen.*\n.*outside.*\n.*outside.*\n.*plain text.*\n.*no file/,
  );
  fs.copyFileSync(fixture('rows.npy'), path.join(flow.folder, 'rows.npy'));
  flow.send('source', {}, { filename: 'rows.npy' });
  await until(() => ends(flow).some(({ aborted }) => !aborted));
  assert.deepEqual(
    flow
      .payloads('out')
      .filter(({ data }) => data)
      .flatMap(rowsOf),
    signal(70, 3),
  );
});

test('emg-recording starts on deploy and stops on command', async (t) => {
  const flow = await startFlow(t, [
    recording({ path: fixture('annotated.edf'), speed: 'realtime', loop: true, autoStart: true }),
  ]);
  await until(() => flow.received.out.length > 1);
  flow.send('source', 'stop');
  await until(() => ends(flow).length > 0);
  assert.deepEqual(ends(flow), [{ kind: 'end', aborted: true }]);
});

test('emg-recorder records between start and stop, and honours a discard', async (t) => {
  const flow = await startFlow(t, [recorder({ autoStart: false, format: 'bdf' })]);
  const take = (firstSample) => blockOf(signal(10, 2), { firstSample, label: 'fist', repetition: 1 });
  flow.send('recorder', take(0));
  flow.send('recorder', 'start', { filename: '../up' });
  flow.send('recorder', 'start', { filename: 'anna/day 1' });
  flow.send('recorder', take(10));
  flow.send('recorder', { kind: 'notice', event: 'discard', repetition: 1 });
  flow.send('recorder', take(20));
  flow.send('recorder', 'stop');
  flow.send('recorder', take(30));
  const [file] = await saved(flow, 1);
  assert.equal(file.path, path.join(flow.folder, 'anna/day 1.bdf'));
  assert.deepEqual(runsOf(await blocksOf(file.path)), [
    [0, 10, undefined, undefined],
    [10, 10, 'fist', 1],
  ]);
  assert.equal(flow.received.out.length, 5);
  assert.match(flow.errors().join(), /outside the data folder/);
});

test('emg-recorder starts a new file for a new calibration or another shape, but not for two sources', async (t) => {
  const flow = await startFlow(t, [recorder()]);
  flow.send('recorder', blockOf(signal(1, 2), { label: 'fist' }));
  flow.send('recorder', { kind: 'notice', event: 'restart' });
  flow.send('recorder', blockOf(signal(2, 2), { stream: 'a' }));
  flow.send('recorder', blockOf(signal(3, 4), { stream: 'b' }));
  flow.send('recorder', blockOf(signal(4, 2), { stream: 'a' }));
  flow.send('recorder', 'stop');
  assert.deepEqual((await saved(flow, 3)).map(({ samples }) => samples).sort(), [1, 2, 3]);
  assert.match(flow.errors().join(), /Two sources/);
});

test('emg-recorder outlives malformed messages and a fault of the disk, and saves on a redeploy', async (t) => {
  const flow = await startFlow(t, [recorder({ path: 'blocked/take' })]);
  fs.writeFileSync(path.join(flow.folder, 'blocked'), '');
  for (const payload of [...MALFORMED, windowFrom(signal(4, 2)), blockOf(signal(4, 2))]) flow.send('recorder', payload);
  await until(() => flow.errors().some((message) => /Cannot write.*Recording has stopped/.test(message)));
  assert.match(flow.errors().join(), /before emg-window/);
  flow.send('recorder', 'start', { filename: 'good.bdf' });
  flow.send('recorder', signal(5, 2), { sampleRate: 100, unit: 'uV' });
  await until(() => flow.payloads('out').some(({ samples }) => samples === 5));
  await flow.stop();
  assert.deepEqual((await inspect(path.join(flow.folder, 'good.bdf'))).head, signal(5, 2));
});
