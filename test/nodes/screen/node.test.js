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

async function calibrating(t, nodes = FLOW) {
  const flow = await startFlow(t, nodes);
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

test('takes that the leading tablet did not show are void, but a tablet that only looks may go', async (t) => {
  const options = { gestures: 'fist', repetitions: 3, holdMs: 100, restMs: 100, transitionMs: 0 };
  const cue = { id: 'cue', type: 'emg-cue', ...options, wires: [['signal'], ['prompts']] };
  const { flow, view, screen } = await calibrating(t, [FLOW[0], cue]);
  const play = async (samples) => {
    const before = view('cue').fraction;
    flow.send('cue', Array(samples).fill([1, 2]), { sampleRate: 1000 });
    await until(() => view('cue').fraction !== before);
  };
  const fallSilent = async (leading, samples) => {
    const timers = [];
    const { mock } = t.mock.method(globalThis, 'setTimeout', (run) => timers.push(run) && { unref() {} });
    await screen.state({ leading });
    mock.restore();
    await play(samples);
    for (const run of timers) run();
  };
  await fallSilent(false, 250);
  assert.deepEqual([view('cue').state, view('cue').repetition], ['running', 2]);

  await fallSilent(true, 300);
  await until(() => flow.payloads('prompts').at(-1).state === 'paused');
  assert.match(view('cue').reason, /not showing the prompts/);
  assert.equal(view('cue').fraction, 1 / 3);
  const discards = flow.payloads('signal').filter(({ event }) => event === 'discard');
  assert.deepEqual(
    discards.map(({ repetition }) => repetition),
    [2, 3],
  );
  assert.deepEqual(
    flow.node('cue').behaviour.takes.calibration.takes.map(({ repetition }) => repetition),
    [1, 1],
  );
});

test('a test of control that Stop ends says so, and shows the gestures of the cue that calibrated it', async (t) => {
  const cue = { id: 'cue', type: 'emg-cue', directions: 'x: pronate / supinate, y: open / fist' };
  const flow = await startFlow(t, [FLOW[0], cue, { id: 'test', type: 'emg-control-test', restMs: 0 }]);
  const view = () => flow.node('test').behaviour.view();
  const outputs = { x: 0, y: 0 };
  const gestures = ['rest', 'pronate', 'supinate', 'open', 'fist'];
  const prediction = { kind: 'prediction', gesture: 'rest', confidence: 1, gestures, outputs };
  flow.send('test', { kind: 'decision', gesture: 'rest', strength: 0, outputs, safe: false });
  for (const payload of [prediction, 'target', prediction]) flow.send('test', payload);
  await until(() => view().phase === 'trial');
  assert.deepEqual(view().steering, { left: 'pronate', right: 'supinate', up: 'fist', down: 'open' });
  assert.equal(view().gesture, 'open', 'the first target is at the bottom');
  flow.send('screen', 'stop');
  await until(() => view().state === 'idle');
  assert.match(view().error, /not saved. Stop was pressed/);
});

test('two screens cannot share an address', async (t) => {
  const flow = await startFlow(t, [FLOW[0], { id: 'second', type: 'emg-screen' }]);
  await until(() => flow.errors().length > 0);
  assert.match(flow.errors()[0], /Another emg-screen has the address "wearer"/);
});
