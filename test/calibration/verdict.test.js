const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { openWriter } = require('../../dist/src');
const { checkProblems } = require('../../dist/src/calibration/verdict');
const { myograph } = require('../support/cli');
const { labelledBlocks } = require('../support/datasets');
const { temporaryFolder } = require('../support/files');

const gestures = ['fist', 'open', 'rest'];

test('much rest cannot hide gestures that fail, and one useless gesture fails a calibration', () => {
  const allRest = {
    gestures,
    confusion: [
      [0, 0, 10],
      [0, 0, 10],
      [0, 0, 980],
    ],
  };
  assert.match(checkProblems(allRest)[0], /recognised 33.3 % .* asks for 66.6 %/);
  assert.deepEqual(checkProblems(allRest, { passMark: 0, prompted: true }), []);
  const oneWeak = {
    gestures,
    confusion: [
      [10, 0, 0],
      [8, 2, 0],
      [0, 0, 10],
    ],
  };
  assert.deepEqual(checkProblems(oneWeak), []);
  assert.match(checkProblems(oneWeak, { prompted: true })[0], /"open" was recognised only 20.0 %.* taken for "fist"/);
});

test('the command line writes a model that fails its check, with a warning', async (t) => {
  const [recording, model] = ['a.csv', 'a.safetensors'].map((name) => path.join(temporaryFolder(t), name));
  const writer = await openWriter(recording);
  for (const block of labelledBlocks({ samples: 600 })) {
    await writer.write({ ...block, label: gestures[(gestures.indexOf(block.label) + block.repetition) % 3] });
  }
  await writer.close();
  const { code, stderr } = await myograph(['train', 'lda', recording, '--out', model]);
  assert.deepEqual([code, fs.existsSync(model)], [0, true], stderr);
  assert.match(stderr, /The model is saved, but it failed its check/);
});
