const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { copyAtomically, sha256Of } = require('../../dist/src/base/file-content');
const { temporaryFolder } = require('../support/files');

test('files of any length are hashed and copied whole', async (t) => {
  const [from, to] = ['from', 'to'].map((name) => path.join(temporaryFolder(t), name));
  for (const length of [0, 1, 2 ** 19, 2 ** 20 + 7]) {
    const content = Buffer.alloc(length, 'a pattern of odd length');
    fs.writeFileSync(from, content);
    const sha256 = await sha256Of(from);
    assert.equal(sha256, createHash('sha256').update(content).digest('hex'));
    await copyAtomically(from, to, sha256);
    assert.ok(fs.readFileSync(to).equals(content));
  }
});

test('a file that has changed or gone since it was hashed replaces nothing', async (t) => {
  const folder = temporaryFolder(t);
  const [from, to] = ['from', 'to'].map((name) => path.join(folder, name));
  fs.writeFileSync(to, 'in use');
  fs.writeFileSync(from, 'checked');
  const sha256 = await sha256Of(from);
  fs.writeFileSync(from, 'changed');
  await assert.rejects(copyAtomically(from, to, sha256), /changed while it was being copied/);
  fs.rmSync(from);
  await assert.rejects(copyAtomically(from, to, sha256), { code: 'BAD_FILE' });
  assert.deepEqual([fs.readdirSync(folder), fs.readFileSync(to, 'utf8')], [['to'], 'in use']);
});
