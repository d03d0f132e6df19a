// Columns that are no EMG, columns that end early, and tables that follow the first.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { assertRefusal, myographJson } = require('../support/cli');
const { npy, npz } = require('./made-files');
const { csv, fileMaker, inspect, noise } = require('./reading');

const ROWS = noise(200, 2);
const OTHER = noise(200, 3);

// A name, or none for a table with no header, and the value in row i.
const NO_EMG = [
  ['Frame', (i) => 1 + Math.floor(i / 10)],
  ['Sub Frame', (i) => i % 2],
  ['nSeq', (i) => i % 16],
  ['Zähler', (i) => i % 64],
  ['tick', (i) => (2 * i) % 256],
  ['remaining', (i) => 5000 - i],
  ['Kraft', (i) => OTHER[i][0]],
  ['Batería', (i) => OTHER[i][0]],
  ['Fz', (i) => OTHER[i][0]],
  ['AccX', (i) => OTHER[i][0]],
  ['gyro_z_2', (i) => OTHER[i][1]],
  ['qw', (i) => OTHER[i][2]],
  ['EMG sensor 1: Acc Y', (i) => OTHER[i][2]],
  ['Grip force', (i) => OTHER[i][0]],
  ['Knee (deg)', (i) => OTHER[i][0]],
  ['VBAT', (i) => 3700 + (i % 3)],
  ['DI1', (i) => Number(i > 80)],
  ['EMG_status', () => 128],
  ['D2', (i) => (i >> 6) & 1],
  ['lsl_time', (i) => 5000 + Math.sqrt(i)],
  ['', (i) => (i < 20 ? OTHER[i][0] : [])],
  ['host', (i) => 1.74e9 + Math.floor(i / 25) / 10],
  ['', (i) => i % 32],
  ['', (i) => 1.74e12 + 7 * i + (i % 3)],
  ['', (i) => (i < 20 ? OTHER[i][0] : '')],
  ['Hand', (i) => (i % 10 ? 'NaN' : OTHER[i][0])],
];

test('a column that is no EMG is left out, with a note', async (t) => {
  const make = fileMaker(t);
  for (const [name, value] of NO_EMG) {
    const rows = ROWS.map((row, i) => [row, value(i)]);
    const { head, notes } = await inspect(make(csv(name ? [['FCR', 'ECR', name], ...rows] : rows)));
    assert.deepEqual(head, ROWS, `${name} ${value}`);
    assert.ok(notes.join().includes(name || 'column 3'), name);
  }
});

test('muscles whose names sound like something else stay, and so does a dead electrode', async (t) => {
  const make = fileMaker(t);
  for (const name of ['Ext dig', 'DI1', 'Temp L', 'Add mag', 'IMU 2: EMG', 'index', 'Movement']) {
    assert.deepEqual((await inspect(make(csv([['FCR', 'ECR', name], ...OTHER])))).head, OTHER, name);
  }
  const wave = ROWS.map((row, i) => [...row, Math.round(1e4 * Math.sin(i / 300)) / 1e4]);
  assert.deepEqual((await inspect(make(csv([['a', 'b', 'c'], ...wave])))).head, wave);
  const dead = await inspect(make(csv([['ch1', 'ch2', 'ch3'], ...ROWS.map((row) => [row, 0])])));
  assert.equal(dead.channels, 3);
  assert.match(dead.notes.join(), /start of ch3 does not look like signal/);
  const mixed = await inspect(make(csv([['EMG1', 'EMG2', 'aux'], ...OTHER])));
  assert.match(mixed.notes.join(), /Only some .* called EMG; these are not: aux/);
});

test('the side of the body is no unit', async (t) => {
  for (const names of [
    ['Biceps (G)', 'Biceps (D)', 'Triceps (G)'],
    ['Flexor (L)', 'Flexor (R)', 'Extensor (mV)'],
  ]) {
    assert.deepEqual((await inspect(fileMaker(t)(csv([names, ...OTHER])))).head, OTHER);
  }
});

test('a channel that is unlike its neighbours gets a note', async (t) => {
  const make = fileMaker(t);
  const notesOn = async (rows) => (await inspect(make(csv(rows)))).notes.join();
  const smooth = (i) => Math.sin(i / 40).toFixed(3);
  for (const value of [smooth, (i) => OTHER[i >> 2][0], (i) => 3.7 + (Math.abs(OTHER[i][0]) % 4) / 100]) {
    assert.match(await notesOn(ROWS.map((row, i) => [value(i), row])), /start of column 1 does not look like signal/);
  }
  assert.match(await notesOn([['ch1', 'ch2', 'x'], ...OTHER]), /not named like the others: x\./);
  assert.equal(await notesOn(ROWS.map((_, i) => [smooth(i), smooth(i + 90)])), '');
});

test('a label is found under a name in another language', async (t) => {
  const make = fileMaker(t);
  for (const name of ['classe', 'Klasse', 'Étiquette', 'жест', '标签', 'movement']) {
    const { head, labels } = await inspect(
      make(csv([['a', 'b', name], ...ROWS.map((row, i) => [row, i < 50 ? 3 : 4])])),
    );
    assert.deepEqual([head, labels], [ROWS, { 3: 50, 4: 150 }], name);
  }
  const unknown = await inspect(make(csv([['a', 'b', 'ele'], ...ROWS.map((row) => [row, 3])])));
  assert.match(unknown.notes.join(), /Column 3 \(ele\) is read as a channel. If it is the label/);
});

