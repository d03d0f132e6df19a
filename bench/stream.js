// The example flows on a live stream inside real Node-RED: latency, drops, CPU and stalls.
// Usage: node bench/stream.js [--no-forced-gc] [SECONDS [CASE...]]. A case is an example, `untapped`, `busy` or `serial`, which
// needs socat. A case that is named twice runs twice.
// `emg-gnn` and `serial` run for SECONDS (300), the other examples for half of it: V8 shrinks its heap only after 100 s.
const { spawn } = require('node:child_process');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { startCable } = require('../test/devices/cable');
const { commandFile } = require('../test/support/cli');
const { startNodeRed } = require('../test/support/node-red');
const { gather } = require('../test/support/probe');
const { until } = require('../test/support/until');
const {
  GRID,
  SIGNALS,
  TRAINED,
  calibrateExample,
  liveExample,
  trainingTab,
  useBoard,
  withLatencyTap,
} = require('./live/flows');
const { measure, measureCores } = require('./live/measure');

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-forced-gc': { type: 'boolean' } } });
const [givenSeconds = 300, ...chosen] = positionals;
const myographForceGc = !values['no-forced-gc'];
const durationMs = 1000 * givenSeconds;
const WARM_UP_MS = 5000;
const SIDEBAR_PAUSE_MS = 125;
const TRAINING_TIMEOUT_MS = 600_000;
const MANY_GESTURES = Array.from({ length: 65 }, (_, index) => `gesture ${index + 1}`).join(', ');
/** The networks have enough epochs to last past their first checkpoint. */
const TRAININGS = {
  'emg-gnn': { name: 'emg-gnn', epochs: 30 },
  'stgcn-gr': { name: 'stgcn-gr', epochs: 30 },
  'cnn-mstgcn': { name: 'cnn-mstgcn', epochs: 15 },
  'pcs-emgnet': { name: 'pcs-emgnet', epochs: 60 },
  connectivity: { name: 'connectivity' },
  '65 gestures': {
    name: 'emg-gnn',
    epochs: 1,
    signal: { gestures: MANY_GESTURES, repetitions: 3, gestureMs: 1500, restMs: 500 },
  },
};

const rows = [];

/** Resolves, once the example is live, with Node-RED and a function that adds a row. */
async function goLive(scope, example) {
  const nodeRed = await startNodeRed(scope, { flow: example.flow, settings: { myographForceGc } });
  await gather(nodeRed, ({ decisions }) => decisions?.some(([, , safe]) => !safe));
  await sleep(WARM_UP_MS);
  async function addRow(label, activity) {
    rows.push({ flow: label, ...(await measure(nodeRed, example.stepMs, activity)) });
  }
  return { nodeRed, addRow };
}

async function alone(scope, name) {
  const { addRow } = await goLive(scope, name === 'calibrate' ? withLatencyTap(calibrateExample()) : liveExample(name));
  await addRow(name, () => sleep(name === 'emg-gnn' ? durationMs : durationMs / 2));
}

/** The `calibrate` flow without the nodes that time it, which cost a share of a core too. */
async function untapped(scope) {
  const { flow, all } = calibrateExample();
  const nodeRed = await startNodeRed(scope, { flow, settings: { myographForceGc } });
  await until(() => nodeRed.log().includes(TRAINED), 'the calibration', TRAINING_TIMEOUT_MS);
  await sleep(WARM_UP_MS);
  const row = await measureCores(nodeRed, all('emg-classifier')[0].id, () => sleep(durationMs / 2));
  rows.push({ flow: 'calibrate, untapped', ...row });
}

/** The emg-gnn stream while its signal is watched, and through whole trainings. Those of emg-gnn swap the live model. */
async function busy(scope) {
  const example = liveExample('emg-gnn');
  const tabs = Object.entries(TRAININGS).map(([name, training], index) => ({ name, ...trainingTab(training, index) }));
  const [{ id: scopeNode }] = example.all('emg-scope');
  example.flow.push(...tabs.flatMap(({ flow }) => flow));
  const { nodeRed, addRow } = await goLive(scope, example);
  await addRow('emg-gnn, sidebar open', async () => {
    for (const endMs = Date.now() + durationMs / 5; Date.now() < endMs; await sleep(SIDEBAR_PAUSE_MS)) {
      await (await nodeRed.request(`myograph/nodes?show=${scopeNode}`)).text();
    }
  });
  for (const { name, trigger } of tabs) {
    await addRow(`emg-gnn, training ${name}`, async () => {
      const logged = nodeRed.log().length;
      await nodeRed.request(`inject/${trigger}`, { body: {} });
      await until(() => nodeRed.log().includes(TRAINED, logged), `${name} to train`, TRAINING_TIMEOUT_MS);
    });
  }
}

/** The emg-gnn stream from `myograph emulate`, through a pseudo-terminal, in the node's default blocks of 10 ms. */
async function serial(scope) {
  const { port, boardPort } = await startCable(scope);
  const [channels, rateHz] = [GRID.rows * GRID.columns, GRID.sampleRate];
  const example = liveExample('emg-gnn');
  useBoard(example, { port, channels, rateHz });
  const flags = ['--port', boardPort, '--channels', channels, '--rate', rateHz].map(String);
  const board = spawn(process.execPath, [commandFile, 'emulate', ...flags], { stdio: 'ignore' });
  scope.after(() => board.kill());
  const { addRow } = await goLive(scope, example);
  await addRow('emg-gnn, serial', () => sleep(durationMs));
}

async function main() {
  const cases = {
    ...Object.fromEntries(['calibrate', ...Object.keys(SIGNALS)].map((name) => [name, alone])),
    untapped,
    busy,
    serial,
  };
  for (const name of chosen.length > 0 ? chosen : Object.keys(cases)) {
    const endings = [];
    try {
      await cases[name]({ after: (ending) => endings.unshift(ending) }, name);
    } finally {
      for (const ending of endings) await ending();
    }
  }
  console.log(`Node.js ${process.version}. Cores are all of Node-RED's threads, its simulator included.`);
  console.table(rows);
}

main();
