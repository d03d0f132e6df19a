const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { temporaryFolder } = require('../support/files');
const { startFlow, until } = require('../support/flows');
const { blockOf, rowsOf } = require('../support/signals');
const { blocksOf, runsOf, signal } = require('../recordings/reading');

const startRecorder = (t, options) =>
  startFlow(t, [{ id: 'recorder', type: 'emg-recorder', path: 'take', wires: [['out'], ['saved']], ...options }]);
const sendAll = (flow, payloads) => {
  for (const payload of payloads) flow.send('recorder', payload);
};
const saved = (flow, count) => until(() => flow.received.saved.length === count && flow.payloads('saved'));
const take = (firstSample, repetition) => blockOf(signal(10, 2), { firstSample, label: 'fist', repetition });
const notice = (event, more) => ({ kind: 'notice', event, ...more });

for (const limit of [{ maxFileMinutes: 0.005 }, { maxFileMb: 0.004 }]) {
  test(`${Object.keys(limit)} splits a recording with no sample lost or repeated`, async (t) => {
    const flow = await startRecorder(t, limit);
    const rows = signal(1000, 2);
    const starts = Array.from({ length: 20 }, (_, index) => 50 * index);
    const blocks = starts.map((at) => blockOf(rows.slice(at, at + 50), { firstSample: at, sampleRate: 1000 }));
    sendAll(flow, [...blocks, 'stop']);
    await until(() => flow.payloads('saved').reduce((total, { samples }) => total + samples, 0) === 1000);
    const names = flow.payloads('saved').map((_, index) => `take${index ? `-${index + 1}` : ''}.csv`);
    assert.ok(names.length >= 4 && names.length <= 10, String(names));
    const files = await Promise.all(names.map((name) => blocksOf(path.join(flow.folder, name))));
    assert.deepEqual(files.flat().flatMap(rowsOf), blocks.flatMap(rowsOf));
  });
}

test('recording stops above a full disk, deletes nothing, and goes on at "start"', async (t) => {
  const disk = { bsize: 1e6, blocks: 32_000, bavail: 501 };
  t.mock.method(fs, 'statfsSync', () => disk);
  const flow = await startRecorder(t);
  const block = (index) => blockOf(signal(5000, 16), { firstSample: 5000 * index });
  flow.send('recorder', block(0));
  await until(() => flow.received.out.length === 1);
  disk.bavail = 499;
  sendAll(flow, [1, 2, 3].map(block));
  await until(() => flow.errors().length > 0 && flow.received.out.length === 4);
  assert.match(flow.errors().join('\n'), /^[^\n]*499 MB free, and 500 MB are to stay free.*send "start" to go on\.$/);
  disk.bavail = 600;
  sendAll(flow, ['start', block(4), 'stop']);
  for (const file of await saved(flow, 2)) assert.equal((await blocksOf(file.path)).flatMap(rowsOf).length, 5000);
});

test('the floor is measured on the real disk, before a file is made', async (t) => {
  const flow = await startRecorder(t, { path: 'new/take', minFreeMb: 1e12 });
  flow.send('recorder', take(0, 1));
  await until(() => flow.errors().length > 0);
  assert.equal(flow.received.errors[0].error.code, 'LIMIT');
  assert.deepEqual(fs.readdirSync(flow.folder), []);
});

for (const format of ['csv', 'bdf']) {
  test(`a redo voids its repetition in the closed ${format} files of this calibration alone`, async (t) => {
    const flow = await startRecorder(t, { format });
    const end = { kind: 'end' };
    sendAll(flow, [take(0, 2), end, notice('restart'), take(0, 1), take(10, 2), end]);
    await saved(flow, 2);
    sendAll(flow, [take(0, 2), end, notice('discard', { repetition: 2 }), take(0, 2), end]);
    await saved(flow, 4);
    const repetitionsIn = async (name) =>
      runsOf(await blocksOf(path.join(flow.folder, `${name}.${format}`))).map(([, , label, number]) => label && number);
    await until(async () => !(await Promise.all(['take-2', 'take-3'].map(repetitionsIn))).flat().includes(2));
    const found = await Promise.all(['take', 'take-2', 'take-3', 'take-4'].map(repetitionsIn));
    assert.deepEqual(found, [[2], [1, undefined], [undefined], [2]]);
    assert.deepEqual(flow.errors(), []);
  });
}

