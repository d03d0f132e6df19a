const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { gzipSync } = require('node:zlib');
const { floatsOf } = require('../../dist/src/signal/signal');
const { assertRefusal, myographJson } = require('../support/cli');
const { needsShared, sharedPath } = require('../support/shared');
const { blocksOf, fileMaker, fixture, inspect, runsOf, signal } = require('./reading');

const _ = undefined;
const labelledRuns = async (name, options) => runsOf(await blocksOf(fixture(name), options)).filter((run) => run[2]);

const FIXTURES = {
  'S4_E2_A1.mat': ['ninapro', 100, 16, 200, 'a.u.'],
  '002-005-009.mat': ['capgmyo', 20, 128, 1000, 'a.u.'],
  's1.mat': ['malesevic', 90, 128, 2048, 'a.u.'],
  'struct.mat': ['mat', 100, 3, 512, 'mV'],
  'v73.mat': ['mat', 100, 3, 2000, 'a.u.'],
  'rows.npy': ['npy', 70, 3, null, 'a.u.'],
  'fortran-big-endian.npy': ['npy', 70, 3, null, 'a.u.'],
  'channels-first.npy': ['npy', 70, 3, null, 'a.u.'],
  'annotated.edf': ['edf', 150, 2, 50, 'uV'],
  'annotated.bdf': ['bdf', 150, 2, 50, 'uV'],
  'record.hea': ['wfdb', 70, 2, 2048, 'mV'],
  'record.dat': ['wfdb', 70, 2, 2048, 'mV'],
};

for (const [name, [format, samples, channels, sampleRate, unit]] of Object.entries(FIXTURES)) {
  test(`${name} reads as it was written`, async () => {
    const read = await inspect(fixture(name));
    assert.deepEqual([read.format, read.sampleRate, read.unit], [format, sampleRate, unit]);
    assert.deepEqual(read.head, signal(samples, channels));
  });
}

test('a format is recognised by content, also inside gzip', async (t) => {
  const make = fileMaker(t);
  for (const name of ['struct.mat', 'rows.npy', 'annotated.edf']) {
    const { head } = await inspect(make(gzipSync(fs.readFileSync(fixture(name))), 'misnamed.csv'));
    assert.deepEqual(head, signal(...FIXTURES[name].slice(1, 3)));
  }
});

test('flexemg is scaled, laid out, and labelled in the middle of each part', async () => {
  const { head, layout, subjects } = await inspect(fixture('003-007.mat'));
  assert.deepEqual(
    head,
    signal(180, 64).map((row) => row.map((value) => 2 * value + 25)),
  );
  assert.deepEqual(
    [0, 3, 28, 32, 63].map((cell) => layout.cells[cell] + 1),
    [29, 32, 1, 64, 33],
  );
  assert.deepEqual(subjects, ['3']);
  assert.deepEqual(await labelledRuns('003-007.mat'), [
    [10, 30, 'rest', 7],
    [60, 30, 'Open', 7],
    [110, 30, 'Fist', 7],
  ]);
});

test('each BioPatRec movement is a stream, with rest as an option', async () => {
  const blocks = await blocksOf(fixture('biopatrec.mat'));
  assert.equal(new Set(blocks.map(({ stream }) => stream)).size, 2);
  const whole = signal(240, 4);
  const expected = [0, 2].flatMap((first) => whole.flatMap((row) => row.slice(first, first + 2)));
  assert.deepEqual(
    blocks.flatMap((block) => [...floatsOf(block)]),
    expected,
  );
  assert.deepEqual((await labelledRuns('biopatrec.mat')).slice(1, 3), [
    [129, 42, 'Open Hand', 2],
    [9, 42, 'Flexión', 1],
  ]);
  assert.deepEqual((await labelledRuns('biopatrec.mat', { includeRest: true }))[1], [75, 30, 'rest', 1]);
});

test('NinaPro takes subject and exercise from the name, and rest joins a repetition', async () => {
  const blocks = await blocksOf(fixture('S4_E2_A1.mat'));
  assert.deepEqual(runsOf(blocks), [
    [0, 20, '0', 1],
    [20, 30, '13', 1],
    [50, 20, '0', 1],
    [70, 29, '13', 2],
    [99, 1, _, _],
  ]);
  assert.ok(blocks.every(({ subject, replay }) => subject === '4' && replay));
});

test('labels come from Malešević, CapgMyo, a MAT vector and EDF+ annotations', async () => {
  assert.deepEqual(await labelledRuns('s1.mat'), [
    [0, 10, '0', 1],
    [10, 30, '65', 1],
    [40, 20, '0', 1],
    [60, 30, '65', 2],
  ]);
  assert.deepEqual(await labelledRuns('002-005-009.mat'), [[0, 20, '5', 9]]);
  assert.deepEqual(await labelledRuns('struct.mat'), [
    [0, 60, '1', 1],
    [60, 40, '2', 1],
  ]);
  assert.deepEqual(await labelledRuns('annotated.edf'), [
    [10, 50, 'fist', 1],
    [100, 25, 'Flexión', 1],
  ]);
});

test('the gaps of a discontinuous EDF+ file are kept', async (t) => {
  const text = fs
    .readFileSync(fixture('annotated.edf'), 'latin1')
    .replace('EDF+C', 'EDF+D')
    .replace('+2\x14\x14', '+5\x14\x14');
  const runs = runsOf(await blocksOf(fileMaker(t)(Buffer.from(text, 'latin1'))));
  assert.deepEqual(runs.slice(-2), [
    [60, 40, _, _],
    [250, 50, _, _],
  ]);
});

