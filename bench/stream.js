// The papers' example flows on a live stream inside real Node-RED: latency, drops, CPU and stalls, alone and while training.
// Usage: node bench/stream.js [SECONDS [EXAMPLE...]]. EMG-GNN runs for SECONDS (300); every other case for a tenth of it.
const { setTimeout: sleep } = require('node:timers/promises');
const { startFloor } = require('./peers/floor');
const { startNodeRed } = require('../test/support/node-red');
const { gather, probedExample, readProbe } = require('../test/support/probe');

const [seconds = 300, ...chosen] = process.argv.slice(2);
const GRID = { rows: 16, columns: 8, sampleRate: 2048 };
const CASES = {
  'emg-gnn': GRID,
  'stgcn-gr': GRID,
  'cnn-mstgcn': { ...GRID, sampleRate: 1000 },
  'pcs-emgnet': { rows: 1, columns: 12, sampleRate: 2000 },
  connectivity: GRID,
};
const WARM_UP_MS = 5000;

function flowOf(name) {
  const example = probedExample(name);
  const { stepMs } = example.all('emg-window')[0];
  example.set('emg-simulator', { ...CASES[name], gestures: 'fist, open' });
  example.set('training signal', { repetitions: 2 });
  example.set('live signal', { blockMs: stepMs, repetitions: 1000 });
  example.set('emg-trainer', { epochs: 1, check: false });
  example.set('emg-decision', { changesOnly: false });
  example.set('debug', { active: false, tostatus: false });

  // A decision has no time stamp, so the prediction's rides along in the message.
  const [classifier] = example.all('emg-classifier');
  const rules = ['receivedAt', 'dropped'].map((p) => ({ t: 'set', p, pt: 'msg', to: `payload.${p}`, tot: 'msg' }));
  example.add({ id: 'stamp', type: 'change', rules, wires: [classifier.wires[0]] });
  classifier.wires[0] = ['stamp'];
  const latency = 'perf.performance.timeOrigin + perf.performance.now() - msg.receivedAt';
  example.tap('emg-decision', 'decisions', `[${latency}, msg.dropped, msg.payload.safe]`);

  // A second trainer takes the same windows, and trains without end once it is told to.
  const [trainer] = example.all('emg-trainer');
  example.flow.push({ id: 'spare', type: 'emg-model', path: 'spare.safetensors' });
  example.add({
    ...trainer,
    id: 'endless',
    modelFile: 'spare',
    onEnd: 'wait',
    epochs: 100_000,
    patience: 0,
    wires: [],
  });
  example.flow
    .find(({ type, wires }) => type.startsWith('emg-') && wires?.[0]?.includes(trainer.id))
    .wires[0].push('endless');
  example.add({
    id: 'go',
    type: 'inject',
    props: [{ p: 'payload' }],
    payload: 'train',
    payloadType: 'str',
    wires: [['endless']],
  });
  return { flow: example.flow, stepMs };
}

async function measure(nodeRed, label, durationS, stepMs, start) {
  const before = await readProbe(nodeRed);
  const stopFloor = startFloor();
  await start?.();
  // The probe is read only afterwards, since answering it takes Node-RED as long as a window does.
  await sleep(1000 * durationS);
  const floor = await stopFloor();
  const after = await readProbe(nodeRed);
  const seen = { errors: [], ...after.taps };
  const decisions = seen.decisions.filter(([, , safe]) => !safe);
  const latencies = decisions.map(([ms]) => ms).sort((a, b) => a - b);
  const at = (share) => latencies[Math.floor(share * (latencies.length - 1))];
  const round = (value) => Number(value.toPrecision(3));
  return {
    flow: label,
    seconds: durationS,
    decisions: decisions.length,
    medianMs: round(at(0.5)),
    p99Ms: round(at(0.99)),
    'p99 / step': round(at(0.99) / stepMs),
    dropped: decisions.at(-1)[1] - decisions[0][1],
    safeStates: seen.decisions.length - decisions.length,
    cores: round((after.cpuMs - before.cpuMs) / (after.atMs - before.atMs)),
    stallMs: round(after.stallMs),
    floorP99Ms: round(floor.p99Ms),
    floorStallMs: round(floor.stallMs),
    errors: seen.errors.length,
  };
}

async function main() {
  const rows = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(CASES)) {
    const { flow, stepMs } = flowOf(name);
    const nodeRed = await startNodeRed(null, { flow });
    try {
      await gather(nodeRed, ({ decisions }) => decisions?.some(([, , safe]) => !safe));
      await sleep(WARM_UP_MS);
      rows.push(await measure(nodeRed, name, name === 'emg-gnn' ? Number(seconds) : seconds / 10, stepMs));
      const train = () => nodeRed.request('inject/go', { body: {} });
      if (name === 'emg-gnn') rows.push(await measure(nodeRed, `${name}, while training`, seconds / 10, stepMs, train));
    } finally {
      await nodeRed.stop();
    }
  }
  console.log(`Node.js ${process.version}. Cores are all of Node-RED's threads, the simulator included.`);
  console.table(rows);
}

main();