const repetitionsOf = async ({ path: file }) =>
  runsOf(await blocksOf(file)).map(([, , label, number]) => label && number);
const takeOf = (calibration) => ({ ...take(0, 1), calibration });

test('where a flow turns the start and end of the prompts into commands, a redo spares the calibration before', async (t) => {
  const flow = await startRecorder(t, { autoStart: false });
  sendAll(flow, ['start', takeOf('first'), 'stop', 'start', takeOf('second'), 'stop']);
  await saved(flow, 2);
  flow.send('recorder', notice('discard', { repetition: 1, calibration: 'second' }));
  const [first, second] = flow.payloads('saved').sort((a, b) => a.path.length - b.path.length);
  await until(async () => !(await repetitionsOf(second)).includes(1));
  assert.deepEqual(await repetitionsOf(first), [1]);
  assert.match(flow.node('recorder').warn.args.join(), /recorder is stopped. Send "start" to record that repetition/);
});

test('a redo leaves alone a file that has been changed since, and says so', async (t) => {
  const flow = await startRecorder(t);
  sendAll(flow, [take(0, 1), { kind: 'end' }]);
  const [file] = await saved(flow, 1);
  fs.writeFileSync(file.path, 'mine');
  flow.send('recorder', notice('discard', { repetition: 1 }));
  await until(() => /cannot be marked as void/.test(flow.errors().join()));
  assert.equal(fs.readFileSync(file.path, 'utf8'), 'mine');
});

test('a stream with NaN raises a few errors, not one a block, and the file shows a gap', async (t) => {
  const flow = await startRecorder(t);
  const values = [1, ...Array(100).fill(Number.NaN), 2];
  for (const value of values) flow.send('recorder', [[value, 0]], { sampleRate: 100 });
  flow.send('recorder', 'stop');
  const [file] = await saved(flow, 1);
  assert.equal(flow.errors().length, 3);
  assert.deepEqual(
    (await blocksOf(file.path)).map(({ firstSample }) => firstSample),
    [0, 101],
  );
});

test('msg.filename does not leave the data folder through a link inside a named folder', async (t) => {
  const outside = temporaryFolder(t);
  fs.writeFileSync(path.join(outside, 'a.csv'), 'a,b\n1,2\n3,4\n');
  fs.writeFileSync(path.join(outside, 'a.dat'), Buffer.alloc(8));
  const source = {
    id: 'source',
    type: 'emg-recording',
    path: 'file',
    sampleRate: 100,
    speed: 'full',
    wires: [['out']],
  };
  const flow = await startFlow(t, [source]);
  const links = { file: 'a.csv', folder: '', header: 'a.dat' };
  for (const [folder, name] of Object.entries(links)) {
    fs.mkdirSync(path.join(flow.folder, folder));
    fs.symlinkSync(path.join(outside, name), path.join(flow.folder, folder, name || 'more'));
  }
  fs.writeFileSync(path.join(flow.folder, 'header/a.hea'), 'a 1 100 4\na.dat 16 200/mV 16 0 0 0 0 EMG\n');
  for (const [index, filename] of [...Object.keys(links), 'header/a.hea'].entries()) {
    flow.send('source', 'start', { filename });
    await until(() => flow.errors().length > index);
    assert.match(flow.errors()[index], /outside the data folder/);
  }
  const blocks = () => flow.payloads('out').filter(({ kind }) => kind === 'block');
  assert.deepEqual(blocks(), []);
  // The name in the dialog may lead anywhere.
  flow.send('source', 'start');
  await until(() => blocks().length > 0);
});
