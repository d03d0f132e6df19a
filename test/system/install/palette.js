// Installs the package as the palette manager does, with no compiler, and runs the main job on it. It needs the npm registry.
const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { builtNodes, examples } = require('../../support/examples');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');

const run = promisify(execFile);
const root = path.join(__dirname, '../../..');
const PALETTE_FLAGS =
  '--no-audit --no-update-notifier --no-fund --save --save-prefix=~ --omit=dev --engine-strict'.split(' ');
const NO_COMPILER = { CC: 'false', CXX: 'false', MAKE: 'false', NODE_GYP_FORCE_PYTHON: 'false' };

async function assertInstallsAndWorks(t, source) {
  const install = async (cwd) => {
    fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
    await run('npm', ['install', ...PALETTE_FLAGS, source], { cwd, env: { ...process.env, ...NO_COMPILER } });
  };
  const example = probedExample('emg-gnn');
  example.set('emg-trainer', { epochs: 8, schedule: 'one-cycle', learningRate: 0.01, width: 32, depth: 2 });
  example.set('live signal', { speed: 'full' });
  example.tap('emg-classifier', 'summary', 'msg.payload', 1);
  const nodeRed = await startNodeRed(t, { flow: example.flow, install });
  const { summary, errors } = await gather(nodeRed, (seen) => seen.summary || seen.errors.length);
  assert.deepEqual(errors, []);
  assert.ok(summary[0].accuracy > 0.6, `${summary[0].accuracy}, where always answering rest gives 0.33`);

  const icons = (await (await nodeRed.request('icons')).json())['@myograph/node-red'];
  assert.equal(new Set(icons).size, builtNodes.size);
  const menu = await (await nodeRed.request('library/examples/flows/@myograph/node-red')).json();
  assert.equal(menu.length, examples.length);

  const command = path.join(nodeRed.userDir, 'node_modules/.bin/myograph');
  await run(command, ['simulate', '--out', 'signal.bdf', '--rows', '1'], { cwd: nodeRed.userDir });
  const { stdout } = await run(command, ['evaluate', 'connectivity', 'signal.bdf', '--json'], { cwd: nodeRed.userDir });
  assert.ok(JSON.parse(stdout).accuracy > 0.8);
}

module.exports = { assertInstallsAndWorks, root, run };
