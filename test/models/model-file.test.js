const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { loadModel, restoreModel, saveModel } = require('../../dist/src/models/model-file');
const { withCalibration } = require('../../dist/src/models/kept-signal');
const { trainModel } = require('../../dist/src/training/train');
const { labelledDataset, quietly, WINDOW } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

async function saved(t, options) {
  const data = await labelledDataset(options, [WINDOW, { type: 'graph', options: { kind: 'distance' } }]);
  const model = withCalibration(await trainModel(data, { options: { model: 'lda' } }, quietly), data);
  const file = path.join(temporaryFolder(t), 'model.safetensors');
  await saveModel(file, model);
  return { model, file };
}

function rewriteHeader(file, change) {
  const bytes = fs.readFileSync(file);
  const bodyStart = 8 + Number(bytes.readBigUInt64LE());
  const header = JSON.parse(bytes.subarray(8, bodyStart));
  change(header);
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length));
  fs.writeFileSync(file, Buffer.concat([length, json, bytes.subarray(bodyStart)]));
}

test('a model comes back whole, whatever its gestures are called', async (t) => {
  const { model, file } = await saved(t, { gestures: ['__proto__', '=1+1', '拳 "x"'] });
  assert.deepEqual(await loadModel(file), model);
});

test('kept signal with a value that is not a finite number is refused, in whichever part', async (t) => {
  const { model, file } = await saved(t);
  const { calibration } = model.kept;
  for (const value of [Number.NaN, Infinity]) {
    const spoilt = { ...calibration, values: calibration.values.with(-1, value) };
    for (const part of [{ calibration: spoilt }, { onsets: spoilt }, { sessions: [{ ...spoilt, badChannels: [] }] }]) {
      await saveModel(file, { ...model, kept: { ...model.kept, ...part } });
      await assert.rejects(loadModel(file), {
        code: 'BAD_MODEL',
        message: /kept\..* not a finite number.*Train again/,
      });
    }
  }
});

test('a missing model, and one from a newer release, say what to do', async (t) => {
  const { file } = await saved(t);
  await assert.rejects(loadModel(`${file}x`), { code: 'NO_MODEL', message: /Train one/ });
  rewriteHeader(file, (header) => Object.assign(header.__metadata__, { version: '4' }));
  await assert.rejects(loadModel(file), { code: 'BAD_MODEL', message: /format version 4.*Upgrade/ });
});

test('a header that asks for more than the file holds is refused', async (t) => {
  const { file, model } = await saved(t);
  rewriteHeader(file, (header) => {
    header[Object.keys(model.tensors)[0]] = { dtype: 'F32', shape: [2 ** 40], data_offsets: [0, 2 ** 42] };
  });
  await assert.rejects(loadModel(file), /does not fit its place|cut short/);
});

test('a cut or changed file is refused, or else is the same model', async (t) => {
  const { file, model } = await saved(t);
  const whole = fs.readFileSync(file);
  const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (place, mask) => {
    const changed = Buffer.from(mask < 64 ? whole.subarray(0, place) : whole);
    changed[place] ^= mask;
    fs.writeFileSync(file, changed);
    await loadModel(file).then(
      (loaded) => assert.deepEqual(loaded, model),
      (error) => assert.equal(error.code, 'BAD_MODEL'),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('the replaced model can be restored, even over a damaged one', async (t) => {
  const { file, model } = await saved(t);
  await assert.rejects(restoreModel(file), /none to restore/);
  await saveModel(file, { ...model, kept: undefined, gestures: ['x', 'y', 'z'] });
  await restoreModel(file);
  assert.deepEqual((await loadModel(file)).gestures, model.gestures);
  fs.writeFileSync(file, 'damaged');
  await restoreModel(file);
  assert.deepEqual((await loadModel(file)).gestures, ['x', 'y', 'z']);
});
