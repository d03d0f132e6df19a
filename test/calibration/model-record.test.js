const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { loadModel, saveModel } = require('../../dist/src');
const { MAX_VERSIONS, ModelRecord } = require('../../dist/src/calibration/model-record');
const { temporaryFolder } = require('../support/files');
const { modelNumbered } = require('../system/gateway/killing');

const small = (number) => ({ ...modelNumbered(number), tensors: {} });

function recordIn(t) {
  const folder = temporaryFolder(t);
  const record = new ModelRecord(path.join(folder, 'model.safetensors'));
  const put = async (number, problems = []) => {
    const candidate = path.join(folder, `candidate ${number}`);
    await saveModel(candidate, small(number));
    return record.putInUse(candidate, { origin: 'trained', date: '', people: [], problems });
  };
  const numberIn = async (suffix = '') => (await loadModel(record.path + suffix)).parameters;
  return { record, put, numberIn };
}

test('versions are bounded, and the last that passed outlasts any number of accepted failures', async (t) => {
  const { record, put, numberIn } = recordIn(t);
  for (let number = 1; number <= MAX_VERSIONS + 4; number++) await put(number, number > 2 ? ['failed'] : []);
  const numbers = (await record.versions()).map(({ number }) => number);
  assert.deepEqual([numbers.length, ...numbers.slice(0, 2)], [MAX_VERSIONS, 2, 6]);
  assert.equal(fs.readdirSync(path.join(record.folder, 'versions')).length, MAX_VERSIONS);
  await record.restore(2);
  assert.deepEqual([await numberIn(), await numberIn('.previous')], [2, MAX_VERSIONS + 4]);
});

test('models that were there before become versions, and restoring twice changes nothing', async (t) => {
  const { record, put, numberIn } = recordIn(t);
  await assert.rejects(record.restore(), /none to restore/);
  for (const number of [1, 2]) await saveModel(record.path, small(number));
  await put(3);
  await put(3);
  assert.deepEqual(
    (await record.versions()).map(({ origin }) => origin),
    ['found', 'found', 'trained'],
  );
  for (const expected of [2, 3]) {
    await record.restore();
    assert.equal(await numberIn(), expected);
  }
});

test('a damaged model is restored from its version, and a damaged version is refused', async (t) => {
  const { record, put, numberIn } = recordIn(t);
  for (const number of [1, 2]) await put(number);
  fs.writeFileSync(record.path, 'damaged');
  await record.restore();
  assert.deepEqual([await numberIn(), await numberIn('.previous')], [2, 1]);
  for (const file of [path.join(record.folder, 'versions/1.safetensors'), `${record.path}.previous`])
    fs.truncateSync(file, 9);
  await assert.rejects(record.restore(1), /missing or damaged/);
  assert.equal(await numberIn(), 2);
});
