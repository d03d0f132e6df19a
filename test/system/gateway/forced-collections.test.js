// The setting myographForceGc, in real Node-RED.
const assert = require('node:assert/strict');
const { test } = require('node:test');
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

test('by default, the nodes force short collections, and a full one only while all of them are stopped', async (t) => {
  const nodeRed = await startNodeRed(t, { flow });
  await stream(nodeRed);
  await until(() => nodeRed.log().includes('spy: forced minor collection'), 'a forced collection');
  assert.match(nodeRed.log(), /spy: flag --no-expose-gc/);

  const changed = flow.map((node) => (node.id === 'cut' ? { ...node, stepMs: 20 } : node));
  await nodeRed.redeploy(changed, 'nodes');
  await stream(nodeRed);
  assert.equal(fullCollectionsOf(nodeRed), 0);

  await nodeRed.redeploy(flow, 'full');
  await stream(nodeRed);
  assert.equal(fullCollectionsOf(nodeRed), 1);
});

test('with myographForceGc: false, they force none and set no flag of V8', async (t) => {
  const nodeRed = await startNodeRed(t, { flow, settings: { myographForceGc: false } });
  await stream(nodeRed);
  await nodeRed.redeploy(flow, 'full');
  await stream(nodeRed);
  assert.doesNotMatch(nodeRed.log(), /spy: /);
});
