// Binary formats, on files from made-files.js and from the HDF5 library, and on the real ones where they are at hand.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { needsShared, sharedPath } = require('../support/shared');
const made = require('./made-files');
const { blocksOf, csv, fileMaker, inspect, noise, runsOf } = require('./reading');

const _ = undefined;
const ROWS = noise(100, 2);
const column = (at) => ROWS.map((row) => row[at]);
const NAMES = ROWS.map((_, i) => (i < 30 ? 'rest' : 'R&R'));
const LABELS = { rest: 30, 'R&R': 70 };
const ARM = { name: 'arm', type: 'EMG', rate: 500, rows: ROWS };
const MIXED = [
  { name: 'EMG left', unit: 'mV', values: column(0), divider: 2 },
  { name: 'EDA', unit: 'uS', values: column(1).slice(0, 26), divider: 8, doubles: true },
  { name: 'Pulse', unit: 'V', values: [...column(1), ...column(0)] },
  { name: 'EMG right', unit: 'mV', values: column(1), divider: 2, doubles: true },
];

// The content, and its format, rate, unit and labels. Each has ROWS as its channels.
const FILES = {
  'a workbook': [
    made.xlsx({
      About: [['Age', 41]],
      Data: [['Forearm'], [], ['time', _, 'a', 'b', 'label'], ...ROWS.map((row, i) => [i / 200, _, ...row, NAMES[i]])],
    }),
    'xlsx',
    200,
    'a.u.',
    LABELS,
  ],
  'a workbook with times of day': [
    made.xlsx({ Data: [['when', 'a', 'b'], ...ROWS.map((row, i) => [{ days: 45_000.4 + i / 100 / 86_400 }, ...row])] }),
    'xlsx',
    100,
    'a.u.',
  ],
  'a workbook from Vicon': [
    made.xlsx({
      Data: [
        ['Devices'],
        [2000],
        [_, _, 'EMG'],
        ['Frame', 'Sub Frame', 'a', 'b'],
        [_, _, 'V', 'V'],
        ...ROWS.map((row, i) => [1, i, ...row]),
      ],
    }),
    'vicon',
    2000,
    'V',
  ],
  'compressed arrays': [made.npz({ label: NAMES, emg: ROWS, imu: noise(100, 3), fs: 250 }), 'npz', 250, 'a.u.', LABELS],
  'stored arrays': [
    made.npz({ x: ROWS, class: ROWS.map((_, i) => i >> 6), unit: 'mV' }, false),
    'npz',
    null,
    'mV',
    { 0: 64, 1: 36 },
  ],
  ...Object.fromEntries(
    [84, 85, 86].flatMap((processor) =>
      [true, false].map((float) => [
        `C3D of processor ${processor} in ${float ? 'floats' : 'counts'}`,
        [
          made.c3d(
            ROWS.map((row) => [1, ...row]),
            ['Fz', 'EMG1', 'EMG2'],
            { processor, float },
          ),
          'c3d',
          1000,
          'mV',
        ],
      ]),
    ),
  ),
  'XDF with markers on another clock': [
    made.xdf([
      { name: 'motion', type: 'Mocap', rate: 50, rows: noise(10, 3) },
      { ...ARM, offset: 5 },
      { name: 'cues', type: 'Markers', rate: 0, rows: [['rest'], ['R&R']], times: [114, 115.06], offset: -100 },
    ]),
    'xdf',
    500,
    'uV',
    LABELS,
  ],
  'AcqKnowledge 3': [made.acq(MIXED), 'biopac', 500, 'mV'],
  'AcqKnowledge 5': [made.acq(MIXED, 132), 'biopac', 500, 'mV'],
  "Biopac's MAT": [
    made.mat({
      data: ROWS.map((row) => [...row, 5]),
      isi: 0.5,
      isi_units: ['ms'],
      labels: ['FCR', 'ECR', 'Clench'],
      units: ['mV', 'mV', 'kg'],
    }),
    'biopac',
    2000,
    'mV',
  ],
  "LabChart's MAT with two blocks": [
    made.mat({
      data: [[0, 50].flatMap((from) => [0, 1].flatMap((at) => column(at).slice(from, from + 50)))],
      datastart: [
        [1, 101],
        [-1, -1],
        [51, 151],
      ],
      dataend: [
        [50, 150],
        [-1, -1],
        [100, 200],
      ],
      samplerate: [
        [400, 400],
        [0, 0],
        [400, 400],
      ],
      titles: ['FCR', 'Off', 'ECR'],
      unittext: ['V'],
      unittextmap: [
        [1, 1],
        [-1, -1],
        [1, 1],
      ],
    }),
    'labchart',
    400,
    'V',
  ],
  'MAT with labels as text': [made.mat({ emg: ROWS, label: NAMES }), 'mat', null, 'a.u.', LABELS],
  'MAT with one label': [made.mat({ emg: ROWS, gesture: ['fist'] }), 'mat', null, 'a.u.', { fist: 100 }],
  'EDF with an unused signal': [
    made.edf([
      { name: 'FCR', counts: column(0) },
      { name: 'spare', counts: column(0), unused: true },
      { name: 'ECR', counts: column(1) },
    ]),
    'edf',
    100,
    'uV',
  ],
};

