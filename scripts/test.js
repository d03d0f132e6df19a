// Runs the tests in the given files and folders, or all of them. Arguments that start with "--" go to Node's runner.
// It finds the files itself, because Windows' shell expands no pattern and Node.js 20 none either.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

function findTests(place) {
  if (!fs.existsSync(place)) return [];
  if (!fs.statSync(place).isDirectory()) return [place];
  const names = fs.readdirSync(place, { recursive: true }).filter((name) => name.endsWith('.test.js'));
  return names.sort().map((name) => path.join(place, name));
}

const given = process.argv.slice(2);
const flags = given.filter((argument) => argument.startsWith('--'));
const named = given.filter((argument) => !argument.startsWith('--'));
const places = named.length > 0 ? named : [path.join(__dirname, '../test')];
const empty = places.find((place) => findTests(place).length === 0);
if (empty) {
  console.error(`There is no test at ${empty}. Name a test file, or a folder that holds some.`);
  process.exit(1);
}
const runner = ['--test', '--test-concurrency=2', '--test-reporter=spec', ...flags, ...places.flatMap(findTests)];
process.exitCode = spawnSync(process.execPath, runner, { stdio: 'inherit' }).status ?? 1;
