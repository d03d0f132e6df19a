// The `proportional` example in real Node-RED, with the simulated person following a shortened protocol.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');

test('the proportional example goes from cues to two outputs at once, and to zero when the signal stops', async (t) => {
  const example = probedExample('proportional');
  example.set('emg-simulator', { rows: 1, columns: 8 });
  example.set('emg-cue', {
    directions: 'x: extend, y: open',
    repetitions: 2,
    holdMs: 2600,
    restMs: 900,
    transitionMs: 300,
  });
  example.set('emg-trainer', { onEnd: 'train', passMark: 0 });
  for (const [id, to] of [
    ['start', 'cue'],
    ['stop', 'simulator'],
  ]) {
    example.add({
      id,
      type: 'inject',
      props: [{ p: 'payload' }],
      payload: id,
      payloadType: 'str',
      wires: [[`proportional-${to}`]],
    });
  }
  example.tap('emg-trainer', 'results');
  example.tap('emg-decision', 'decisions');
  const nodeRed = await startNodeRed(t, { flow: example.flow });
  const press = (id) => nodeRed.request(`inject/${id}`, { body: {} });
  const decided = (holds) => gather(nodeRed, ({ decisions = [] }) => decisions.some(holds));
  await decided(({ safe, outputs }) => safe && outputs?.x === 0 && outputs.y === 0);
  await press('start');
  const [{ kind, result }] = (await gather(nodeRed, ({ results }) => results)).results;
  assert.deepEqual([kind, result.outputs.map(({ name }) => name)], ['trained', ['x', 'y']]);

  await press('proportional-ask-both');
  await decided(({ outputs }) => outputs?.x > 0.25 && outputs.y > 0.25);
  await press('stop');
  const { decisions, errors } = await decided(({ reason }) => reason === 'ended');
  assert.deepEqual([decisions.at(-1).outputs, errors], [{ x: 0, y: 0 }, []]);
});