test('several matrices are named, and one can be chosen', async () => {
  await assert.rejects(inspect(fixture('two-matrices.mat')), /--variable.*left \(100 x 2\), right \(100 x 3\)/);
  const { head } = await inspect(fixture('two-matrices.mat'), { variable: 'right', columns: '1-2' });
  assert.deepEqual(head, signal(100, 2));
});

test('a stated rate wins and a stated unit is converted, unless the user insists', async () => {
  const options = { sampleRate: 100, unit: 'µV' };
  const kept = await inspect(fixture('struct.mat'), options);
  assert.deepEqual([kept.sampleRate, kept.unit, kept.head[0][0]], [512, 'uV', -12500]);
  assert.match(kept.notes.join(), /states 512 Hz.*--override/);
  const replaced = await inspect(fixture('struct.mat'), { ...options, override: true });
  assert.deepEqual([replaced.sampleRate, replaced.unit, replaced.head[0][0]], [100, 'uV', -12.5]);
  await assert.rejects(blocksOf(fixture('rows.npy')), /no sample rate.*--rate/);
});

test('a missing value in a matrix is refused, or left out as a gap', async (t) => {
  const bytes = fs.readFileSync(fixture('rows.npy'));
  bytes.writeDoubleLE(Number.NaN, 128 + 8 * (3 * 5 + 1));
  const file = fileMaker(t)(bytes);
  await assert.rejects(inspect(file), /Sample 6 of channel 2 is missing.*--missing/);
  assert.deepEqual(runsOf(await blocksOf(file, { missing: 'skip', sampleRate: 1 })), [
    [0, 5, _, _],
    [6, 64, _, _],
  ]);
});

test('a folder is read in natural order, and only what is plainly something else is skipped', async (t) => {
  const make = fileMaker(t);
  for (const name of ['s10.csv', 's2.csv', 'a/x.csv', 'b/x.csv']) make('emg,label\n1,a\n2,a\n', name);
  make('Free to use.\n', 'LICENSE');
  make('Subject 2 was tired.\n', 'remarks.txt');
  const notes = [];
  const blocks = await blocksOf(make.folder, { sampleRate: 10 }, notes);
  assert.deepEqual(
    blocks.map(({ subject }) => subject),
    ['a/x.csv', 'b/x.csv', 's2', 's10'],
  );
  assert.match(notes.join('\n'), /LICENSE[^$]*remarks\.txt/);
  make(fs.readFileSync(fixture('biopatrec.mat')).subarray(0, 400), 's3.mat');
  await assert.rejects(blocksOf(make.folder, { sampleRate: 10 }), /s3\.mat: .*damaged/);
  make(Buffer.alloc(400), 's3.mat');
  await assert.rejects(blocksOf(make.folder, { sampleRate: 10 }), /s3\.mat: Its header is unreadable/);
});

test('a path pattern gives label, repetition and subject', async (t) => {
  const make = fileMaker(t);
  for (const name of ['P1/R_0_C_fist.csv', 'P1/R_1_C_fist.csv', 'P12/R_0_C_hand open.csv']) make('1,2\n3,5\n', name);
  const marks = async (pattern) =>
    (await blocksOf(make.folder, { sampleRate: 10, pattern })).map((block) => [
      block.subject,
      block.repetition,
      block.label,
    ]);
  assert.deepEqual(await marks('P{subject}/R_{repetition}_C_{label}.csv'), [
    ['1', 0, 'fist'],
    ['1', 1, 'fist'],
    ['12', 0, 'hand open'],
  ]);
  assert.deepEqual(await marks('*_C_{label}.csv'), [
    ['1', 1, 'fist'],
    ['1', 2, 'fist'],
    ['1', 1, 'hand open'],
  ]);
  await assert.rejects(marks('{label}.txt'), /No path fits/);
  await assert.rejects(marks('{gesture}.csv'), /Use \{subject\}/);
});

test('myograph inspect prints one object, or refuses in one line', async () => {
  const read = await myographJson(['inspect', fixture('rows.npy'), '--head', '2', '--rate', '500', '--columns', '1,2']);
  assert.deepEqual([read.channels, read.samples, read.sampleRate, read.labels], [2, 70, 500, {}]);
  assert.deepEqual(read.head, signal(2, 2));
  await assertRefusal(['inspect', fixture('absent.csv')], /There is no file or folder/);
});

const REAL_RATES = {
  'delsys-trigno.csv': 1259.259,
  'trigno-mixed-rates.edf': 1259,
  'two-grids.edf': 2000,
  'sleep.bdf': 1,
  'openbci-v4.txt': 250,
  'openbci-v6.txt': 250,
  'emg_healthy.hea': 4000,
  'otb-export.mat': 2048,
  '001-002.mat': 1000,
  '1.mat': 2000,
};

test('real recordings have the values that SciPy, pandas and EDFlib read', needsShared, async () => {
  for (const [name, expected] of Object.entries(require(fixture('shared-checksums.json')))) {
    const blocks = await blocksOf(sharedPath('data', name), { sampleRate: 7 });
    let [count, sum] = [0, 0];
    for (const block of blocks) for (const value of floatsOf(block)) sum += value * (1 + (count++ % 97));
    const shape = [count / blocks[0].channels, blocks[0].channels, blocks[0].sampleRate];
    assert.deepEqual(shape, [expected.samples, expected.channels, REAL_RATES[path.basename(name)] ?? 7], name);
    assert.ok(Math.abs(sum - expected.sum) <= 1e-9 * expected.size, `${name}: ${sum}, not ${expected.sum}`);
  }
  await assert.rejects(inspect(sharedPath('data/formats/matlab-v73.mat')), /variables are data, keys, secondvar/);
});
