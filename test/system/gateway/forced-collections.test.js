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
async function stream(t, settings) {
  const nodeRed = await startNodeRed(t, { flow, settings });
  const { errors } = await gather(nodeRed, ({ windows = [] }) => windows.length * windows[0] > 15 * 2 ** 20);
  assert.deepEqual(errors, []);
  return nodeRed;
}

test('by default, the nodes force collections', async (t) => {
  const { log } = await stream(t, {});
  await until(() => log().includes('spy: forced collection'), 'a forced collection');
  assert.match(log(), /spy: flag --no-expose-gc/);
});

test('with myographForceGc: false, they force none and set no flag of V8', async (t) => {
  const { log } = await stream(t, { myographForceGc: false });
  assert.doesNotMatch(log(), /spy: /);
});