for (const [name, [content, format, sampleRate, unit, labels = {}]] of Object.entries(FILES)) {
  test(`${name} reads as it was written`, async (t) => {
    const read = await inspect(fileMaker(t)(content, 'recording'));
    assert.deepEqual(
      [read.format, read.sampleRate, read.unit, read.labels, read.gaps],
      [format, sampleRate, unit, labels, 0],
    );
    assert.deepEqual(read.head, ROWS);
  });
}

test('a sheet or a stream can be chosen, and what is not read is named', async (t) => {
  const make = fileMaker(t);
  const book = make(made.xlsx({ Left: ROWS, Right: noise(70, 3) }));
  assert.match((await inspect(book)).notes.join(), /Only its sheet "Left".*--variable.*Left, Right/);
  assert.equal((await inspect(book, { variable: 'Right' })).channels, 3);
  const streams = make(made.xdf([ARM, { ...ARM, name: 'leg', rate: 100 }]));
  await assert.rejects(inspect(streams), /--variable.*arm, leg/);
  assert.equal((await inspect(streams, { variable: 'leg' })).sampleRate, 100);
  assert.match(
    (await inspect(make(made.mat({ emg: ROWS, label: 'object' })))).notes.join(),
    /labels in label were not read.*char\(\)/,
  );
  const compressed = made.acq(MIXED).fill(1, 1936, 1937);
  await assert.rejects(inspect(make(compressed)), /compressed AcqKnowledge/);
  const shifted = made.edf([{ name: 'EMG', counts: column(0) }]);
  await assert.rejects(
    inspect(make(made.bytes(shifted.subarray(0, 20), shifted.subarray(21)))),
    /starts as EDF.*damaged/,
  );
});

test('a dropout in an XDF stream is a gap, and a late stamp is not', async (t) => {
  const times = ROWS.map((_, i) => i / 500 + (i === 20 ? 0.2 : 0) + (i >= 60 ? 1 : 0));
  assert.deepEqual(runsOf(await blocksOf(fileMaker(t)(made.xdf([{ ...ARM, times }])))), [
    [0, 60, _, _],
    [560, 40, _, _],
  ]);
});

test("BioSemi's Status gives labels, as levels or as pulses", async (t) => {
  const make = fileMaker(t);
  const file = (code) =>
    make(
      made.edf(
        [
          { name: 'EXG1', counts: column(0) },
          { name: 'Status', counts: ROWS.map((_, i) => code(i) - 0x700000 + (i % 7 ? 0 : 0x10000)) },
        ],
        3,
      ),
    );
  const labelsOf = async (code) => (await inspect(file(code), { labelColumn: 'status' })).labels;
  assert.deepEqual(await labelsOf((i) => (i < 40 ? 0 : 300)), { 0: 40, 300: 60 });
  assert.deepEqual(await labelsOf((i) => ({ 10: 1, 70: 2 })[i] ?? 0), { 1: 60, 2: 30 });
  assert.match((await inspect(file(() => 0))).notes.join(), /--label-column\) to Status/);
});

test("BIDS's tables give labels, subject and the types of channels", async (t) => {
  const make = fileMaker(t);
  make(
    made.edf([
      { name: 'FCR', counts: column(0) },
      { name: 'ref', counts: column(1) },
    ]),
    'sub-07/emg/sub-07_task-a_emg.edf',
  );
  make(
    csv(
      [
        ['name', 'type'],
        ['FCR', 'EMG'],
        ['ref', 'REF'],
      ],
      '\t',
    ),
    'sub-07/emg/sub-07_task-a_channels.tsv',
  );
  const events = [
    ['onset', 'duration', 'trial_type', 'side'],
    [0.1, 0.2, 'hand open', 'left'],
    [0.4, 0.1, 'n/a', 'left'],
    [0.6, 0.3, 'fist', 'right'],
  ];
  make(csv(events, '\t'), 'sub-07/emg/sub-07_task-a_events.tsv');
  const { channelNames, labels, subjects } = await inspect(make.folder);
  assert.deepEqual([channelNames, labels, subjects], [['FCR'], { 'hand open': 20, fist: 30 }, ['07']]);
  assert.deepEqual((await inspect(make.folder, { labelColumn: 'side' })).labels, { left: 30, right: 30 });
});

// The counts 5, -3, 100 and -120 in each storage format, worked out from its description.
const WFDB_BYTES = {
  24: '050000fdffff64000088ffff',
  32: '05000000fdffffff6400000088ffffff',
  61: '0005fffd0064ff88',
  80: '857de408',
  160: '0580fd7f6480887f',
  212: '05f0fd64f088',
  310: '0a20fa1f1007',
  311: '05f44f068803',
  8: '00005f8b',
};

