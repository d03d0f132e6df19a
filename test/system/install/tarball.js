const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { temporaryFolder } = require('../../support/files');
const { assertInstallsAndWorks, root, run } = require('./palette');

test('the packed tarball is small, is complete, and runs the main job', async (t) => {
  const folder = temporaryFolder(t);
  const { stdout } = await run(
    'npm',
    ['pack', '--json', '--ignore-scripts', '--foreground-scripts=false', '--pack-destination', folder],
    {
      cwd: root,
    },
  );
  const [{ filename, size, files }] = JSON.parse(stdout);
  assert.ok(size < 1.5 * 2 ** 20, `${size} bytes`);
  for (const wanted of [
    /\.wasm$/,
    /^dist\/src\/index\.d\.ts$/,
    /trainer\/locales\/en-US\/node\.html$/,
    /^resources\//,
    /^firmware\/bridge\/bridge\.ino$/,
    /^LICENSE$/,
  ]) {
    assert.ok(
      files.some((file) => wanted.test(file.path)),
      `nothing like ${wanted}`,
    );
  }
  t.diagnostic(`${size} bytes`);
  await assertInstallsAndWorks(t, path.join(folder, filename));
});
