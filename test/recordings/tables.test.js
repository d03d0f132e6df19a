const assert = require('node:assert/strict');
const { test } = require('node:test');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { parseNumberAt } = require('../../dist/src/recordings/table/numbers');
const { blocksOf, fileMaker, inspect, runsOf, signal } = require('./reading');

const HEADER = ['time', 'ch1', 'ch2', 'ch3', 'label'];
const VALUES = signal(40, 3);
const ROWS = VALUES.map((row, i) => [i / 1000, ...row, i < 25 ? 'hand open' : 'Größe'].map(String));
const LABELS = { 'hand open': 25, Größe: 15 };

const table = (rows, separator = ',', end = '\n') => rows.map((row) => row.join(separator) + end).join('');
const CLEAN = table([HEADER, ...ROWS]);
const withCells = (change, header = HEADER) => [
  header,
  ...ROWS.map((row, i) => row.map((cell, c) => change(cell, c, i))),
];
const withTimes = (name, time) => withCells((cell, c, i) => (c === 0 ? time(i) : cell), [name, ...HEADER.slice(1)]);
const withCell = (row, column, text) => table(withCells((cell, c, i) => (c === column && i === row ? text : cell)));
const commas = withCells((cell) => cell.replace('.', ','));
const quoted = (rows) => rows.map((row) => row.map((cell) => `"${cell}"`));
const millis = (i) => String(i % 1000).padStart(3, '0');

const SAME = {
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16 with tabs': Buffer.from(`\ufeff${table([HEADER, ...ROWS], '\t', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(CLEAN, 'latin1'),
  'decomposed accents': CLEAN.normalize('NFD'),
  gzip: gzipSync(CLEAN),
  'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
  'doubled carriage returns': CLEAN.replaceAll('\n', '\r\r\n'),
  'no last line end': CLEAN.trim(),
  'blank lines': `\n\n${CLEAN.replaceAll('\n', '\n \n')},,,,\n`,
  'semicolons and decimal commas': table(commas, ';'),
  'tabs and decimal commas': table(commas, '\t'),
  'quoted decimal commas': table(quoted(commas)),
  'aligned spaces': table(
    withCells((cell, c) => (c === 4 ? `"${cell}"` : cell.padStart(9))),
    ' ',
  ),
  'spaces inside its names': table([['Time (s)', 'EMG 1', 'EMG 2', 'EMG 3', 'label'], ...quoted(ROWS)], ' '),
  'a space after each comma': table(quoted([HEADER, ...ROWS]), ', '),
  'a comma and a tab': table([HEADER, ...ROWS], ',\t'),
  'vertical bars': table([HEADER, ...ROWS], '|'),
  'trailing separators': table([HEADER, ...ROWS], ';', ';\n'),
  'a sep line': `sep=;\n${table([HEADER, ...ROWS], ';')}`,
  'title rows': `Forearm study, day 2\nSubject,4\nDate:,2024-05-01,12:00:00\n3,40\n\n${CLEAN}`,
  'title rows padded by a spreadsheet': `Trial,1,,,\nChannels,3,,,\n,,,,\n${CLEAN}`,
  'a title with a stray quote': `Arm 12" long\n${CLEAN}`,
  comments: `# made by hand\n# ${CLEAN}# the end\n`,
  'a closing remark': `${CLEAN}End of data\n`,
  'facts as wide as the table': `Subject,Anna,Session,two,left\n${CLEAN}`,
  'an index and a time but no header': table(ROWS.map((row, i) => [i, ...row])),
  'a counter of unclear unit and a clock': table([
    [...HEADER, 'timestamp'],
    ...withTimes('', String)
      .slice(1)
      .map((row, i) => [...row, 1.7e12 + i]),
  ]),
  'a units row': table([HEADER, ['[s]', 'mV', 'mV', 'mV', ''], ...ROWS]),
  'a row of groups': table([['', 'Left', '', 'Right', ''], HEADER, ...ROWS]),
  'a row of muscles': table([HEADER, ['', 'FCR', 'ECR', 'FCU', ''], ...ROWS]),
  capitals: table([['TimeStamp', 'CH1', 'CH2', 'CH3', 'GESTURE '], ...ROWS]),
  'numbers as names': table([['time', '1', '2', '3', 'class'], ...ROWS]),
  'no header': table(ROWS),
  'an index from pandas': table([['', ...HEADER], ...ROWS.map((row, i) => [i, ...row])]),
  'row names from R': table([HEADER, ...ROWS.map((row, i) => [`"${i + 1}"`, ...row])]),
  'a sample column': table([[...HEADER, 'Sample #'], ...ROWS.map((row, i) => [...row, 500 + i])]),
  'a column of remarks': table([['note', ...HEADER], ...ROWS.map((row, i) => [i === 3 ? '"a,\nb"' : '', ...row])]),
  milliseconds: table(withTimes('Time (ms)', (i) => i)),
  'a unit in the name': table(withTimes('time_us', (i) => 1000 * i)),
  'a time of another language': table(withTimes('Aika', (i) => i / 1000)),
  'seconds since 1970': table(withTimes('timestamp', (i) => `1700000000.${millis(i)}`)),
  'clock times over midnight': table(
    withTimes('time', (i) => `${i < 20 ? '23:59:59' : '00:00:00'}.${millis(980 + i)}`),
  ),
  'dates with times': table(withTimes('when', (i) => `2024-05-01T12:00:00.${millis(i)}Z`)),
  'a date beside the time': table([
    ['date', ...HEADER],
    ...withTimes('time', (i) => `1:00:00.${millis(i)} PM`)
      .slice(1)
      .map((row) => ['01.05.2024', ...row]),
  ]),
  'a stated rate': `Sampling rate: 1 kHz\n${table([HEADER, ...ROWS].map((row) => row.slice(1)))}`,
  'exponents and typographic minus': table(
    withCells((cell, c) => (c < 4 ? Number(cell).toExponential().replace('-', '−') : cell)),
  ),
  'a label in other letters': withCell(0, 4, 'Hand Open'),
};

