// The example `control-tests` in real Node-RED: the simulated person calibrates, and follows both tests' prompts.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');
const { until } = require('../../support/until');

/** MYOGRAPH_FULL_TESTS=1 runs the example as it is imported, which takes three minutes. */
const AS_IMPORTED = Boolean(process.env.MYOGRAPH_FULL_TESTS);

function shortened(example) {
  example.set('emg-simulator', { rows: 2 });
  example.set('emg-cue', { repetitions: 1, holdMs: 1400, restMs: 900, transitionMs: 500 });
  example.set('emg-trainer', { check: false });
  example.set('emg-classifier', { checkElectrodes: false, strictness: 0 });
  example.set('emg-control-test', { gestures: 'flex', repetitions: 1, targets: 2, ringRadius: 0.3, dwellMs: 500 });
  example.set('emg-control-test', { restMs: 300, targetLimitMs: 60_000 });
}

test('the simulated person completes both tests, and the results are theirs', async (t) => {
  const example = probedExample('control-tests');
  if (!AS_IMPORTED) shortened(example);
  // A loaded machine must not bring the safe state.
  example.set('emg-decision', { timeoutMs: 2000 });
  example.tap('emg-control-test', 'results');
  const nodeRed = await startNodeRed(t, { flow: example.flow });
  const json = async (route, body) => (await nodeRed.request(`myograph/${route}`, { body })).json();
  const send = (node, command) => json(`nodes/control-tests-${node}/commands`, { command });
  const view = async (node) => (await json(`nodes?show=control-tests-${node}`)).views[`control-tests-${node}`];
  const viewWith = (node, holds) => until(async () => holds(await view(node)), `${holds}`, 120_000);
  const begin = (name) =>
    until(async () => (await send('test', name)) && (await view('test')).state === 'running', `the ${name} test`);

  await send('test', 'motion');
  await viewWith('test', ({ state, error }) => state === 'idle' && /No live predictions/.test(error));

  const person = await json('people', { name: '=P01' });
  await json('people/chosen', { id: person.id });
  await send('cue', 'start');
  await viewWith('decision', ({ safeReason }) => !safeReason);

  await begin('target');
  assert.match((await json('people/chosen', { id: null })).message, /test of control is under way/);
  await send('decision', 'stop');
  await viewWith('test', ({ state, error }) => state === 'idle' && /not saved. The decision is stopped/.test(error));
  await send('test', 'motion');
  await viewWith('test', ({ error }) => error.startsWith('The decision is stopped'));
  await send('decision', 'start');
  await viewWith('test', ({ error }) => error === undefined);

  for (const name of ['motion', 'target']) {
    await begin(name);
    const [{ figures, trials, file }] = (await gather(nodeRed, ({ results }) => results)).results;
    t.diagnostic(`${name}: ${JSON.stringify(figures)}`);
    assert.equal(figures.completionRate, 1, JSON.stringify(trials));
    assert.ok(figures.completionTimeS > 0.3);
    assert.deepEqual((await view('test')).figures, figures);
    assert.ok(file.startsWith(`people/${person.id}/results/`), file);
    const lines = fs.readFileSync(path.join(nodeRed.folder, file), 'utf8').trim().split('\n');
    assert.deepEqual([lines.length, lines[0].includes(',completionTimeS,')], [trials.length + 1, true]);
    assert.ok(lines[0].endsWith(',subject') && lines[1].endsWith(",'=P01"), lines[1]);
  }
  const { results } = await json(`people/${person.id}`);
  assert.deepEqual(
    results.map((result) => result.test),
    ['motion', 'target'],
  );

  await json('people/chosen', { id: null });
  assert.equal((await view('test')).figures, undefined);
});
