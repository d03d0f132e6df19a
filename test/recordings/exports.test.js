// The layouts in which vendors' programs and serial monitors write text.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { blocksOf, csv, fileMaker, inspect, noise, runsOf } = require('./reading');

const ROWS = noise(120, 2, 500);
const each = (row, separator) => csv(ROWS.map(row), separator);
const stamp = (i) => `09:15:07.${String(4 * i).padStart(3, '0')}`;
const slow = (i, ...cells) => (i < 14 ? cells : cells.map(() => ''));

const VICON = `Devices\n1500\n,,Plate - Force,Arm - Voltage,\nFrame,Sub Frame,Fz,FCR,ECR\n,,N,V,V\n${each((row, i) => [1 + Math.floor(i / 15), i % 15, -i, row])}`;
const DEVICE = {
  'sampling rate': 100,
  sensor: ['EMG', 'EDA', 'EMG'],
  label: ['A1', 'A2', 'A3'],
  column: ['nSeq', 'I1', 'A1', 'A2', 'A3'],
};
const BITALINO = `# OpenSignals Text File Format\n# ${JSON.stringify({ band: DEVICE })}\n# EndOfHeader\n${each(([a, b], i) => [i % 16, Number(i >= 50), a, 7, b, ''], '\t')}`;
const DISCOVER =
  'Application:, Trigno Discover (2.0)\nDate/Time:, 5/6/2025 9:15:07 AM\nCollection Length (seconds):, 0.06\n';
const BIOPAC =
  'grip.acq\nRecording on: 2025-05-06\n0.25 msec/sample\n3 channels\nEMG100C\nmV\nEMG100C\nmV\nClench\nkg\n';
const LABCHART =
  'Interval=\t0.5 ms\nTimeFormat=\tStartOfBlock\nDateFormat=\t\nChannelTitle=\tFCR\tECR\tGrip\nRange=\t5.000 mV\t5.000 mV\t10.000 V\nUnitName=\t*\t*\tN\n';

