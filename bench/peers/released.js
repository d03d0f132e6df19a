// Builds release 0.1.0 from this repository's history, as a peer for today's code.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const RELEASED_COMMIT = '0c2bf77';
const root = path.join(__dirname, '..', '..');

/** The folder of the build, which is removed when the process ends. */
function buildReleased() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-released-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  const archive = execFileSync('git', ['archive', RELEASED_COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(folder, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder });
  return folder;
}

module.exports = { buildReleased };
