const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { DataFolder, LocalRunner, loadModel, Pipeline, saveModel, trainToFile } = require('../../../dist/src');
const { trainModel } = require('../../../dist/src/training/train');
const { labelledBlocks, labelledDataset, quietly, WINDOW } = require('../../support/datasets');
const { temporaryFolder } = require('../../support/files');
const { startFlow, until } = require('../../support/flows');
const { killWhileSaving, modelNumbered } = require('./killing');

const network = { model: 'emg-gnn', width: 8, depth: 2, patience: 0 };
const withGraph = [WINDOW, { type: 'graph' }];

/** The threads that start while a test runs. */
function watchThreads(t) {
  const running = new Set();
  const started = (worker) => running.add(worker.once('exit', () => running.delete(worker)));
  process.on('worker', started);
  t.after(() => process.off('worker', started));
  return running;
}

test('a kill while saving leaves both models whole, and a later save clears up after it', async (t) => {
  const folder = temporaryFolder(t);
  const file = path.join(folder, 'model');
  for (const seed of [1, 2, 3]) await killWhileSaving(file, seed);
  for (const name of fs.readdirSync(folder)) fs.utimesSync(path.join(folder, name), 0, 0);
  await saveModel(file, modelNumbered(1));
  assert.deepEqual(fs.readdirSync(folder).sort(), ['model', 'model.previous']);
});

test('a disk that takes no more leaves the previous model whole', { skip: process.platform === 'win32' }, async (t) => {
  const folder = temporaryFolder(t);
  const file = path.join(folder, 'model');
  await saveModel(file, modelNumbered(7));
  // A limit on file size makes a write fail half-way, as a full disk does, without mounting one.
  const script = 'trap "" XFSZ; ulimit -f 1024; exec "$@"';
  const { stderr } = spawnSync('sh', ['-c', script, 'sh', process.execPath, require.resolve('./killing'), file], {
    encoding: 'utf8',
  });
  assert.match(stderr, /Cannot write .*Any earlier file there is unchanged/);
  assert.deepEqual([(await loadModel(file)).parameters, fs.readdirSync(folder)], [7, ['model']]);
});

test('an interrupted training goes on from its checkpoint to the same model', async (t) => {
  const file = path.join(temporaryFolder(t), 'model');
  const input = { data: await labelledDataset({}, withGraph), recipe: { options: { ...network, epochs: 150 } } };
  const runner = new LocalRunner({ threads: 1, checkpointMs: 0 });
  const stop = new AbortController();
  const onProgress = ({ epoch }) => epoch?.epoch === 5 && stop.abort();
  await assert.rejects(trainToFile(file, input, runner, { signal: stop.signal, onProgress }), { code: 'CANCELLED' });

  const epochs = [];
  const resumed = await trainToFile(file, input, new LocalRunner({ threads: 1 }), {
    onProgress: ({ epoch }) => epoch && epochs.push(epoch.epoch),
  });
  assert.ok(epochs[0] > 1 && !fs.existsSync(`${file}.checkpoint`));
  assert.deepEqual(resumed.tensors, (await trainModel(input.data, input.recipe, quietly)).tensors);
});

test('a thread that runs out of memory is an error, not the end of the process', (t) => {
  const folder = temporaryFolder(t);
  const [hog, main] = ['hog.js', 'main.js'].map((name) => path.join(folder, name));
  fs.writeFileSync(hog, 'for (const kept = []; ; ) kept.push(Array(1000).fill({}));');
  fs.writeFileSync(
    main,
    `require(process.argv[2]).startThread(process.argv[3], null, ({ message }) => console.log(message));`,
  );
  const { stdout, status } = spawnSync(
    process.execPath,
    ['--max-old-space-size=64', main, require.resolve('../../../dist/src/base/thread'), hog],
    { encoding: 'utf8' },
  );
  assert.deepEqual([status, /ran out of memory/.test(stdout)], [0, true]);
});

test('dead workers are replaced, and a redeploy during training leaves none behind', async (t) => {
  const threads = watchThreads(t);
  const folder = temporaryFolder(t);
  await saveModel(
    path.join(folder, 'lda'),
    await trainModel(await labelledDataset(), { options: { model: 'lda' } }, quietly),
  );
  const flow = await startFlow(
    t,
    [
      { id: 'model', type: 'emg-model', path: 'lda' },
      {
        id: 'trainer',
        type: 'emg-trainer',
        ...network,
        epochs: 100_000,
        modelFile: 'model',
        threads: 1,
        wires: [[], ['progress']],
      },
      { id: 'classifier', type: 'emg-classifier', modelFile: 'model', wires: [['predictions']] },
    ],
    { folder },
  );
  const windows = labelledBlocks().flatMap((block) => new Pipeline(withGraph).process(block));
  const atWork = async () => {
    const [predictions, updates] = [flow.received.predictions.length, flow.received.progress.length];
    flow.send('classifier', windows[0]);
    flow.send('trainer', 'train');
    await until(() => flow.received.predictions.length > predictions && flow.received.progress.length > updates);
  };
  for (const window of windows) flow.send('trainer', window);
  await atWork();
  await Promise.all([...threads].map((thread) => thread.terminate()));
  await until(() => /The worker stopped/.test(flow.errors().join()));
  await atWork();
  await flow.stop();
  assert.deepEqual([threads.size, (await loadModel(path.join(folder, 'lda'))).kind], [0, 'lda']);
});

test('names from messages cannot leave the data folder, even through a link', (t) => {
  const [inside, outside] = [temporaryFolder(t), temporaryFolder(t)];
  fs.symlinkSync(outside, path.join(inside, 'link'));
  const folder = new DataFolder(inside);
  assert.equal(folder.confine('a/../..b.csv'), path.join(inside, '..b.csv'));
  for (const name of ['../x', outside, 'link/x', 'a\0', 3])
    assert.throws(() => folder.confine(name), { code: 'BAD_INPUT' });
});
