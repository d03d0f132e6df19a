// Builds again whenever a file is saved, and then runs the tests that are named: npm run watch -- test/signal
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** Editors save a file in several steps, and formatters save many files. */
const SETTLE_MS = 200;
const tests = process.argv.slice(2);

const succeeds = (script, args = []) =>
  spawnSync(process.execPath, [path.join(__dirname, script), ...args], { stdio: 'inherit' }).status === 0;

function buildAndTest() {
  const passed = succeeds('build.js') && (tests.length === 0 || succeeds('test.js', tests));
  console.log(
    `${passed ? 'Done' : 'Failed'} at ${new Date().toLocaleTimeString()}. Watching for changes; Ctrl+C ends.`,
  );
}

const pending = setTimeout(buildAndTest, SETTLE_MS);
for (const folder of ['src', 'nodes', 'icons', 'test']) {
  const root = path.join(__dirname, '..', folder);
  // On Linux a recursive watch loses a file that an editor saves by renaming. A folder's watch does not.
  const inner = fs.readdirSync(root, { recursive: true }).map((name) => path.join(root, name));
  for (const place of [root, ...inner.filter((entry) => fs.statSync(entry).isDirectory())]) {
    fs.watch(place, () => pending.refresh());
  }
}
