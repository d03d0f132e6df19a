const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { assertInstallsAndWorks, root, run } = require('./palette');

test('the last commit installs from a git URL, and runs the main job', async (t) => {
  const { stdout: commit } = await run('git', ['rev-parse', 'HEAD'], { cwd: root });
  await assertInstallsAndWorks(t, `git+${pathToFileURL(root)}#${commit.trim()}`);
});
