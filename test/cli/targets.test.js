const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { Pipeline, floatsOf, readRecordings } = require('../../dist/src');
const { isReportTable } = require('../../dist/src/base/file-kinds');
const { myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { needsShared, sharedPath } = require('../support/shared');

const RATE = 200;
const angleAt = (sample) => 40 + 30 * Math.sin(sample / RATE);

/** Two muscles that pull an angle either way, and no labels. */
function tableIn(folder, name, seed, cell = (_sample, text) => text) {
  const random = new Random(seed);
  const rows = range(30 * RATE).map((sample) => {
    const emg = [1, -1].map((side) => ((2 + Math.max(0, side * (angleAt(sample) - 40))) * random.normal()).toFixed(2));
    return [sample / RATE, ...emg, cell(sample, angleAt(sample).toFixed(3)), sample % 7].join();
  });
  fs.writeFileSync(path.join(folder, name), ['time,a,b,angle (deg),force (N)', ...rows].join('\n'));
  return path.join(folder, name);
}

async function blocksOf(file, options) {
  const blocks = [];
  for await (const block of readRecordings([file], options)) blocks.push(block);
  return blocks;
}

test('a table without labels is evaluated, trained on and predicted, in the unit of its target', async (t) => {
  const folder = temporaryFolder(t);
  const [first, second, model] = [
    tableIn(folder, 'a.csv', 1),
    tableIn(folder, 'b.csv', 2),
    path.join(folder, 'm.safetensors'),
  ];
  const options = ['--targets', 'angle', '--columns', 'a,b', '--set', 'mains.bypass=true'];
  const report = path.join(folder, 'report.html');
  const evaluation = await myographJson([
    'evaluate',
    'proportional',
    first,
    ...options,
    '--report',
    report,
    '--no-insights',
  ]);
  assert.ok(evaluation.r2 > 0.85 && evaluation.nrmse < 0.15 && evaluation.folds.length === 3, String(evaluation.r2));
  assert.match(fs.readFileSync(report, 'utf8'), new RegExp(`Mean</th><td>${evaluation.r2.toFixed(3)}`));
  assert.ok(await isReportTable(path.join(folder, 'report.outputs.csv')), 'it must not pass for a recording');

  const { result } = await myographJson(['train', 'proportional', first, ...options, '--out', model]);
  assert.ok(result.r2 > 0.85);
  const predicted = await myographJson(['predict', model, second, ...options.slice(0, 4), '--each']);
  assert.ok(predicted.r2 > 0.85 && predicted.accuracy === undefined);
  const { firstSample, estimates } = predicted.predictions[20];
  assert.ok(Math.abs(estimates['angle (deg)'] - angleAt(firstSample + 79)) < 10);
});

test('targets are never channels, and a window has those of its last sample', async (t) => {
  const file = tableIn(temporaryFolder(t), 'a.csv', 1);
  const steps = [{ type: 'window', options: { lengthMs: 100, stepMs: 35, context: 2 } }];
  let windows = 0;
  for await (const { channels, targets, firstSample } of new Pipeline(steps).windows(
    readRecordings([file], { targets: '4-5' }),
  )) {
    if (!targets) continue;
    windows++;
    assert.deepEqual([channels, floatsOf(targets)[1]], [2, (firstSample + 26) % 7]);
  }
  assert.ok(windows > 800);
  await assert.rejects(blocksOf(file, { targets: 'a', columns: 'a,b' }), /cannot be both a channel and a target/);
  await assert.rejects(blocksOf(file, { targets: 'glove' }), /no column "glove". Set option targets/);
});

test('a missing target is refused, or left out as a gap', async (t) => {
  const file = tableIn(temporaryFolder(t), 'a.csv', 1, (sample, text) => (sample === 3000 ? 'NaN' : text));
  await assert.rejects(blocksOf(file, { targets: 'angle' }), /missing/);
  const blocks = await blocksOf(file, { targets: 'angle', missing: 'skip' });
  const after = blocks.find(({ firstSample }) => firstSample === 3001);
  assert.ok(Math.abs(floatsOf(after.targets)[0] - angleAt(3001)) < 1e-3);
});

test("NinaPro's glove is read whole or in part", needsShared, async () => {
  const file = sharedPath('data/ninapro-db1/S1_A1_E1.mat');
  const [[whole], [part]] = await Promise.all(['glove', 'glove:2-3'].map((targets) => blocksOf(file, { targets })));
  assert.deepEqual([whole.channels, whole.targets.names.length, part.targets.names], [10, 22, ['glove2', 'glove3']]);
  assert.deepEqual(floatsOf(part.targets).slice(0, 2), floatsOf(whole.targets).slice(1, 3));
  await assert.rejects(blocksOf(file, { targets: 'gloves' }), /no matrix "gloves". Set option targets/);
});