// The text, and its format, rate and unit. Each has ROWS as its channels.
const EXPORTS = {
  'Vicon with a force plate': [VICON, 'vicon', 1500, 'V'],
  'Vicon between events and markers': [
    `Events\n100\nSubject,Context,Name,Time (s)\nA,Left,Strike,1.5\n\n${VICON}\nTrajectories\n100\n,,A:WRA,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n${each((row, i) => [i, 0, row, 1])}`,
    'vicon',
    1500,
    'V',
  ],
  OpenSignals: [BITALINO, 'opensignals', 100, 'a.u.'],
  'OpenSignals with two devices': [
    `# OpenSignals Text File Format\n# ${JSON.stringify(Object.fromEntries([1, 0].map((position) => [`d${position}`, { position, 'sampling rate': 1000, sensor: ['EMG'], label: ['CH1'], column: ['nSeq', 'DI', 'CH1'] }])))}\n# EndOfHeader\n${each(([a, b], i) => [i, 0, a, i, 0, b], '\t')}`,
    'opensignals',
    1000,
    'a.u.',
  ],
  'Trigno Discover with motion and markers': [
    `${DISCOVER}FCR (1), , , , ECR (2)\nsensor mode: 65, , , , sensor mode: 40\nEMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G), EMG 1 Time Series (s), EMG 1 (mV)\n, 2148.1481 Hz, , 148.1481 Hz, , 2148.1481 Hz\n, 0.000466 s, , 0.00675 s, , 0.000466 s, , Type, Name, Time (s)\n${each(([a, b], i) => [i / 2148, a, slow(i, i / 148, 0.9), i / 2148, b, '', i ? [] : ['General', 'E1', 0.02]], ', ')}`,
    'delsys',
    2148.1481,
    'mV',
  ],
  'Trigno Discover with no times and decimal commas': [
    `${DISCOVER.replaceAll(',', ';')}FCR (1); ECR (2)\nsensor mode: 40; sensor mode: 40\nEMG 1 (mV); EMG 1 (mV)\n1259,2593 Hz; 1259,2593 Hz\n${each((row) => row.map((value) => `${value},0`), '; ')}`,
    'delsys',
    1259.2593,
    'mV',
  ],
  'the Delsys API': [
    `(3)Avanti Sensor,,(4)Avanti Sensor\nEMG 1 (1777.778),GYRO X (74.074),EMG 1 (1777.778)\n${each(([a, b], i) => [a, slow(i, 3.5), b])}`,
    'delsys',
    1777.778,
    'a.u.',
  ],
  'Biopac with tabs': [
    `${BIOPAC}milliSec\tCH1\tCH2\tCH5\t\n\t120\t120\t120\t\n${each((row, i) => [i / 4, row, 2.5, ''], '\t')}`,
    'biopac',
    4000,
    'mV',
  ],
  'Biopac with commas': [
    `${BIOPAC}min,CH1,CH2,CH5,\n,120 samples,120 samples,14 samples,\n${each((row, i) => [i / 240_000, row, slow(i, 2.5), ''])}`,
    'biopac',
    4000,
    'mV',
  ],
  'Biopac with no times': [
    `${BIOPAC}CH1,CH2,CH5,\n120,120,120,\n${each((row) => [row, 2.5, ''])}`,
    'biopac',
    4000,
    'mV',
  ],
  'LabChart with a comment': [
    `${LABCHART}${each((row, i) => [i / 2000, row, 3, i % 50 ? [] : '#* go'], '\t')}`,
    'labchart',
    2000,
    'mV',
  ],
  Shimmer: [
    `"sep=,"\nS_Timestamp_Unix_CAL,S_Accel_LN_X_CAL,S_Battery_CAL,S_ECG_EMG_Status1_CAL,S_EMG_CH1_16BIT_CAL,S_EMG_CH2_16BIT_CAL,\nms,m/(s^2),mV,no_units,mV,mV,\n${each((row, i) => [1.74e12 + i / 1.024, i % 3, 3900, 128, row, ''])}`,
    'shimmer',
    1024,
    'mV',
  ],
  'a plotter': [`g1:7,emg2:3\n${each(([a, b]) => `emg1:${a},emg2:${b}`)}`, 'serial', null, 'a.u.'],
  'a plotter with spaces and stamps': [
    `Ready\n${each(([a, b], i) => `${stamp(i)} -> Flexor = ${a}\tExtensor = ${b}`)}`,
    'serial',
    250,
    'a.u.',
  ],
  'a plotter with a line each': [`>b:1\n${each(([a, b]) => `>a:${a}\n>b:${b}`)}`, 'serial', null, 'a.u.'],
  "the Arduino monitor's stamps": [
    `09:15:06.000 -> Starting\n09:15:06.996 -> 12\n${each((row, i) => `${stamp(i)} -> ${row}`)}`,
    'serial',
    250,
    'a.u.',
  ],
  'stamps above a header': [
    `09:15:06.000 -> emg1 emg2\n${each((row, i) => `${stamp(i)} -> ${row.join(' ')}`)}`,
    'serial',
    250,
    'a.u.',
  ],
  'stamps in brackets': [each((row, i) => `[2025-05-06 ${stamp(i)}] ${row}`), 'serial', 250, 'a.u.'],
  'stamps and a tab': [each((row, i) => `${stamp(i)}\t${row}`), 'serial', 250, 'a.u.'],
  'stamps with a zone': [each((row, i) => `2025-05-06T${stamp(i)}Z ${row}`), 'serial', 250, 'a.u.'],
  'stamps with the day first': [each((row, i) => `06.05.2025 ${stamp(i)} -> ${row}`), 'serial', 250, 'a.u.'],
  'stamps and a semicolon': [each((row, i) => `${stamp(i)};${row}`), 'serial', 250, 'a.u.'],
  'seconds in brackets': [each((row, i) => `[${(i / 250).toFixed(3)}] ${row}`), 'serial', 250, 'a.u.'],
  'seconds since 1970': [each((row, i) => `${(1.7e9 + i / 250).toFixed(3)} ${row}`), 'serial', 250, 'a.u.'],
  'millis() and a tab': [each((row, i) => `${900 + 4 * i}\t${row}`), 'serial', null, 'a.u.'],
  'a plotter that states its rate': [
    `Sample rate: 250 Hz\n${each(([a, b]) => `a:${a} b:${b}`)}`,
    'serial',
    250,
    'a.u.',
  ],
  'an ESP32 that boots': [
    `rst:0x1 (POWERON_RESET),boot:0x13\nload:0x3fff0018,len:4\nentry 0x400806b4\n${each((row, i) => [300 + 9 * i, row])}`,
    'table',
    null,
    'a.u.',
  ],
  'a banner': [`MyoWare logger v2\n${csv(ROWS)}`, 'table', null, 'a.u.'],
  'a banner of two words above spaces': [`Starting EMG\n${csv(ROWS, ' ')}`, 'table', null, 'a.u.'],
  'a line before the header': [`12,3\nemg1,emg2\n${csv(ROWS)}`, 'table', null, 'a.u.'],
  'a plotter with limits and a label': [
    each(([a, b]) => `label:fist a:${a} b:${b} min:0 max:1023`),
    'serial',
    null,
    'a.u.',
  ],
  'OpenSignals saved by a spreadsheet': [
    BITALINO.replace(/# \{.*/, (line) => `"${line.replaceAll('"', '""')}"`),
    'opensignals',
    100,
    'a.u.',
  ],
  'OpenSignals under a title': [`Session 2\n${BITALINO}`, 'opensignals', 100, 'a.u.'],
  'a cut first line': [`90,511\n${each((row, i) => [300 + 9 * i, row])}`, 'table', null, 'a.u.'],
  'noise before the first line': [`\ufffd\ufffd4,511\n${csv(ROWS)}`, 'table', null, 'a.u.'],
};

for (const [name, [text, format, sampleRate, unit]] of Object.entries(EXPORTS)) {
  test(`text from ${name} gives its EMG alone`, async (t) => {
    const read = await inspect(fileMaker(t)(text.replaceAll('\n', '\r\n')));
    assert.deepEqual([read.format, read.sampleRate, read.unit, read.gaps], [format, sampleRate, unit, 0]);
    assert.deepEqual(read.head, ROWS);
  });
}

test('pairs of whole numbers are told from decimals, or refused', async (t) => {
  const make = fileMaker(t);
  const quiet = ROWS.slice(0, 30).map((row) => row.map((value) => 500 + (value % 5)));
  assert.deepEqual((await inspect(make(`Messung beginnt\n${csv(quiet)}`))).head, quiet);
  await assert.rejects(inspect(make(each((row) => `EMG: ${row}`))), /look like two values/);
  for (const decimalOf of [([a, b]) => a + (b % 100) / 100, ([a, b]) => a + (b % 4) / 4 + 0.125]) {
    const text = each((row, i) => [i, decimalOf(row).toFixed(3).replace('.', ',')], ';');
    assert.deepEqual(
      (await inspect(make(`Nr;EMG\n${text}`))).head.map(([value]) => value.toFixed(2)),
      ROWS.map((row) => decimalOf(row).toFixed(2)),
    );
  }
});

test('a BrainFlow file is known by its columns, and its bunched times by the board', async (t) => {
  const rows = noise(600, 8);
  const make = (period) =>
    fileMaker(t)(
      csv(
        rows.map((row, i) => [
          i % 256,
          row,
          Array(13).fill(0),
          (1.74e9 + period * (i - (i % 60)) + 2e-5 * (i % 60)).toFixed(6),
          0,
        ]),
        '\t',
      ),
    );
  const read = await inspect(make(0.00401));
  assert.deepEqual([read.format, read.sampleRate, read.unit, read.gaps, read.head], ['brainflow', 250, 'uV', 0, rows]);
  assert.equal((await inspect(make(0.001))).sampleRate, 1000);
});

test("options count a vendor's columns as the file has them", async (t) => {
  const file = fileMaker(t)(BITALINO);
  const { head, labels, notes } = await inspect(file, { labelColumn: 'I1' });
  assert.deepEqual([head, labels], [ROWS, { 0: 50, 1: 70 }]);
  assert.match(notes.join(), /Left out nSeq, A2\./);
  assert.deepEqual((await inspect(file, { columns: '4,A3' })).head[0], [7, ROWS[0][1]]);
});

test("blocks name all of a vendor's columns of numbers, for a model that learnt from them", async (t) => {
  const text = `Devices\n1500\n,,Arm,\nFrame,Sub Frame,FCR,ECR\n,,V,V\n${each((row, i) => [1 + Math.floor(i / 15), i % 15, row])}`;
  const [{ numberColumns }] = await blocksOf(fileMaker(t)(text));
  assert.deepEqual(numberColumns, { count: 4, columns: '1-4' });
});

test("LabChart's blocks are apart, and must be alike", async (t) => {
  const block = each((row, i) => [i / 2000, row, 3], '\t');
  const make = fileMaker(t);
  const runs = runsOf(await blocksOf(make(`${LABCHART}${block}${LABCHART}${block}`)));
  assert.deepEqual(
    runs.map((run) => run.slice(0, 2)),
    [
      [0, 120],
      [121, 120],
    ],
  );
  await assert.rejects(
    inspect(make(`${LABCHART}${block}${LABCHART.replace('0.5', '1')}${block}`)),
    /line 127 differs .* Interval/,
  );
});

test('one column with decimal commas stays one', async (t) => {
  const make = fileMaker(t);
  for (const value of [([a]) => a / 100, ([a]) => 2.4 + (a % 20) / 100]) {
    const rows = ROWS.map((row) => [Number(value(row).toFixed(2))]);
    assert.deepEqual((await inspect(make(`Biceps left\n${csv(rows).replaceAll('.', ',')}`))).head, rows);
  }
});

test('a line of a log with other names is refused, not shifted', async (t) => {
  const text = each(([a, b], i) => (i === 60 ? `b:${b},a:${a}` : `a:${a},b:${b}`));
  await assert.rejects(inspect(fileMaker(t)(text)), /Line 61/);
});
