// What a device behind another node is told after a deploy in the midst of a movement, in real Node-RED.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { startNodeRed } = require('../../support/node-red');
const { until } = require('../../support/until');

const placed = { z: 'tab', x: 0, y: 0 };
const FIST = { gesture: 'fist' };

const tell = 'node.warn("told " + JSON.stringify({ ...msg.payload, topic: msg.topic, device: msg.device }))';
const flowWith = (nodes, options) => [
  { id: 'tab', type: 'tab' },
  { ...placed, id: 'decide', type: 'emg-decision', ...options, wires: [['wait']] },
  {
    ...placed,
    id: 'wait',
    type: 'delay',
    pauseType: 'delay',
    timeout: 50,
    timeoutUnits: 'milliseconds',
    wires: [['hand']],
  },
  { ...placed, id: 'hand', type: 'function', outputs: 0, func: tell, wires: [] },
  ...nodes,
];

const predicting = (fields, properties) => ({
  ...placed,
  id: 'predict',
  type: 'inject',
  repeat: '0.025',
  props: [
    { p: 'payload', vt: 'json', v: JSON.stringify({ kind: 'prediction', confidence: 1, ...fields }) },
    ...Object.entries(properties).map(([p, v]) => ({ p, vt: 'str', v })),
  ],
  wires: [['decide']],
});

/** Starts the flow and waits for a command. `deploy` resolves with what the hand was told from then on. */
async function command(t, flow) {
  const nodeRed = await startNodeRed(t, { flow });
  const told = () => [...nodeRed.log().matchAll(/told (\{.*\})\n/g)].map(([, json]) => JSON.parse(json));
  await until(() => told().at(-1)?.safe === false, 'a command');
  return async function deploy(...flows) {
    const before = told().length;
    for (const next of flows) await nodeRed.redeploy(next, 'full');
    await until(() => told().length > before, 'a message');
    await sleep(800);
    return told().slice(before);
  };
}

test('the outputs that were moving are set to zero, even if the cue now names others', async (t) => {
  const gripping = predicting({ ...FIST, outputs: { grip: 1 } }, { topic: 'left' });
  const deploy = await command(t, flowWith([gripping]));
  const cue = { ...placed, id: 'cue', type: 'emg-cue', directions: 'wrist: flex / extend', wires: [[], []] };
  const told = await deploy(flowWith([cue]));
  assert.deepEqual(told.findLast(({ topic }) => topic === 'left').outputs, { grip: 0, wrist: 0 });
});

test('after two quick deploys, a device that is addressed without a topic still gets the safe state', async (t) => {
  const deploy = await command(t, flowWith([predicting(FIST, { device: 'L' })]));
  const told = await deploy(flowWith([]), flowWith([]));
  assert.equal(told.findLast(({ device }) => device === 'L')?.reason, 'starting');
});

test('a topic that has been told is left alone by the next deploy', async (t) => {
  const movingOn = (topic) => flowWith([predicting(FIST, { topic })]);
  const topicsOf = (told) => [...new Set(told.flatMap(({ topic }) => topic ?? []))].sort();
  const deploy = await command(t, movingOn('a'));
  assert.deepEqual(topicsOf(await deploy(movingOn('b'))), ['a', 'b']);
  assert.deepEqual(topicsOf(await deploy(movingOn('c'))), ['b', 'c']);
});

test('rest is no movement, whatever the safe gesture is called', async (t) => {
  const holding = { safeGesture: 'hold' };
  const deploy = await command(t, flowWith([predicting({ gesture: 'rest' }, { topic: 'left' })], holding));
  await sleep(500);
  const told = await deploy(flowWith([], holding));
  assert.deepEqual(
    told.filter(({ reason }) => reason === 'starting').map(({ topic }) => topic),
    [undefined],
  );
});