for (const [name, content] of Object.entries(SAME)) {
  test(`a table with ${name} reads like the clean one`, async (t) => {
    const { head, labels, sampleRate, gaps } = await inspect(fileMaker(t)(content));
    assert.deepEqual({ head, labels, sampleRate, gaps }, { head: VALUES, labels: LABELS, sampleRate: 1000, gaps: 0 });
  });
}

const REFUSED = {
  'an empty cell': [withCell(7, 2, ''), /Line 9, column 3 \(ch2\) is empty/],
  'text among numbers': [withCell(0, 1, 'ca. 5'), /Line 2, column 2 \(ch1\) has "ca. 5"/],
  'NaN in the first row of one channel': ['NaN\n1\n2\n3\n', /Line 1, column 1 has "NaN"/],
  'a spreadsheet error': [withCell(39, 0, '#DIV/0!'), /Line 41, column 1 \(time\) has "#DIV/],
  'a number too large': [withCell(3, 3, '1e39'), /Line 5, column 4/],
  'a cell too many': [withCell(5, 1, '1,5'), /Line 7 has 6 columns/],
  'a cell too few': [CLEAN.replace('0.005,', ''), /Line 7 has 4 columns/],
  'a short first row': ['1,2\n4,5,6\n7,1,9\n1,5,3\n4,4,4\n', /Line 1 has 2 columns/],
  'unquoted decimal commas': [table(commas), /names 5 columns/],
  'a channel with no values': [
    table(withCells((cell, c) => (c === 2 ? '' : cell))),
    /Line 2, column 3 \(ch2\) is empty/,
  ],
  'thousands or decimals': ['a;b\n1.234;12\n567;-2.345\n', /Line 2, column 1.*--decimal/],
  'a Cyrillic code page': [Buffer.from('emg,label\n1,\xea\xf3\xeb\xe0\xea\n', 'latin1'), /Line 2.*--encoding/],
  'an open quote': [withCell(2, 4, '"fist'), /Line 4 opens a quote/],
  'spaces inside its labels and between its cells': [table([HEADER, ...ROWS], ' '), /names 5 columns/],
  'units in its cells': ['a,b\n1,2 mV\n3,4 mV\n', /Line 2, column 2/],
  'text between its rows': [CLEAN.replace('0.005,', 'Pause\n0.005,'), /Line 7 .*but samples follow/],
  'a missing value from pandas': ['emg\n1\n""\n2\n', /Line 3, column 1 \(emg\) is empty/],
  'a late comma': [`a\tb\n${'1\t2\n'.repeat(4000)}1,234\t2\n`, /Line 4002, column 1.*--decimal/],
  'only a header': [table([HEADER]), /no rows of numbers/],
  nothing: ['', /is empty/],
  'an endless line': ['1'.repeat(2 ** 21), /limit of \d+ characters in a line/],
  'too many channels': [table(signal(3, 1025)), /limit of 1024 channels/],
};

for (const [name, [content, message]] of Object.entries(REFUSED)) {
  test(`a table with ${name} is refused`, (t) => assert.rejects(inspect(fileMaker(t)(content)), message));
}

// A file, and its rows.
const SMALL = [
  ['a, b, label\n1, -4, hand open\n3, 2, hand open\n', '1 -4 / 3 2'],
  ['u,v,t,Flexor (S)\n1,2,3,4\n5,1,2,-8\n', '1 2 3 4 / 5 1 2 -8'],
  ['label,emg\n#1,5\n%2,6\n', '5 / 6'],
  ['EMG export\n1 2 3\n5 1 2\n', '1 2 3 / 5 1 2'],
  ['1,2,3\n4,5,6\n7,8,9\n', '1 2 3 / 4 5 6 / 7 8 9'],
  ['0,1,2,3\n0.5,-1.5,2.5,9\n', '0.5 -1.5 2.5 9'],
  ['0,1,2,3\n0.001,1.1,2.1,3.1\n', '0 1 2 3 / 0.001 1.1 2.1 3.1'],
  ['emg\n1,5\n-2,25\n', '1.5 / -2.25'],
  ['1,5 2,5\n3,5 -4,5\n', '1.5 2.5 / 3.5 -4.5'],
  ['a;b\n1.234,5;7\n12,25;-2.345\n', '1234.5 7 / 12.25 -2345'],
  ['a,b\n"1,234.5",(7)\n12.25,8-\n', '1234.5 -7 / 12.25 -8'],
  ['a;b\n1,234;5,678\n9,012;3,456\n', '1.234 5.678 / 9.012 3.456'],
  ['a;b\n1,234;5\n9;3,456\n', '1.234 5 / 9 3.456', { decimal: 'comma' }],
  ['index,middle,label\n5,1,T\n-3,2,T\n4,7,time\n', '5 1 / -3 2 / 4 7'],
  ['5,1,T\n-3,2,A\n', '5 1 / -3 2'],
  ['a (mV),b (uV),acc (g)\n1,500,9\n', '1 0.5'],
  ['1, 2, 3;\n4, 9, 6;\n', '1 2 3 / 4 9 6'],
  ['x,y,z\n1,2,3\n4,5,', '1 2 3'],
];

test('small tables of other shapes', async (t) => {
  const make = fileMaker(t);
  for (const [content, rows, options] of SMALL) {
    const { head } = await inspect(make(content), options);
    assert.equal(head.map((row) => row.join(' ')).join(' / '), rows, content);
  }
});

test('options settle what a table leaves open', async (t) => {
  const make = fileMaker(t);
  const cyrillic = make(Buffer.from('1,2,\xea\xf3\xeb\xe0\xea,7\n', 'latin1'));
  const options = { encoding: 'windows-1251', columns: '2', labelColumn: '3', repetitionColumn: '4' };
  const { head, labels, repetitions } = await inspect(cyrillic, options);
  assert.deepEqual([head, labels, repetitions], [[[2]], { кулак: 1 }, [7]]);
  const notes = [];
  const blocks = await blocksOf(make(withCell(7, 2, '')), { missing: 'skip' }, notes);
  assert.deepEqual(runsOf(blocks), [
    [0, 7, 'hand open', 1],
    [8, 17, 'hand open', 1],
    [25, 15, 'Größe', 1],
  ]);
  assert.match(notes.join(), /left out as gaps: 1/);
});

test('times give the rate only where their unit is clear', async (t) => {
  const make = fileMaker(t);
  const rateOf = async (time, name = 'time') =>
    (await inspect(make(table([[name, 'emg'], ...signal(3000, 1).map((row, i) => [time(i), ...row])])))).sampleRate;
  assert.equal(await rateOf((i) => i), null);
  assert.equal(await rateOf((i) => i / 2), null);
  assert.equal(await rateOf((i) => i / 2, 't [ms]'), 2000);
  assert.equal(await rateOf((i) => (i / 2048).toFixed(3)), 2048);
  assert.equal(await rateOf((i) => (i / 2048).toFixed(6)), 2048);
  assert.equal(await rateOf((i) => (i / 1926).toFixed(4)), 1926);
  assert.equal(await rateOf((i) => (i / 900).toFixed(3)), 900);
  assert.equal(await rateOf((i) => i * 0.0007941176), 1259.259);
  assert.equal(await rateOf((i) => 1.7e12 + 10 * (i >> 1) + (i % 7 === 0)), 200);
  assert.equal(await rateOf((i) => (i % 100) / 500), 500);
});

test('a jump in time is a gap, and each run of a label a repetition', async (t) => {
  const rows = [0, 1, 2, 3, 4, 9, 10, 11, 12].map((i) => [i / 100, 1, i === 2 ? '__proto__' : '2.0']);
  const file = fileMaker(t)(table([['time', 'emg', 'class'], ...rows]));
  assert.deepEqual(runsOf(await blocksOf(file)), [
    [0, 2, '2', 1],
    [2, 1, '__proto__', 1],
    [3, 2, '2', 2],
    [9, 4, '2', 2],
  ]);
  assert.equal(JSON.stringify((await inspect(file)).labels), '{"2":8,"__proto__":1}');
});

test('times that get coarser as they grow are no gaps', async (t) => {
  const rows = signal(6000, 1).map((row, i) => [(4.5 + i / 1000).toPrecision(i < 5500 ? 5 : 4), ...row]);
  assert.equal((await inspect(fileMaker(t)(table([['time', 'emg'], ...rows])))).gaps, 0);
});

test('a long table comes in bounded blocks, whatever falls on the edge of a read', async (t) => {
  const rows = signal(30_000, 5);
  const text = table([['a', 'b', 'c', 'd', 'e', 'label'], ...rows.map((row) => [...row, 'é漢'])], ',', '\r\n');
  const file = fileMaker(t)(text);
  const { head, labels } = await inspect(file);
  assert.equal(String(head), String(rows));
  assert.deepEqual(labels, { é漢: 30_000 });
  assert.ok((await blocksOf(file, { sampleRate: 1 })).every(({ data }) => data.length < 300_000));
});

test('numbers read in place are those that JavaScript reads', () => {
  const texts = fc.tuple(
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
    fc.integer({ min: 0, max: 20 }),
    fc.boolean(),
  );
  const agrees = ([value, digits, exponent]) => {
    const text = exponent ? value.toExponential(digits) : value.toFixed(digits);
    return parseNumberAt(`,${text},`, 1, text.length + 1, '.') === Number(text);
  };
  fc.assert(fc.property(texts, agrees), { seed: 1, numRuns: 2000 });
});
