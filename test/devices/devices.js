// Runs the product's two sides of any protocol in this process, and stands in for devices on loopback.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const net = require('node:net');
const { parseOptions } = require('../../dist/src/base/options');
const { Device } = require('../../dist/src/devices/device');
const { deviceSchema, settingsOf } = require('../../dist/src/devices/device-options');
const { emulateDevice } = require('../../dist/src/devices/emulator');
const { protocols } = require('../../dist/src/devices/protocols/by-name');
const { rowsOf } = require('../support/signals');
const { startCable } = require('./cable');
const { chunksOf } = require('./frames');

const settingsWith = (options) => settingsOf(parseOptions(deviceSchema, options));

/** Reads until the test ends. */
function startDevice(t, options) {
  const seen = { formats: [], blocks: [], errors: [], warnings: [] };
  const device = new Device(settingsWith({ silenceMs: 600_000, ...options }), {
    connected: (format) => seen.formats.push(format),
    block: (block) => seen.blocks.push(block),
    warn: (text) => seen.warnings.push(text),
    lost: (error) => seen.errors.push(error.message),
  });
  t.after(() => device.stop());
  device.start();
  return { ...seen, stop: () => device.stop(), rows: () => seen.blocks.flatMap(rowsOf) };
}

/** Returns the function that stops it. */
function startEmulator(t, options, blocks, more = {}) {
  const stopper = new AbortController();
  const settings = settingsWith(options);
  const ended = emulateDevice({ settings, blocks, stop: stopper.signal, warn: () => undefined, ...more });
  const stop = () => {
    stopper.abort();
    return ended.catch(() => undefined);
  };
  t.after(stop);
  ended.catch((error) => error.code === 'DEVICE' || assert.fail(error));
  return stop;
}

/** A TCP server on loopback. `heard` holds the bytes of all callers. */
async function startServer(t, onSocket = () => undefined, port = 0) {
  const sockets = [];
  const chunks = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.on('error', () => undefined).on('data', (bytes) => chunks.push(bytes)));
    onSocket(socket);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  t.after(close);
  const own = server.address().port;
  return { port: own, address: `127.0.0.1:${own}`, sockets, close, heard: () => Buffer.concat(chunks) };
}

/** Below the ports that the system hands to outgoing connections, so that one stays free while a test leaves it closed. */
let nextPort = 20_000 + (process.pid % 100) * 100;

/** The first of four ports in a row that are free, since a Trigno takes two of them. */
async function freePorts() {
  for (;;) {
    const first = nextPort;
    nextPort += 4;
    const closers = [];
    const scope = { after: (close) => closers.push(close) };
    const tries = await Promise.allSettled([0, 1, 2, 3].map((step) => startServer(scope, undefined, first + step)));
    await Promise.all(closers.map((close) => close()));
    if (tries.every(({ status }) => status === 'fulfilled')) return first;
  }
}

/** The options by which the node (`host`) and the emulator (`device`) meet, on a pseudo-terminal or on loopback. */
async function meetingPlace(t, protocol) {
  if (protocols[protocol].needs === 'port') {
    const cable = await startCable(t, { listen: false });
    return { cable, host: { protocol, port: cable.port }, device: { protocol, port: cable.boardPort } };
  }
  const both = { protocol, address: `127.0.0.1:${await freePorts()}`, ...(protocol === 'lsl' && { stream: 'Arm' }) };
  return { host: both, device: both };
}

/** What a decoder makes of some chunks and then a pause. `make` gets the sink. */
function decodeWith(make, chunks, ended = false) {
  const result = { rows: [], gaps: [] };
  const decoder = make({
    sample: (codes) => result.rows.push(Array.from(codes)),
    gap: (samples) => result.gaps.push(samples),
    label: assert.fail,
    warn: assert.fail,
  });
  for (const chunk of chunks) decoder.push(chunk);
  decoder.settle?.(ended);
  return result;
}

/** Cut in two at every place, and into single bytes. */
function assertAtEverySplit(make, bytes, expected, ended) {
  assert.deepEqual(decodeWith(make, chunksOf(bytes, 1), ended), { gaps: [], ...expected });
  for (let cut = 0; cut <= bytes.length; cut++) {
    const decoded = decodeWith(make, [bytes.subarray(0, cut), bytes.subarray(cut)], ended);
    assert.equal(
      JSON.stringify(decoded),
      JSON.stringify({ rows: expected.rows, gaps: expected.gaps ?? [] }),
      `cut at ${cut}`,
    );
  }
}

module.exports = {
  settingsWith,
  startDevice,
  startEmulator,
  startServer,
  freePorts,
  meetingPlace,
  decodeWith,
  assertAtEverySplit,
};
