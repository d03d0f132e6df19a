const assert = require('node:assert/strict');
const { existsSync } = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { LocalRunner } = require('../../dist/src/jobs/local-runner');
const { loadModel } = require('../../dist/src/models/model-file');
const { trainToFile } = require('../../dist/src/tasks/train-to-file');
const { trainModel } = require('../../dist/src/training/train');
const { labelledDataset, quietly } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

test('a training that is told to finish saves the model that those epochs would have given', async (t) => {
  const data = await labelledDataset({ repetitions: 5 });
  const options = { model: 'pcs-emgnet', width: 8, schedule: 'constant', validationFraction: 0.2, patience: 0 };
  const [file, finish] = [path.join(temporaryFolder(t), 'model.safetensors'), new AbortController()];
  await trainToFile(
    file,
    { data, recipe: { options: { ...options, epochs: 100_000 } } },
    new LocalRunner({ threads: 1, checkpointMs: 0 }),
    {
      finish: finish.signal,
      onProgress: ({ epoch }) => epoch?.epoch === 3 && finish.abort(),
    },
  );
  const { history, tensors } = await loadModel(file);
  assert.ok(history.length >= 3 && history.length < 100_000, `${history.length} epochs`);
  const unbroken = await trainModel(data, { options: { ...options, epochs: history.length } }, quietly);
  assert.deepEqual(tensors['output.weights'].data, unbroken.tensors['output.weights'].data);
  assert.ok(!existsSync(`${file}.checkpoint`));
});
