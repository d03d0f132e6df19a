const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { writeAtomically } = require('../../dist/src/base/atomic-file');
const { temporaryFolder } = require('../support/files');

/** Fails with each of these codes in turn, and then works. */
function refuseRenames(t, codes) {
  const { rename } = fs.promises;
  return t.mock.method(fs.promises, 'rename', async (from, to) => {
    if (codes.length > 0) throw Object.assign(new Error('refused'), { code: codes.shift() });
    await rename(from, to);
  });
}

test('a file that Windows holds for a moment is replaced once it is free', async (t) => {
  const file = path.join(temporaryFolder(t), 'model');
  refuseRenames(t, ['EPERM', 'EBUSY', 'EACCES']);
  await writeAtomically(file, ['new']);
  assert.equal(fs.readFileSync(file, 'utf8'), 'new');
});

test('any other fault of a rename is reported at once, and leaves the earlier file alone', async (t) => {
  const folder = temporaryFolder(t);
  fs.writeFileSync(path.join(folder, 'model'), 'old');
  const rename = refuseRenames(t, ['EIO']);
  await assert.rejects(writeAtomically(path.join(folder, 'model'), ['new']), /earlier file there is unchanged/);
  assert.equal(rename.mock.callCount(), 1);
  assert.deepEqual(fs.readdirSync(folder), ['model']);
  assert.equal(fs.readFileSync(path.join(folder, 'model'), 'utf8'), 'old');
});
