// What the amplifier node costs in real Node-RED at the highest loads, beside a bare socket that reads as many bytes.
// The emulator runs in another process, in real time, on loopback. Usage: node bench/amplifiers.js [SECONDS]
const { fork } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { bufferOf } = require('../dist/src');
const { Random } = require('../dist/src/base/random');
const { emulateDevice } = require('../dist/src/devices/emulator');
const { freePorts, settingsWith } = require('../test/devices/devices');
const { startNodeRed } = require('../test/support/node-red');
const { gather, probeNodes, readProbe } = require('../test/support/probe');

const RATE_HZ = 2048;
const WARM_UP_MS = 3000;
const BLOCK_SAMPLES = 256;
const CASES = [
  // 384 EMG channels make the amplifier send its whole frame of 408.
  { name: 'Quattrocento, 408 channels', sampleBytes: 2 * 408, options: { protocol: 'quattrocento', channels: 384 } },
  { name: 'LSL, 128 channels', sampleBytes: 1 + 4 * 128, options: { protocol: 'lsl', stream: 'Bench', channels: 128 } },
];

/** The first channel counts within each block, so that a lost sample shows even where no gap is reported. */
function* noise(channels) {
  const random = new Random(1);
  const values = Float32Array.from({ length: BLOCK_SAMPLES * channels }, (_, index) =>
    index % channels === 0 ? (10 * index) / channels : 100 * random.normal(),
  );
  for (;;) yield { data: bufferOf(values), channels, samples: BLOCK_SAMPLES, sampleRate: RATE_HZ };
}

const CHECK = `
  const { data, channels, samples } = msg.payload;
  if (!data) return;
  const seen = context.get('seen') ?? { samples: 0, wrong: 0 };
  for (let row = 0; row < samples; row++) {
    seen.wrong += Math.round(data.readFloatLE(4 * row * channels) / 10) !== seen.samples++ % ${BLOCK_SAMPLES};
  }
  context.set('seen', seen);
  global.set('taps', { ...global.get('taps'), seen: [{ ...seen, gaps: msg.gaps }] });`;

const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

/** Cores that this process takes to read a case's bytes and do nothing with them. */
async function bareSocket(sampleBytes, seconds) {
  const server = net.createServer((socket) => socket.resume().on('error', () => undefined));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const writer = fork(__filename, ['write', server.address().port, Math.round((sampleBytes * RATE_HZ) / 100)]);
  await once(server, 'connection');
  const before = cpuMs();
  await sleep(1000 * seconds);
  const cores = (cpuMs() - before) / 1000 / seconds;
  writer.kill();
  server.close();
  return cores;
}

async function measure(nodeRed, { name, sampleBytes, options }, seconds) {
  const device = { ...options, rateHz: RATE_HZ, address: `127.0.0.1:${await freePorts()}` };
  const emulator = fork(__filename, ['emulate', JSON.stringify(device)]);
  try {
    await once(emulator, 'message');
    await nodeRed.deploy([
      { id: 'tab', type: 'tab' },
      { id: 'source', z: 'tab', x: 0, y: 0, type: 'emg-ads1198', ...device, wires: [['check']] },
      { id: 'check', z: 'tab', x: 0, y: 0, type: 'function', func: CHECK, outputs: 0, wires: [] },
      ...probeNodes('tab'),
    ]);
    await gather(nodeRed, ({ seen }) => seen);
    await sleep(WARM_UP_MS);
    const before = await readProbe(nodeRed);
    await sleep(1000 * seconds);
    const after = await readProbe(nodeRed);
    await nodeRed.deploy([]);
    const elapsedMs = after.atMs - before.atMs;
    const [{ samples, wrong, gaps }] = after.taps.seen;
    const cores = (after.cpuMs - before.cpuMs) / elapsedMs;
    const rateHz = Math.round((1000 * (samples - before.taps.seen[0].samples)) / elapsedMs);
    emulator.kill();
    const bare = await bareSocket(sampleBytes, Math.min(5, seconds));
    const errors = after.taps.errors?.length ?? 0;
    return {
      name,
      rateHz,
      wrong,
      gaps,
      errors,
      cores: Number(cores.toFixed(3)),
      'x bare socket': Number((cores / bare).toFixed(1)),
    };
  } finally {
    emulator.kill();
  }
}

async function main(seconds) {
  const rows = [];
  for (const each of CASES) {
    const nodeRed = await startNodeRed(null);
    rows.push(await measure(nodeRed, each, seconds).finally(nodeRed.stop));
  }
  console.table(rows);
}

const [role, first, second] = process.argv.slice(2);
if (role === 'emulate') {
  const settings = settingsWith(JSON.parse(first));
  emulateDevice({ settings, blocks: noise(settings.channels), warn: console.error });
  process.send('started');
} else if (role === 'write') {
  const socket = net.connect(Number(first), '127.0.0.1').setNoDelay();
  setInterval(() => socket.write(Buffer.alloc(Number(second))), 10);
} else main(Number(role ?? 30));