test('the time column of a plain matrix gives its rate', async (t) => {
  const { head, sampleRate } = await inspect(fileMaker(t)(npy(ROWS.map((row, i) => [i / 800, ...row]))));
  assert.deepEqual([head, sampleRate], [ROWS, 800]);
});

test('skipping is not advised where it would discard most samples', async (t) => {
  const make = fileMaker(t);
  const late = make(csv([['a', 'b', 'c'], ...noise(9000, 3).map(([a, b, c], i) => [a, i < 6000 ? b : '', c])]));
  await assert.rejects(inspect(late), ({ message }) => {
    assert.match(message, /Line 6002, column 2 \(b\) is empty.*ends early.*--columns\) to 1,3\./);
    return !message.includes('--missing');
  });
  assert.equal((await inspect(late, { columns: '1,3' })).samples, 9000);
  const alternating = make(csv([['a', 'b'], ...ROWS.map((row, i) => (i % 2 ? ['-', '-'] : row))]));
  await assert.rejects(inspect(alternating), ({ message }) => !message.includes('--missing'));
  const pieces = make(csv([['a', 'b'], ...ROWS.map((row, i) => (i % 12 === 5 ? ['-', '-'] : row))]));
  await assert.rejects(inspect(pieces), /one row in 11 .*too short for a window/);
  await assert.rejects(inspect(make(csv([['a', 'b'], ...ROWS.with(9, [1, ''])]))), /--missing/);
});

test("rows that hold only another sensor's values are no gaps", async (t) => {
  const rows = ROWS.flatMap((row, i) =>
    i % 4
      ? [[row, '']]
      : [
          [row, ''],
          ['', '', 9.8],
        ],
  );
  const { head, gaps } = await inspect(fileMaker(t)(csv([['a', 'b', 'acc_z'], ...rows])));
  assert.deepEqual([head, gaps], [ROWS, 0]);
});

test('a second table neither replaces nor joins the first, and can be asked for', async (t) => {
  const make = fileMaker(t);
  for (const [rows, heading, second] of [
    [ROWS, '\nx,y,z', OTHER],
    [ROWS, 'Motion\n100\nx,y', noise(300, 2)],
    [noise(6000, 2), '\nx,y', ROWS],
  ]) {
    const file = make(`a,b\n${csv(rows)}${heading}\n${csv(second)}`);
    for (const options of [{}, { missing: 'skip' }]) assert.deepEqual((await inspect(file, options)).head, rows);
    const [, line] = /second table.*--header-line\) to (\d+)/.exec((await inspect(file)).notes.join());
    assert.deepEqual((await inspect(file, { headerLine: Number(line) })).head, second);
  }
  await assert.rejects(inspect(make(`a,b\n${csv(ROWS)}x,y\n${csv(ROWS)}`)), /Line 202 .*second table, split/);
  assert.deepEqual((await inspect(make(`ax,ay,az\n${csv(OTHER)}\na,b\n${csv(ROWS)}`))).head, ROWS);
  const settings = await inspect(make(`no,gain,offset\n${csv(noise(12, 3))}\na,b\n${csv(ROWS)}`));
  assert.deepEqual(settings.head, ROWS);
  assert.match(settings.notes.join(), /Another table, above line 15/);
});

test('a model that learnt from other columns is told which to ask for', async (t) => {
  const make = fileMaker(t);
  const rows = noise(4000, 4).map(([a, b, c, d], i) => [
    i,
    a * (i % 2000 < 1000 ? 1 : 9),
    b,
    c,
    d,
    i % 2000 < 1000 ? 'open' : 'fist',
  ]);
  const file = make(`Sample rate: 1000 Hz\n${csv([['N', 'EMG1', 'EMG2', 'Acc_X', 'Gyro_X', 'label'], ...rows])}`);
  const model = path.join(make.folder, 'model.safetensors');
  await myographJson(['train', 'lda', file, '--columns', '2-5', '--out', model]);
  const advice = /2 channels, not 4.*--columns\) to 2-5,/;
  await assertRefusal(['predict', model, file], advice);
  await assertRefusal(['train', 'lda', file, '--from', model, '--out', `${model}.next`], advice);
});

test('a variable of classes under another name is the label', async (t) => {
  const make = fileMaker(t);
  const classes = ROWS.map((_, i) => Number(i >= 50));
  for (const variables of [{ y: classes }, { classe: classes }, { movement: classes.map(String) }]) {
    const { head, labels, sampleRate } = await inspect(make(npz({ X: ROWS, sfreq: 500, ...variables })));
    assert.deepEqual([head, labels, sampleRate], [ROWS, { 0: 50, 1: 150 }, 500]);
  }
  await assert.rejects(inspect(make(npz({ x: ROWS, y: OTHER.map(([value]) => value) }))), /Several matrices/);
});
