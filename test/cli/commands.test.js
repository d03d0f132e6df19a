const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { assertRefusal, commandFile, myograph, myographJson } = require('../support/cli');

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
const run = (line) => myographJson(line.split(' '), { cwd });
const refused = (line, pattern) => assertRefusal(line.split(' '), pattern, { cwd });
const small = '--rows 1 --repetitions 3 --gestures fist,open --set simulator.gestureMs=1000';

before(async () => {
  await Promise.all([run(`simulate --out one.csv ${small}`), run(`simulate --out two.csv --session 2 ${small}`)]);
  await run('train connectivity one.csv --out model');
});
after(() => fs.rmSync(cwd, { recursive: true }));

test('predict gives the accuracy that evaluate does for the same data', async () => {
  const [predicted, evaluated] = await Promise.all([
    run('predict model two.csv'),
    run('evaluate connectivity one.csv --test two.csv'),
  ]);
  const [{ subject, accuracy, testWindows, trainWindows, trainSeconds }] = evaluated.folds;
  assert.deepEqual([predicted.accuracy, predicted.labelled, subject], [accuracy, testWindows, '1']);
  assert.ok(accuracy > 0.8 && evaluated.macroF1 > 0.8 && trainWindows > 0 && trainSeconds > 0);
});

test("a flow's trainers are compared, in JSON and in a report", async () => {
  const flow = require('../../examples/compare.json').filter(({ model }) => [undefined, 'lda', 'knn'].includes(model));
  fs.writeFileSync(path.join(cwd, 'flow.json'), `\ufeff${JSON.stringify(flow)}`);
  const { models, comparison } = await run('evaluate flow.json one.csv --report report.html');
  assert.deepEqual([models.map(({ name }) => name), comparison.count, comparison.pairs.length], [['lda', 'knn'], 3, 1]);
  assert.match(fs.readFileSync(path.join(cwd, 'report.html'), 'utf8'), /Bonferroni/);
  await refused('train flow.json one.csv --out other', /Choose one with --trainer: lda, knn/);
});

test('a model is updated, re-centred and asked for its best electrodes', async () => {
  await Promise.all([
    run('train connectivity two.csv --from model --out updated'),
    run('recentre model two.csv --out recentred'),
  ]);
  for (const model of ['updated', 'recentred']) assert.ok((await run(`predict ${model} two.csv`)).accuracy > 0.8);
  const { electrodes } = await run('prune model one.csv --electrodes 3 --out electrodes.json');
  assert.deepEqual(JSON.parse(fs.readFileSync(path.join(cwd, 'electrodes.json'))).electrodes, electrodes);
  assert.equal(electrodes.length, 3);
});

test('prune keeps a fraction of the edges, best first', async () => {
  await run('train emg-gnn one.csv --out gnn --set trainer.epochs=1 --set trainer.width=8 --threads 1');
  const { edges } = await run(
    'prune gnn one.csv --keep 0.25 --out graph.json --set pruner.windows=6 --set pruner.steps=4',
  );
  assert.deepEqual(Object.keys(edges[0]), ['source', 'target', 'score']);
  assert.deepEqual(
    edges,
    edges.toSorted((a, b) => b.score - a.score),
  );
  assert.equal(edges.length, JSON.parse(fs.readFileSync(path.join(cwd, 'graph.json'))).edges.length);
});

test('a refusal is one line that names the cause', async () => {
  fs.writeFileSync(path.join(cwd, 'narrow.csv'), `a,b\n${'1,2\n'.repeat(500)}`);
  await refused('evaluate lad one.csv', /no flow file or example named lad/);
  await refused('evaluate lda one.csv --split folds', /no split "folds"/);
  await refused('evaluate lda one.csv --set high-pass.cutoffHz=600', /high-pass: .*500 Hz/);
  await refused('predict one.csv one.csv', /Cannot use the model one.csv/);
  await refused('predict model narrow.csv --rate 1000', /2 channels, not 8/);
  await refused('prune model one.csv --keep 0.5 --out graph.json', /connectivity model passes no messages/);
  await refused('train lda one.csv', /required option '--out/);
});

test('a shuffled split warns on standard error', async () => {
  const { stdout, stderr } = await myograph('evaluate lda one.csv --split shuffled:0.2'.split(' '), { cwd });
  assert.match(stderr, /neighbouring windows leak/);
  assert.match(stdout, /accuracy \d+\.\d %/);
});

test('a terminal gets a progress bar', { skip: process.platform !== 'linux' }, () => {
  const env = { ...process.env, NODE: process.execPath, COMMAND: commandFile };
  const { stdout } = spawnSync('script', ['-qec', '"$NODE" "$COMMAND" evaluate lda one.csv', '/dev/null'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  assert.match(stdout, /\[#+-*\] \d+ % fold/);
});