test('WFDB is read in each storage format, with several samples a frame, and from several files', async (t) => {
  const make = fileMaker(t);
  for (const [format, hex] of Object.entries(WFDB_BYTES)) {
    make(Buffer.from(hex, 'hex'), 'a.dat');
    const header = `a 2 360 2\n${[5, -3].map((first) => `a.dat ${format} 1(0)/mV 12 0 ${first}\n`).join('')}`;
    assert.deepEqual(
      (await inspect(make(header, 'a.hea'))).head,
      [
        [5, -3],
        [100, -120],
      ],
      format,
    );
  }
  make(made.numbers('i16', [1, 2, 9, 3, 4, 9]), 'a.dat');
  make(made.numbers('i32', [5, 6, 7, 8]), 'b.dat');
  const { head, sampleRate } = await inspect(make('a 3 50\na.dat 16x2 1\na.dat 16 1\nb.dat 32x2 1\n', 'a.hea'));
  assert.deepEqual([head.join(' '), sampleRate], ['1,5 2,6 3,7 4,8', 100]);
  await assert.rejects(inspect(make('a 1\na.dat 516\n', 'a.hea')), /format 516/);
});

test("HDF5 gives OpenSignals' channels, and a list of records with its attributes", async (t) => {
  const h5wasm = await import('h5wasm/node');
  await h5wasm.ready;
  const { folder } = fileMaker(t);
  const read = async (name, fill) => {
    const file = new h5wasm.File(path.join(folder, name), 'w');
    fill(file.create_group('band'));
    file.close();
    const { format, sampleRate, head } = await inspect(path.join(folder, name));
    return [format, sampleRate, head];
  };
  const openSignals = (device) => {
    device.create_attribute('sampling rate', 1000);
    const raw = device.create_group('raw');
    for (const [name, sensor, values] of [
      ['channel_10', 'EMG', column(1)],
      ['channel_2', 'EMG', column(0)],
      ['channel_3', 'ECG', column(0)],
      ['nSeq', '', column(0)],
    ]) {
      raw.create_dataset({ name, data: Int16Array.from(values), shape: [100, 1] }).create_attribute('sensor', sensor);
    }
  };
  assert.deepEqual(await read('a.h5', openSignals), ['opensignals', 1000, ROWS]);
  const records = (group) => {
    group.create_attribute('sample_rate', 2000);
    const data = new Map([
      ['angle', Float32Array.from(column(1))],
      ['emg', Float32Array.from(column(0))],
    ]);
    group.create_dataset({
      name: 'timeseries',
      data,
      shape: [100],
      dtype: [
        ['angle', '<f'],
        ['emg', '<f'],
      ],
    });
  };
  assert.deepEqual(await read('b.h5', records), ['mat', 2000, column(0).map((value) => [value])]);
});

const isNear = (value, wanted) => Math.abs(value - wanted) <= 1e-5 * Math.abs(wanted);

test("real files from labs' programs read as their sources say", needsShared, async () => {
  for (const [name, ...expected] of [
    ['vicon.c3d', 38, 2000, 11600, 'V', -0.0220516],
    ['vicon-analogs.xlsx', 2, 2000, 994, 'V', -0.0220516],
    ['biopac-r42.acq', 1, 1000, 7901, 'mV', -0.0231934],
    ['opensignals-bursts.h5', 1, 1000, 28519, 'a.u.', 32718],
    ['minimal.xdf', 3, 10, 9, 'a.u.', 192],
  ]) {
    const { channels, sampleRate, samples, unit, head } = await inspect(sharedPath('data/formats', name));
    assert.deepEqual([channels, sampleRate, samples, unit, Number(head[0][0].toPrecision(6))], expected, name);
  }
});

test('files in the layouts that are easily misread read as expected', needsShared, async () => {
  const OPTIONS = {
    '--missing': 'missing',
    '--label-column': 'labelColumn',
    '--pattern': 'pattern',
    '--rate': 'sampleRate',
  };
  for (const [name, expected] of Object.entries(require(sharedPath('data/misread/expected.json')))) {
    const { args, refuse, firstRow, wantNote = '' } = expected;
    const options = Object.fromEntries(
      args.flatMap((flag, at) =>
        at % 2 ? [] : [[OPTIONS[flag], flag === '--rate' ? Number(args[at + 1]) : args[at + 1]]],
      ),
    );
    const reading = inspect(sharedPath('data/misread', name), options);
    if (refuse) {
      await assert.rejects(reading, /starts as EDF.*damaged/);
      continue;
    }
    const read = await reading;
    for (const key of Object.keys(expected).filter((key) => key in read))
      assert.deepEqual(read[key], expected[key], `${name}: ${key}`);
    assert.ok(
      firstRow.every((value, at) => isNear(read.head[0][at], value)) && read.notes.join().includes(wantNote),
      name,
    );
  }
});
