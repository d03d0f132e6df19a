// Builds dist/ and resources/: the TypeScript, then each step in scripts/steps/. Arguments go to the compiler.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

async function build() {
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  const compiler = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  const { status } = spawnSync(process.execPath, [compiler, '-p', root, ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  // The steps run after a type error too, or `npm run test:only` would find no kernels once it is mended.
  if (status !== 0) process.exitCode = 1;
  const steps = path.join(__dirname, 'steps');
  for (const step of fs.readdirSync(steps).sort()) await require(path.join(steps, step))(root);
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
