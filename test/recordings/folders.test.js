// Repetitions that are counted, patterns that are suggested, and files that lie beside recordings.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { patternAdvice } = require('../../dist/src/recordings/pattern-advice');
const { RepetitionCounter } = require('../../dist/src/recordings/repetitions');
const { assertRefusal } = require('../support/cli');
const { c3d, xlsx } = require('./made-files');
const { blocksOf, csv, fileMaker, inspect, noise } = require('./reading');

const ROWS = noise(80, 2);

// Files of one subject, a letter a run: "0" is rest and "." has no label. Then the repetition of each run.
const RUNS = [
  ['0a0a 0b0b 0c0c', '1122 1122 1122'],
  ['0a0b0a0b0', '111122222'],
  ['a0b0a0b0', '11112222'],
  ['xaxbxcxaxbxc', '111111222222'],
  ['0ab0ab', '111222'],
  ['ab0ab0', '111222'],
  ['0.0.a.a', '1.2.1.2'],
  ['ababa', '11223'],
];

test('rest adds no repetitions of its own, and is counted like a gesture where it comes no more often', async (t) => {
  for (const [files, expected] of RUNS) {
    const make = fileMaker(t);
    for (const [index, runs] of files.split(' ').entries()) {
      make(
        csv([['emg', 'label'], ...[...runs].map((label, i) => [ROWS[i][0], label.replace('.', '')])]),
        `anna/${index}.csv`,
      );
    }
    const blocks = await blocksOf(make.folder, { sampleRate: 10, pattern: '{subject}/*.csv' });
    assert.equal(blocks.map(({ repetition }) => repetition ?? '.').join(''), expected.replaceAll(' ', ''), files);
  }
});

test('a recording too long to hold back is numbered in the same way', async () => {
  const values = new Float32Array(1_500_000);
  const stretches = [...'0a0b0a0b0'].map((label) => ({ values, label, subject: 'anna' }));
  let numbers = '';
  for await (const { repetition } of new RepetitionCounter().numbered(stretches, false)) numbers += repetition;
  assert.equal(numbers, '111122222');
});

test('files of rest are spread over the repetitions of the gestures', async (t) => {
  const make = fileMaker(t);
  for (const [index, label] of 'rest fist rest open rest fist rest open'.split(' ').entries())
    make(csv(ROWS), `${index}_${label}.csv`);
  const blocks = await blocksOf(make.folder, { sampleRate: 10, pattern: '*_{label}.csv' });
  assert.equal(blocks.map(({ repetition }) => repetition).join(''), '11112222');
});

const product = (name, ...lists) =>
  lists
    .reduce((all, list) => all.flatMap((chosen) => list.map((item) => [...chosen, item])), [[]])
    .map((values) => name(...values));

test('the pattern that is suggested fits the names', () => {
  const [two, words] = [
    [1, 12],
    ['fist', 'open'],
  ];
  for (const [expected, paths, wantsLabel = true] of [
    [
      'Participant{subject}/R_{repetition}_C_{label}.csv',
      product((s, r, c) => `Participant${s}/R_${r}_C_${c}.csv`, two, two, two),
    ],
    [
      '{subject}/{label}_{repetition}.txt',
      product((s, c, r) => `${s}/${c}_${r}.txt`, ['anna', 'ben'], ['fist', 'hand open'], two),
    ],
    ['{subject}_{label}{repetition}.csv', product((s, c, r) => `${s}_${c}${r}.csv`, ['anna', 'ben'], words, two)],
    ['{label}/trial{repetition}.npy', product((c, r) => `${c}/trial${r}.npy`, words, two)],
    ['{label}/{subject}{repetition}.csv', product((c, s, r) => `${c}/${s}${r}.csv`, words, ['anna', 'ben'], two)],
    ['{subject}-{label}-{repetition}.mat', product((s, c, r) => `${s}-${c}-${r}.mat`, two, two, two)],
    ['2025_{label}.csv', words.map((word) => `2025_${word}.csv`)],
    ['S{subject}_take{repetition}.csv', product((s, r) => `S${s}_take${r}.csv`, two, two), false],
    [undefined, ['anna.csv']],
  ]) {
    assert.equal(/'(.*)'/.exec(patternAdvice(paths, wantsLabel))?.[1], expected);
  }
});

test("a folder's refusals suggest the pattern", async (t) => {
  const make = fileMaker(t);
  for (const name of product((c, r) => `${c}_${r}.csv`, ['fist', 'open'], [1, 2])) make(csv(noise(600, 2)), name);
  const advice = /--pattern\) to '\{label\}_\{repetition\}\.csv'/;
  await assertRefusal(['evaluate', 'lda', make.folder, '--rate', '1000'], advice);
  await assert.rejects(inspect(make.folder, { pattern: '{label}.txt' }), advice);
});

test('originals and notes beside the recordings of a folder are skipped, and other recordings are read', async (t) => {
  const make = fileMaker(t);
  const sheet = (rows) => xlsx({ Sheet1: [['time', 'a (mV)', 'b (mV)'], ...rows.map((row, i) => [i / 1000, ...row])] });
  make(xlsx({ People: [['age', 'weight', 'height'], ...noise(30, 3, 90)] }), 'about.xlsx');
  make(c3d(ROWS, ['a', 'b']), 'anna.c3d');
  make(csv([['time', 'a (mV)', 'b (mV)'], ...ROWS.map((row, i) => [i / 1000, row])]), 'anna.csv');
  make(sheet(ROWS), 'ben.xlsx');
  const { subjects, notes } = await inspect(make.folder);
  assert.deepEqual(subjects, ['anna.csv', 'ben']);
  assert.match(notes.join('\n'), /about\.xlsx: Skipped.*3 channels[^$]*anna\.c3d: Skipped.*same name/);
});
