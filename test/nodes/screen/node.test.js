const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startFlow, until } = require('../../support/flows');

const FLOW = [
  { id: 'screen', type: 'emg-screen' },
  { id: 'cue', type: 'emg-cue' },
  { id: 'own', type: 'emg-decision' },
  { id: 'other-tab', type: 'tab' },
  { id: 'elsewhere', z: 'other-tab', type: 'emg-decision' },
  { id: 'held', z: 'other-tab', type: 'emg-decision' },
];

async function calibrating(t) {
  const flow = await startFlow(t, FLOW);
  const view = (id) => flow.node(id).behaviour.view();
  flow.send('cue', 'start');
  await until(() => view('cue').state === 'running');
  return { flow, view, screen: flow.node('screen').behaviour };
}

test('Stop reaches every decision and pauses the prompts; start undoes no stop of another tab', async (t) => {
  const { flow, view, screen } = await calibrating(t);
  const stopped = () => ['own', 'elsewhere', 'held'].filter((id) => view(id).safeReason === 'stopped');
  flow.send('held', 'stop');
  await until(() => stopped().length === 1);
  flow.send('screen', 'stop');
  await until(() => stopped().length === 3 && view('cue').state === 'paused');
  assert.equal((await screen.state({})).stopped, true);
  flow.send('screen', 'start');
  await until(() => stopped().length < 3);
  assert.deepEqual([stopped(), view('cue').state, flow.errors()], [['held'], 'paused', []]);
});

test('the prompts pause when the tablet that leads them falls silent, but not for one that only looks', async (t) => {
  const { view, screen } = await calibrating(t);
  for (const leading of [false, true]) {
    t.mock.timers.enable({ apis: ['setTimeout'] });
    await screen.state({ leading });
    t.mock.timers.tick(5000);
    t.mock.timers.reset();
    await new Promise(setImmediate);
    assert.equal(view('cue').state, leading ? 'paused' : 'running');
  }
});

test('two screens cannot share an address', async (t) => {
  const flow = await startFlow(t, [FLOW[0], { id: 'second', type: 'emg-screen' }]);
  await until(() => flow.errors().length > 0);
  assert.match(flow.errors()[0], /Another emg-screen has the address "wearer"/);
});
