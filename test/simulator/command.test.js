const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { assertRefusal, myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { assertClose } = require('../support/signals');

const small = ['--rows', '2', '--columns', '2', '--rate', '500', '--gestures', 'a,b', '--repetitions', '2'];

test('simulate writes the same labelled signal as CSV and as BDF', async (t) => {
  const heads = [];
  for (const name of ['signal.csv', 'signal.bdf']) {
    const file = path.join(temporaryFolder(t), name);
    const written = await myographJson(['simulate', '--out', file, ...small, '--set', 'simulator.restMs=500']);
    const { channels, samples, sampleRate, unit, labels, head } = await myographJson(['inspect', file, '--head', '5']);
    assert.deepEqual([channels, samples, written.samples, sampleRate, unit], [4, 5000, 5000, 500, 'uV']);
    assert.deepEqual(labels, { rest: 1000, a: 2000, b: 2000 });
    heads.push(head.flat());
  }
  assertClose(heads[1], heads[0], 0.05);
});

test('simulate refuses a setting that it does not know', async (t) => {
  const out = ['simulate', '--out', path.join(temporaryFolder(t), 'signal.csv')];
  await assertRefusal([...out, '--set', 'simulator.nose=1'], /no option nose/);
  await assertRefusal([...out, '--set', 'noise'], /like --set simulator\.noise=10/);
});
