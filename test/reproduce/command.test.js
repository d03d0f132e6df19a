const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertRefusal, commandFile, myograph, myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { writeGestureSet } = require('../support/gesture-set');
const { until } = require('../support/until');

test('a killed run goes on without repeating a fold, to the same tables and a report', async (t) => {
  const cwd = temporaryFolder(t);
  const files = [1, 2, 3].map((seed) => writeGestureSet(path.join(cwd, `s${seed}.mat`), { seed, gestures: 4 }));
  const args = ['reproduce', 'massa-2023', '.', '--rows', 'lda,knn', '--threads', '1'];
  const folder = path.join(cwd, 'myograph-folds');
  const keptFolds = () =>
    (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      .filter((name) => /^fold-.*\.safetensors$/.test(name))
      .map((name) => [name, fs.statSync(path.join(folder, name)).mtimeMs]);

  const child = spawn(process.execPath, [commandFile, ...args], { cwd, stdio: 'ignore' });
  const exited = once(child, 'exit');
  await until(() => keptFolds().length >= 2, 'two finished folds', 120_000);
  child.kill('SIGKILL');
  await exited;
  const finished = keptFolds();
  assert.ok(finished.length < 6);

  const { stdout, stderr } = await myograph([...args, '--json', '--report', 'run.html'], { cwd });
  assert.match(stderr, new RegExp(`Estimated time: about .* for ${6 - finished.length} of 6 folds`));
  const resumed = JSON.parse(stdout);
  assert.equal(resumed.foldsRun, 6 - finished.length);
  assert.deepEqual(
    keptFolds().filter(([name]) => finished.some(([other]) => other === name)),
    finished,
  );
  const unbroken = await myographJson([...args, '--folds', temporaryFolder(t)], { cwd });
  assert.deepEqual(resumed.tables, unbroken.tables);
  assert.equal(resumed.tables[0].comparison.anova.dfError, 2);

  const page = fs.readFileSync(path.join(cwd, 'run.html'), 'utf8');
  const checksum = createHash('sha256').update(fs.readFileSync(files[2])).digest('hex');
  const parts = [
    checksum,
    'myograph reproduce massa-2023 . --rows',
    'doi:10.1109/TCE',
    '8 channels at 256 Hz',
    'Gestures: 4 here',
  ];
  for (const part of parts) assert.ok(page.includes(part), part);
  assert.doesNotMatch(page, /NaN|undefined|Infinity/);
});

test('wrong names are refused before any recording is read', async () => {
  await assertRefusal(['reproduce', 'massa', 'absent'], /no paper "massa".*massa-2022/);
  await assertRefusal(['reproduce', 'niu-2024', 'absent', '--rows', 'pooled-100'], /no table or row "pooled-100"/);
});
