// The setting myographForceGc, in real Node-RED.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { startNodeRed } = require('../../support/node-red');
const { gather, probeNodes, tap } = require('../../support/probe');
const { until } = require('../../support/until');

process.env.NODE_OPTIONS = `--require ${JSON.stringify(require.resolve('../../support/collector-spy'))}`;

const z = 'tab';
const grid = { rows: 16, columns: 8, sampleRate: 2048 };
const flow = [
  { id: z, type: 'tab' },
  { id: 'arm', z, type: 'emg-simulator', mode: 'prompts', autoStart: true, ...grid, wires: [['cut']] },
  { id: 'cut', z, type: 'emg-window', lengthMs: 250, stepMs: 25, wires: [['windows']] },
  tap(z, 'windows', 'msg.payload.data.length'),
  ...probeNodes(z),
];

/** Resolves once 15 MB of windows have passed, which is five times what sets off a sweep. */
async function stream(nodeRed) {
  const { errors } = await gather(nodeRed, ({ windows = [] }) => windows.length * windows[0] > 15 * 2 ** 20);
  assert.deepEqual(errors, []);
}

const fullCollectionsOf = ({ log }) => log().split('spy: forced major collection').length - 1;

test('by default, the nodes force short collections, and a full one only in a deploy that stops them all', async (t) => {
  const nodeRed = await startNodeRed(t, { flow });
  await stream(nodeRed);
  await until(() => nodeRed.log().includes('spy: forced minor collection'), 'a forced collection');
  assert.match(nodeRed.log(), /spy: flag --no-expose-gc/);

  const changed = flow.map((node) => (node.id === 'cut' ? { ...node, stepMs: 20 } : node));
  await nodeRed.redeploy(changed, 'nodes');
  await stream(nodeRed);
  assert.equal(fullCollectionsOf(nodeRed), 0);

  const refused = { id: 'refused', z, type: 'emg-window', lengthMs: -1, wires: [[]] };
  await nodeRed.redeploy([refused, ...flow.filter(({ type }) => type !== 'catch')], 'full');
  await stream(nodeRed);
  assert.equal(fullCollectionsOf(nodeRed), 1);
});

const predicting = (topic, fields) => ({
  id: `from-${topic}`,
  z,
  type: 'inject',
  repeat: '0.025',
  topic,
  payloadType: 'json',
  payload: JSON.stringify({ kind: 'prediction', confidence: 1, ...fields }),
  wires: [['decide']],
});

/** The hand listens to one topic, behind a node that loses what is under way in a deploy. */
const tell = `const { reason, gesture, outputs } = msg.payload;
  if (msg.topic === "left") node.warn("hand: " + (reason ?? gesture) + (outputs?.grip ?? ""));`;
const deciding = [
  { id: 'decide', z, type: 'emg-decision', wires: [['wait']] },
  { id: 'wait', z, type: 'delay', pauseType: 'delay', timeout: 100, timeoutUnits: 'milliseconds', wires: [['hand']] },
  { id: 'hand', z, type: 'function', outputs: 0, func: tell, wires: [] },
];

/** Resolves with a function that gives the log since the hand was last seen to move. */
async function moveHand(t, fields, seen) {
  const sources = [predicting('left', fields), predicting('right', { gesture: 'rest' })];
  const nodeRed = await startNodeRed(t, { flow: [...flow, ...deciding, ...sources] });
  await stream(nodeRed);
  await until(
    () =>
      nodeRed
        .log()
        .match(/hand: .*/g)
        ?.at(-1) === `hand: ${seen}`,
    'a movement',
  );
  const from = nodeRed.log().length;
  return { nodeRed, logSince: () => nodeRed.log().slice(from) };
}

for (const [movement, fields, seen, stop] of [
  ['a gesture', { gesture: 'fist' }, 'fist', 'starting'],
  ['a proportional movement', { gesture: 'rest', outputs: { grip: 1 } }, 'rest1', 'starting0'],
]) {
  test(`after two deploys in the midst of ${movement}, its topic gets the safe state before the collection`, async (t) => {
    const { nodeRed, logSince } = await moveHand(t, fields, seen);
    for (const _ of [1, 2]) await nodeRed.redeploy([...flow, ...deciding], 'full');
    await until(() => fullCollectionsOf(nodeRed) > 0, 'a full collection');
    assert.match(logSince().split('forced major')[0], new RegExp(`hand: ${stop}\\n`));
  });
}

test('with the decision deleted in the midst of a movement, that deploy does not collect, but a later one does', async (t) => {
  const { nodeRed } = await moveHand(t, { gesture: 'fist' }, 'fist');
  await nodeRed.redeploy(flow, 'full');
  await sleep(7000);
  assert.equal(fullCollectionsOf(nodeRed), 0);
  await nodeRed.redeploy(flow, 'full');
  await until(() => fullCollectionsOf(nodeRed) > 0, 'a full collection');
});

test('with myographForceGc: false, they force none and set no flag of V8', async (t) => {
  const nodeRed = await startNodeRed(t, { flow, settings: { myographForceGc: false } });
  await stream(nodeRed);
  await nodeRed.redeploy(flow, 'full');
  await stream(nodeRed);
  assert.doesNotMatch(nodeRed.log(), /spy: /);
});
