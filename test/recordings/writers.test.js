const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { openWriter } = require('../../dist/src/recordings/write/writer');
const { temporaryFolder } = require('../support/files');
const { blockOf, rowsOf } = require('../support/signals');
const { killWhileRecording } = require('./killing');
const { blocksOf, inspect, runsOf, signal } = require('./reading');

const _ = undefined;
let files = 0;

/** A step is a block, or the notice of a discard. */
async function written(folder, format, steps, options) {
  const file = path.join(folder, `${files++}.${format}`);
  const writer = await openWriter(file, options);
  await Promise.all(steps.map((step) => (step.kind === 'block' ? writer.write(step) : writer.discard(step))));
  await writer.close();
  return file;
}

/** Blocks that follow on, from [samples, fields, gap before]. */
function series(parts, shared = {}) {
  let next = 0;
  return parts.map(([samples, fields, gap = 0]) => {
    next += gap + samples;
    return blockOf(signal(samples, 2), { ...shared, ...fields, firstSample: next - samples });
  });
}

for (const format of ['csv', 'bdf']) {
  test(`${format} reads back with its rate, unit, layout, labels, subject and gaps`, async (t) => {
    const folder = temporaryFolder(t);
    const take = fc.record({
      label: fc.constantFrom('a', 'A', '7'),
      repetition: fc.nat(2),
      subject: fc.constantFrom('p', 'q'),
    });
    const part = fc.tuple(
      fc.integer({ min: 1, max: 90 }),
      fc.option(take, { nil: {} }),
      fc.constantFrom(0, 0, 1, 5000),
    );
    const layout = { kind: 'grid', rows: 2, columns: 2, cells: [1, -1, -1, 0] };
    const readsBack = async (parts, sampleRate, unit) => {
      parts[0][2] = 0;
      const blocks = series(parts, { sampleRate, unit, layout });
      const read = await blocksOf(await written(folder, format, blocks, { range: 20 }));
      assert.deepEqual(runsOf(read), runsOf(blocks));
      assert.deepEqual(read.flatMap(rowsOf), blocks.flatMap(rowsOf));
      assert.deepEqual([read[0].sampleRate, read[0].unit, read[0].layout], [sampleRate, unit, layout]);
      const subjects = (all) =>
        all.flatMap(({ label, subject, samples }) => (label ? Array(samples).fill(subject) : []));
      assert.deepEqual(subjects(read), subjects(blocks));
    };
    const cases = [
      fc.array(part, { minLength: 1, maxLength: 25, size: 'max' }),
      fc.constantFrom(200, 2048, 1259.259),
      fc.constantFrom('uV', 'a.u.', 'counts'),
    ];
    await fc.assert(fc.asyncProperty(...cases, readsBack), { seed: 1, numRuns: 25 });
  });

  test(`${format} keeps any gesture name, and none is a formula`, async (t) => {
    const names = [
      '=1+1',
      '+a',
      '-1',
      '@x',
      "'q",
      '\t=x',
      'a,"b";c',
      'two\r\nlines',
      ' pad ',
      '',
      'NaN',
      '1.0',
      'time',
      '__proto__',
      '握 👊',
      'myograph:pad',
    ];
    const file = await written(
      temporaryFolder(t),
      format,
      series(names.map((label) => [2, { label, subject: label }])),
    );
    const read = await blocksOf(file);
    assert.deepEqual(
      read.map(({ label, subject }) => [label, subject]),
      names.map((name) => [name, name]),
    );
    if (format === 'csv') assert.doesNotMatch(fs.readFileSync(file, 'utf8'), /,"?([=+@\t]|-1,,)/);
  });

  test(`${format} reads a discarded take back without its label`, async (t) => {
    const [a, b] = ['a', 'b'].map((label) => ({ label, repetition: 1 }));
    const blocks = series([
      [300, a],
      [10, b],
      [10, a],
      [10, { ...b, repetition: 2 }],
      [10, { ...b, repetition: 2 }],
    ]);
    const steps = [
      ...blocks.slice(0, 2),
      a,
      ...blocks.slice(2, 4),
      { repetition: 2 },
      blocks[4],
      { repetition: 1, subject: 'other' },
    ];
    const runs = runsOf(await blocksOf(await written(temporaryFolder(t), format, steps)));
    assert.deepEqual(runs, [
      [0, 300, _, _],
      [300, 10, 'b', 1],
      [310, 10, 'a', 1],
      [320, 10, _, _],
      [330, 10, 'b', 2],
    ]);
  });

  test(`${format} never overwrites, refuses another shape, and says when it is too new`, async (t) => {
    const file = path.join(temporaryFolder(t), `taken.${format}`);
    const [first, second] = [await openWriter(file), await openWriter(file)];
    await first.write(blockOf(signal(300, 2)));
    await assert.rejects(first.write(blockOf(signal(5, 3))), /holds 2 channels/);
    await first.close();
    await assert.rejects(second.write(blockOf(signal(300, 1))), /never overwrites/);
    await assert.rejects(openWriter(file), /never overwrites/);
    assert.deepEqual((await inspect(file)).head, signal(300, 2));
    fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replace('v1 rate', 'v2 rate'), 'latin1');
    await assert.rejects(inspect(file), /newer Myograph/);
  });

  test(`${format} opens after a kill, short of less than a second`, async (t) => {
    const folder = temporaryFolder(t);
    for (const seed of [1, 2]) {
      const { lostSeconds } = await killWhileRecording(path.join(folder, `${seed}.${format}`), seed);
      assert.ok(lostSeconds < 1, `${lostSeconds} s were lost`);
    }
  });
}

test('every float32 reads back exactly from CSV', async (t) => {
  const values = fc.sample(fc.float({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 3000 });
  const rows = values.map((value, index) => [value + 0, Math.fround(Math.sin(index) * 10 ** ((index % 12) - 6))]);
  const read = await blocksOf(await written(temporaryFolder(t), 'csv', [blockOf(rows)]));
  assert.deepEqual(read.flatMap(rowsOf), rows);
});

test('a CSV cut at any byte after its first row reads as far as it is whole', async (t) => {
  const file = await written(
    temporaryFolder(t),
    'csv',
    series([
      [2, { label: 'a,b', repetition: 1 }],
      [2, { label: 'é', repetition: 12 }],
    ]),
  );
  const whole = fs.readFileSync(file);
  for (let length = whole.indexOf('take\n') + 5; length < whole.length; length++) {
    fs.writeFileSync(file, whole.subarray(0, length));
    const { head, labels } = await inspect(file);
    assert.deepEqual(head, [...signal(2, 2), ...signal(2, 2)].slice(0, head.length));
    assert.ok(Object.keys(labels).every((label) => ['a,b', 'é'].includes(label)));
  }
});

test('BDF+ says when it clips, and an unknown extension is refused', async (t) => {
  const [folder, notes] = [temporaryFolder(t), []];
  const file = await written(folder, 'bdf', [blockOf([[1], [30]])], { range: 10, notify: (text) => notes.push(text) });
  assert.deepEqual((await inspect(file)).head, [[1], [10]]);
  assert.match(notes.join(), /beyond ±10 uV are clipped/);
  await assert.rejects(openWriter(path.join(folder, 'a.xlsx')), /\.csv or \.bdf/);
});
