const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { peerDependencies, peerDependenciesMeta } = require('../../package.json');
const { assertRefusal } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { freePort } = require('../support/ports');

const root = path.join(__dirname, '../..');

test('no version of an optional package keeps npm from installing Myograph', () => {
  for (const [name, range] of Object.entries(peerDependencies)) {
    assert.deepEqual([name, range, peerDependenciesMeta[name]], [name, '*', { optional: true }]);
  }
});

test('ioredis works without its later named export, and one that is too old is named', async (t) => {
  // A copy of the command, with these stand-ins beside it. The real ioredis is behind the one that is new enough.
  const folder = temporaryFolder(t);
  fs.cpSync(path.join(root, 'dist/src'), path.join(folder, 'dist/src'), { recursive: true });
  fs.copyFileSync(path.join(root, 'package.json'), path.join(folder, 'package.json'));
  const ioredis = path.join(folder, 'node_modules/ioredis');
  fs.mkdirSync(ioredis, { recursive: true });
  const real = JSON.stringify(require.resolve('ioredis'));
  fs.writeFileSync(path.join(ioredis, 'index.js'), `exports.default = require(${real}).default;`);
  const args = ['worker', '--redis', `redis://127.0.0.1:${await freePort()}`];
  const options = {
    command: path.join(folder, 'dist/src/cli/main.js'),
    env: { ...process.env, NODE_PATH: path.join(root, 'node_modules') },
  };
  for (const [version, pattern] of [
    ['5.0.0', /Cannot use Redis.*ECONNREFUSED/],
    ['4.28.5', /needs ioredis 5 or later, but 4.28.5 is installed/],
  ]) {
    fs.writeFileSync(path.join(ioredis, 'package.json'), JSON.stringify({ version }));
    await assertRefusal(args, pattern, options);
  }
});
