const assert = require('node:assert/strict');
const { test } = require('node:test');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { readFlow } = require('../../dist/src/flow/flow-file');
const { trainersOf } = require('../../dist/src/flow/trainers');

/** Wires each node to the next. */
const inLine = (...nodes) => nodes.map((node, index) => ({ id: `n${index}`, wires: [[`n${index + 1}`]], ...node }));
const read = (nodes, choices) => trainersOf({ nodes, folder: new DataFolder('.') }, choices);
const [source, window, trainer] = ['simulator', 'window', 'trainer'].map((type) => ({ type: `emg-${type}` }));
const filter = (name) => ({ type: 'emg-filter', kind: 'notch', name });

test('an example gives the stages before its trainer, and the fixed names set them', () => {
  const settings = ['mains.frequencyHz=60', 'window.lengthMs=64', 'trainer.epochs=3'];
  const [{ steps, recipe }] = trainersOf(readFlow('emg-gnn'), { settings });
  assert.deepEqual(
    steps.map(({ name }) => name),
    ['high-pass', 'mains', 'window', 'graph'],
  );
  assert.deepEqual([steps[1].options.frequencyHz, steps[2].options.lengthMs, recipe.options.epochs], [60, 64, 3]);
});

test('wires are followed through links, junctions and nodes that only watch', () => {
  const link = [{ type: 'link out', links: ['n3'], wires: [] }, { type: 'link in' }];
  const nodes = inLine(source, filter('a'), ...link, { type: 'junction' }, { type: 'emg-cue' }, window, trainer);
  nodes.push({ id: 'button', type: 'inject', wires: [['n7']] });
  assert.deepEqual(
    read(nodes)[0].steps.map(({ name }) => name),
    ['a', 'window'],
  );
});

test('a source of another package is replaced, but a node that changes signal on the way is refused', () => {
  assert.equal(read(inLine({ type: 'mqtt in' }, { type: 'json' }, window, trainer))[0].steps.length, 1);
  assert.throws(
    () => read(inLine(source, { type: 'function', name: 'gain' }, window, trainer)),
    /function node "gain"/,
  );
  const subflow = [...inLine({ type: 'subflow:s' }, window, trainer), { id: 'inner', z: 's', ...filter('a') }];
  assert.throws(() => read(subflow), /only Node-RED can run/);
});

test('a setting that fits no one node or option is refused with the choices', () => {
  const set = (setting) => () =>
    read(inLine(source, filter('a'), filter('b'), window, trainer), { settings: [setting] });
  assert.throws(set('filter.q=3'), /several nodes have that type. Name one of a, b/);
  assert.throws(set('notch.q=3'), /no node is called notch/);
  assert.throws(set('window.length=3'), /no option length. It has lengthMs, stepMs/);
  assert.throws(set('window.lengthMs=-1'), /window: Option lengthMs is -1/);
  assert.throws(set('epochs'), /write NODE.OPTION=VALUE/);
});

test("a trainer that starts from another's model is that one's adaptation", () => {
  const nodes = inLine(source, window, { ...trainer, modelFile: 'general', seed: 1 });
  nodes.push({ id: 'tuner', ...trainer, startFrom: 'general', seed: 2 });
  const [only, ...others] = read(nodes);
  assert.deepEqual([only.recipe.options.seed, only.adaptation.options.seed, others], [1, 2, []]);
});

test('a node saved by a newer release asks for an upgrade', () => {
  assert.throws(() => read(inLine(source, { ...window, version: 2 }, trainer)), /Upgrade/);
});
