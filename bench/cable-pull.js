// Pulls a pseudo-terminal cable, and silences a board, under the ads1198-mqtt example in real Node-RED, and times the
// safe state's arrival at an MQTT broker on loopback. Usage: node bench/cable-pull.js [ROUNDS]. Needs socat.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const mqttPacket = require('mqtt-packet');
const { parseOptions } = require('../dist/src/base/options');
const { deviceSchema, settingsOf } = require('../dist/src/devices/device-options');
const { emulateDevice } = require('../dist/src/devices/emulator');
const { simulatorSchema } = require('../dist/src/simulator/options');
const { protocolBlocks } = require('../dist/src/simulator/protocol');
const { startCable } = require('../test/devices/cable');
const { myographJson } = require('../test/support/cli');
const { until } = require('../test/support/flows');
const { startNodeRed } = require('../test/support/node-red');
const { RecordingWriter } = require('../dist/src/recordings/write/writer');

const EXAMPLE = path.join(__dirname, '../examples/ads1198-mqtt.json');
const BOARD = { channels: 16, rateHz: 1000 };
const rounds = Number(process.argv[2] ?? 10);

const simulate = (options) => protocolBlocks(parseOptions(simulatorSchema, { rows: 2, columns: 8, ...options }));

/** Just enough of a broker to hear what is published. */
async function startBroker(scope) {
  const decisions = [];
  const server = net.createServer((socket) => {
    const parser = mqttPacket.parser().on('packet', ({ cmd, payload }) => {
      if (cmd === 'connect') socket.write(mqttPacket.generate({ cmd: 'connack', returnCode: 0 }));
      if (cmd === 'pingreq') socket.write(mqttPacket.generate({ cmd: 'pingresp' }));
      if (cmd === 'publish') decisions.push({ ...JSON.parse(payload), atMs: performance.now() });
    });
    socket.on('data', (bytes) => parser.parse(bytes)).on('error', () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.after(() => server.close());
  const next = (wanted, sinceMs = performance.now()) =>
    until(() => decisions.find((decision) => decision.atMs >= sinceMs && wanted(decision)));
  return { port: server.address().port, next };
}

async function trainModel(folder) {
  const writer = new RecordingWriter(path.join(folder, 'training.bdf'));
  for (const block of simulate({ speed: 'full' })) await writer.write(block);
  await writer.close();
  const model = path.join(folder, 'model.safetensors');
  await myographJson(['train', 'connectivity', writer.path, '--out', model]);
  return model;
}

/** Makes gestures without rest until `stop`, which resolves with the time of the last write. */
function startBoard(cable) {
  let stopped = false;
  function* blocks() {
    for (const block of simulate({ session: 2, restMs: 0, repetitions: 1000, blockMs: 10 })) {
      if (stopped) return;
      yield block;
    }
  }
  const settings = settingsOf(parseOptions(deviceSchema, { port: cable.boardPort, ...BOARD }));
  const ended = emulateDevice({ settings, blocks: blocks(), warn: console.error }).catch(() => undefined);
  return async () => {
    stopped = true;
    await ended;
    return performance.now();
  };
}

/** The example with its board enabled in place of the simulator. Its broker says nothing, so all comes from the node. */
function flowFor(port, model, brokerPort) {
  const changes = {
    'emg-ads1198': { d: false, port, ...BOARD },
    'emg-simulator': { d: true },
    'emg-model': { path: model },
    'mqtt-broker': { port: brokerPort, autoConnect: true, birthTopic: '', closeTopic: '', willTopic: '' },
  };
  return require(EXAMPLE).map((node) => ({ ...node, ...changes[node.type] }));
}

function report(what, timesMs) {
  const sorted = timesMs.toSorted((a, b) => a - b).map(Math.round);
  console.log(`${what}: median ${sorted[sorted.length >> 1]} ms, longest ${sorted.at(-1)} ms, of ${sorted.length}`);
}

async function measure(scope) {
  const cable = await startCable(scope);
  const broker = await startBroker(scope);
  const flow = flowFor(cable.port, await trainModel(cable.folder), broker.port);
  const nodeRed = await startNodeRed(scope, { flow });
  const driving = () => broker.next(({ strength }) => strength > 0);
  const safeAfter = async (sinceMs, ...reasons) =>
    (await broker.next(({ reason }) => reasons.includes(reason), sinceMs)).atMs - sinceMs;
  const times = { pulled: [], replugged: [], silenced: [] };
  let stopBoard = startBoard(cable);
  scope.after(() => stopBoard());
  for (let round = 0; round < rounds; round++) {
    await driving();
    times.silenced.push(await safeAfter(await stopBoard(), 'silence', 'stale'));
    stopBoard = startBoard(cable);

    await driving();
    const pulledAtMs = performance.now();
    await cable.unplug();
    times.pulled.push(await safeAfter(pulledAtMs, 'interrupted', 'silence'));
    await stopBoard();
    await sleep(700 + 50 * round);
    await cable.plug();
    const pluggedAtMs = performance.now();
    stopBoard = startBoard(cable);
    times.replugged.push((await broker.next(({ safe }) => !safe)).atMs - pluggedAtMs);
  }
  report('Cable pulled, to the safe state', times.pulled);
  report('Board silent, to the safe state', times.silenced);
  report('Cable plugged in, to a decision', times.replugged);

  for (const [what, end] of [
    ['redeploy', () => nodeRed.deploy(flow)],
    ['shutdown', () => nodeRed.stop()],
  ]) {
    await driving();
    await Promise.all([broker.next(({ reason }) => reason === 'closing'), end()]);
    console.log(`The safe state reached the broker on ${what}.`);
  }
  assert.doesNotMatch(nodeRed.log(), /cannot lock/i);
}

const cleanups = [];
measure({ after: (cleanup) => cleanups.unshift(cleanup) }).finally(async () => {
  for (const cleanup of cleanups) await cleanup();
});
