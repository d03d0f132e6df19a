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

for (const fate of ['stays', 'is removed']) {
  test(`a deploy in the midst of a movement collects only once the device is safe, if the decision ${fate}`, async (t) => {
    const prediction = JSON.stringify({ kind: 'prediction', gesture: 'fist', confidence: 1 });
    const tell = 'node.warn("device: " + (msg.payload.reason ?? msg.payload.gesture));';
    const deciding = [
      { id: 'decide', z, type: 'emg-decision', wires: [['wait']] },
      {
        id: 'wait',
        z,
        type: 'delay',
        pauseType: 'delay',
        timeout: 20,
        timeoutUnits: 'milliseconds',
        wires: [['hand']],
      },
      { id: 'hand', z, type: 'function', outputs: 0, func: tell, wires: [] },
    ];
    const fists = {
      id: 'fists',
      z,
      type: 'inject',
      repeat: '0.025',
      payloadType: 'json',
      payload: prediction,
      wires: [['decide']],
    };
    const nodeRed = await startNodeRed(t, { flow: [...flow, ...deciding, fists] });
    await stream(nodeRed);
    await until(
      () =>
        nodeRed
          .log()
          .match(/device: \w+/g)
          .at(-1) === 'device: fist',
      'a movement',
    );

    const from = nodeRed.log().length;
    await nodeRed.redeploy(fate === 'stays' ? [...flow, ...deciding] : flow, 'full');
    await until(() => fullCollectionsOf(nodeRed) > 0, 'a full collection');
    assert.match(
      nodeRed.log().slice(from),
      fate === 'stays' ? /device: starting.*forced major/s : /Stopped flows.*forced major/s,
    );
  });
}

test('with myographForceGc: false, they force none and set no flag of V8', async (t) => {
  const nodeRed = await startNodeRed(t, { flow, settings: { myographForceGc: false } });
  await stream(nodeRed);
  await nodeRed.redeploy(flow, 'full');
  await stream(nodeRed);
  assert.doesNotMatch(nodeRed.log(), /spy: /);
});
