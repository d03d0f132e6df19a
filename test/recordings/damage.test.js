const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { deflateSync, gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { MyographError } = require('../../dist/src/base/errors');
const { openWriter } = require('../../dist/src/recordings/write/writer');
const { blockOf } = require('../support/signals');
const made = require('./made-files');
const { fileMaker, fixture, inspect, signal } = require('./reading');

/** MYOGRAPH_DAMAGE_RUNS=500 makes a longer search. */
const RUNS = Number(process.env.MYOGRAPH_DAMAGE_RUNS ?? 24);
const lines = (row) => signal(80, 2).map(row).join('\n');
const TABLE = `time,a,b,label\n${lines((row, i) => `${i / 500},${row},fist`)}\n`;
const label = (name) =>
  `Label: ${name} Sampling frequency: 1.0e+003 Number of points: 9 start: 0 Unit: V Domain Unit: s\n`;

const TEXTS = {
  table: TABLE,
  'table.gz': gzipSync(TABLE),
  delsys: `${label('EMG 1')}${label('EMG 2')}X[s],"EMG 1",X[s],"EMG 2"\n${lines(([a, b], i) => [i / 1000, a, i / 1000, b])}\n`,
  openbci: `%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n${lines((row, i) => `${i},${row},0.1`)}\n`,
  vicon: `Devices\n1000\n,,EMG\nFrame,Sub Frame,a,b\n,,V,V\n${lines((row, i) => [1, i, row])}\n`,
  opensignals: `# OpenSignals\n# {"a": {"label": ["A1", "A2"], "column": ["nSeq", "A1", "A2"]}}\n${lines((row, i) => [i, row])}\n`,
  discover: `Collection Length (seconds):, 1\nA,B\nEMG 1 (mV),EMG 1 (mV)\n500 Hz,500 Hz\n${lines(String)}\n`,
  biopac: `1 msec/sample\n2 channels\nEMG\nmV\nEMG\nmV\nCH1,CH2\n80,80\n${lines(String)}\n`,
  labchart: `Interval=\t0.001 s\nChannelTitle=\ta\tb\n${lines((row) => row.join('\t'))}\n`,
  serial: `${lines(([a, b], i) => `10:00:00.${100 + i} -> a:${a},b:${b}`)}\n`,
};
const ROWS = signal(80, 2);
const MADE = {
  xlsx: made.xlsx({ Sheet1: [['a', 'b'], ...ROWS] }),
  npz: made.npz({ emg: ROWS, fs: 500, label: ROWS.map(() => 'fist') }),
  'stored npz': made.npz({ emg: ROWS }, false),
  c3d: made.c3d(ROWS, ['EMG1', 'EMG2']),
  xdf: made.xdf([
    { name: 'cues', type: 'Markers', rate: 0, rows: [['fist']] },
    { name: 'arm', type: 'EMG', rate: 500, rows: ROWS },
  ]),
  acq: made.acq([0, 1].map((at) => ({ name: 'EMG', unit: 'mV', values: ROWS.map((row) => row[at]) }))),
  'LabChart MAT': made.mat({
    data: [[0, 1].flatMap((at) => ROWS.map((row) => row[at]))],
    datastart: [[1], [81]],
    dataend: [[80], [160]],
    samplerate: [[500], [500]],
  }),
};
const BINARIES = [
  '003-007.mat',
  'biopatrec.mat',
  'S4_E2_A1.mat',
  '002-005-009.mat',
  'struct.mat',
  's1.mat',
  'rows.npy',
  'annotated.edf',
  'record.hea',
  'own.csv',
  'own.bdf',
];

async function contentOf(name, folder) {
  if (!name.startsWith('own')) return Buffer.from(TEXTS[name] ?? MADE[name] ?? fs.readFileSync(fixture(name)));
  const writer = await openWriter(path.join(folder, name));
  await writer.write(blockOf(signal(80, 2), { sampleRate: 100, label: 'fist' }));
  await writer.close();
  return fs.readFileSync(writer.path);
}

/** Undefined for a refusal, which must be one of ours: worded, in one line. */
async function outcome(file) {
  try {
    return await inspect(file);
  } catch (error) {
    assert.ok(error instanceof MyographError);
    assert.doesNotMatch(error.message, /\n|It cannot be read/);
    return undefined;
  }
}

for (const name of [...Object.keys(TEXTS), ...Object.keys(MADE), ...BINARIES]) {
  test(`${name}, cut or corrupted, gives a refusal or says what it read`, async (t) => {
    const make = fileMaker(t);
    make(fs.readFileSync(fixture('record.dat')), 'record.dat');
    const content = await contentOf(name, make.folder);
    const whole = await inspect(make(content));
    if (TEXTS[name] ?? MADE[name]) assert.deepEqual(whole.head, signal(80, 2));
    // Each HDF5 file starts a thread.
    const settings = { seed: 7, numRuns: name === 's1.mat' ? Math.ceil(RUNS / 12) : RUNS };
    const position = fc.oneof(fc.nat(content.length - 1), fc.nat(Math.min(content.length - 1, 1500)));
    const isText = typeof TEXTS[name] === 'string' || /csv|hea/.test(name);

    const cut = async (length) => {
      const read = await outcome(make(content.subarray(0, length)));
      // Text that ends at the end of a line, or inside its last cell, cannot be told from a shorter file.
      // Nor can the lone "0" that starts an EDF file.
      if (!read || isText || length < 8) return;
      assert.deepEqual(read.head, whole.head.slice(0, read.samples));
      // XDF states no length, so a file that ends between two chunks is a whole one.
      assert.ok(name === 'xdf' || read.samples === whole.samples || read.notes.length > whole.notes.length);
    };
    await fc.assert(fc.asyncProperty(position, cut), settings);

    const changes = fc.array(fc.tuple(position, fc.oneof(fc.nat(255), fc.constantFrom(0, 57, 127, 255))), {
      minLength: 1,
      maxLength: 4,
    });
    const corrupt = async (bytes) => {
      const damaged = Buffer.from(content);
      for (const [at, byte] of bytes) damaged[at] = byte;
      const read = await outcome(make(damaged));
      assert.ok(
        !read || (read.head.flat().every(Number.isFinite) && read.samples * read.channels <= 1100 * content.length),
      );
    };
    await fc.assert(fc.asyncProperty(changes, corrupt), settings);
  });
}

test('sizes that a header merely claims are refused', async (t) => {
  const make = fileMaker(t);
  const edited = (name, from, to) =>
    make(Buffer.from(fs.readFileSync(fixture(name), 'latin1').replace(from, to), 'latin1'));
  await assert.rejects(inspect(edited('rows.npy', '(70, 3), }        ', '(7000000000, 3), }')), /ends early/);
  await assert.rejects(inspect(edited('annotated.edf', '50      10      ', '9999999910      ')), /no whole record/);

  const header = fs.readFileSync(fixture('struct.mat')).subarray(0, 128);
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const packed = deflateSync(words(14, 2e9));
  await assert.rejects(inspect(make(Buffer.concat([header, words(15, packed.length), packed]))), /claims more data/);

  let cell = words(14, 0);
  for (let depth = 0; depth < 20; depth++)
    cell = Buffer.concat([words(14, 40 + cell.length, 6, 8, 1, 0, 5, 8, 1, 1, 1, 0), cell]);
  await assert.rejects(inspect(make(Buffer.concat([header, cell]))), /limit of 16 levels/);
});

test('an archive cannot unpack to more than it states, or state more than it can hold', async (t) => {
  const make = fileMaker(t);
  const stating = (size) => {
    const archive = made.npz({ emg: ROWS });
    archive.writeUInt32LE(size, archive.indexOf('PK\x01\x02') + 24);
    return make(archive);
  };
  await assert.rejects(inspect(stating(2e9)), /claims more data than it holds/);
  await assert.rejects(inspect(stating(200)), /cannot be unpacked|ends early/);
  await assert.rejects(inspect(make(made.zip({ 'xl/workbook.xml': '<a>'.repeat(100) }))), /limit of 64 levels of XML/);
  await assert.rejects(
    inspect(make(made.zip({ 'xl/workbook.xml': `<a>${'x'.repeat(2 ** 21)}</a>` }))),
    /limit of \d+ characters/,
  );
  await assert.rejects(inspect(make(made.zip({ 'notes.txt': 'hello' }))), /zip archive, but no .xlsx/);
});
