const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { readFlow } = require('../../dist/src/flow/flow-file');
const { assertRefusal, myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');

const variable = (name) => `\${${name}}`;
const entry = (name, value, type = 'str') => ({ name, value, type });

function flowFile(t, nodes) {
  const file = path.join(temporaryFolder(t), 'flows.json');
  fs.writeFileSync(file, JSON.stringify(nodes));
  return file;
}

test('the command line takes a number option from the environment, and names a variable that is not set', async (t) => {
  const file = flowFile(t, [
    { id: 'window', type: 'emg-window', lengthMs: variable('LENGTH_MS'), stepMs: 100, wires: [['trainer']] },
    { id: 'trainer', type: 'emg-trainer', model: 'lda' },
  ]);
  const cwd = path.dirname(file);
  await myographJson('simulate --out a.bdf --rows 1 --columns 4 --gestures fist --repetitions 2'.split(' '), { cwd });
  const train = ['train', file, 'a.bdf', '--out', 'model'];
  await assertRefusal(train, /lengthMs.*environment variable LENGTH_MS has no value/, { cwd });
  const fromVariable = await myographJson(train, { cwd, env: { ...process.env, LENGTH_MS: '500' } });
  assert.equal(fromVariable.windows, (await myographJson([...train, '--set', 'window.lengthMs=500'], { cwd })).windows);
});

test('a variable is looked for in groups, the tab, the global settings and the process, in that order', (t) => {
  const names = ['INNER', 'OUTER', 'TAB', 'GLOBAL', 'PATH', 'ALIAS', 'JOINED', 'CIRCLE', 'NOWHERE'];
  const defining = (count, value) => names.slice(0, count).map((name) => entry(name, value));
  const derived = [
    entry('ALIAS', 'OUTER', 'env'),
    entry('JOINED', `${variable('TAB')}/${variable('GLOBAL')}`, 'env'),
    entry('CIRCLE', 'CIRCLE', 'env'),
  ];
  const file = flowFile(t, [
    { id: 'node', type: 'emg-window', z: 'tab', g: 'inner', ...Object.fromEntries(names.map((n) => [n, variable(n)])) },
    { id: 'inner', type: 'group', g: 'outer', env: defining(1, 'inner') },
    { id: 'outer', type: 'group', env: defining(2, 'outer') },
    { id: 'tab', type: 'tab', env: [...defining(3, 'tab'), ...derived] },
    { id: 'global', type: 'global-config', env: defining(4, 'global') },
  ]);
  const [node] = readFlow(file).nodes;
  assert.deepEqual(
    names.map((name) => node[name]),
    ['inner', 'outer', 'tab', 'global', process.env.PATH, 'tab', 'tab/global', '', variable('NOWHERE')],
  );
});
