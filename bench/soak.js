// 128 channels through EMG-GNN in real Node-RED, beside a serial board, under redeploys and model swaps. Linux only.
// Usage: node bench/soak.js [MINUTES]. It compares memory, threads and open files after warm-up and at the end.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { loadModel, saveModel } = require('../dist/src');
const { startCable } = require('../test/devices/cable');
const { commandFile } = require('../test/support/cli');
const { startNodeRed } = require('../test/support/node-red');
const { gather, probedExample } = require('../test/support/probe');

const minutes = Number(process.argv[2] ?? 30);
const [REDEPLOYS, SWAP_EVERY, WARM_UP] = [100, 5, 10];
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function flowWith(port) {
  const example = probedExample('emg-gnn');
  example.set('emg-simulator', { rows: 16, columns: 8, sampleRate: 2048, gestures: 'fist, open' });
  example.set('training signal', { repetitions: 1 });
  example.set('emg-trainer', { epochs: 1, check: false });
  example.set('debug', { active: false, tostatus: false });
  example.tap('emg-classifier', 'predictions', 'msg.payload.gesture');
  example.tap('emg-trainer', 'trained', '1');
  example.add({ id: 'board', type: 'emg-ads1198', port, protocol: 'raw', channels: 8, rateHz: 500 });
  example.all('emg-ads1198')[0].wires = [[]];
  example.tap('emg-ads1198', 'blocks', '1');
  return example;
}

function usageOf(pid) {
  const files = fs.readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return 'closed meanwhile';
    }
  });
  const status = (name) =>
    Number(new RegExp(`${name}:\\s+(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);
  return {
    memoryMb: Math.round(status('VmRSS') / 1024),
    threads: status('Threads'),
    files: files.length,
    ports: files.filter((file) => file.startsWith('/dev/pts')).length,
  };
}

async function soak(scope) {
  const cable = await startCable(scope);
  const board = spawn(
    process.execPath,
    [commandFile, 'emulate', '--port', cable.boardPort, '--protocol', 'raw', '--channels', '8', '--rate', '500'],
    { stdio: 'ignore' },
  );
  scope.after(() => board.kill());
  const example = flowWith(cable.port);
  const nodeRed = await startNodeRed(scope, { flow: example.flow });
  await gather(nodeRed, ({ predictions }) => predictions);
  const file = path.join(nodeRed.folder, example.all('emg-model')[0].path);
  const model = await loadModel(file);
  example.set('inject', { once: false });
  example.set('live signal', { autoStart: true });

  const readings = [];
  const errors = new Set();
  const startMs = Date.now();
  for (let round = 1; round <= REDEPLOYS; round++) {
    const until = async (done) => {
      for (const error of (await gather(nodeRed, done)).errors) errors.add(error);
    };
    await nodeRed.deploy(example.flow);
    await until(({ predictions, blocks }) => predictions?.length > 20 && blocks);
    if (round % SWAP_EVERY === 0) {
      await saveModel(file, { ...model, gestures: model.gestures.map((gesture) => `${gesture} ${round}`) });
      await until(({ predictions }) => predictions?.at(-1).endsWith(` ${round}`));
    }
    await until(() => Date.now() >= startMs + (round * minutes * 60_000) / REDEPLOYS);
    await sleep(500);
    readings.push(usageOf(nodeRed.pid));
    console.error(round, JSON.stringify(readings.at(-1)));
  }
  const level = (some) =>
    Object.fromEntries(Object.keys(some[0]).map((name) => [name, median(some.map((reading) => reading[name]))]));
  const [warm, end] = [level(readings.slice(WARM_UP, 2 * WARM_UP)), level(readings.slice(-WARM_UP))];
  console.table({ 'after warm-up': warm, 'at the end': end });
  console.log(
    `${((Date.now() - startMs) / 60_000).toFixed(1)} minutes; memory ratio ${(end.memoryMb / warm.memoryMb).toFixed(3)}; errors:`,
    [...errors],
  );
}

const cleanUps = [];
soak({ after: (cleanUp) => cleanUps.unshift(cleanUp) }).finally(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});
