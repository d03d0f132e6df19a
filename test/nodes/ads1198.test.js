const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { startFlow, until } = require('../support/flows');
const { rowsOf, assertClose } = require('../support/signals');
const { needsSocat, startCable } = require('../devices/cable');
const { framesOf, rowsOfCodes, without, knownFrame } = require('../devices/frames');

const MICROVOLTS_PER_CODE = 2.4e6 / (6 * 32767);
const COMMANDS = { startCommand: 'go\\n', stopCommand: '\\x1Bhalt' };

async function startBoard(t, cable, options) {
  const node = { id: 'board', type: 'emg-ads1198', port: cable.port, silenceMs: 600_000, wires: [['out']] };
  const flow = await startFlow(t, [{ ...node, ...COMMANDS, ...options }]);
  const ofKind = (kind) => flow.payloads('out').filter((payload) => payload.kind === kind);
  const codes = () => ofKind('block').flatMap(rowsOf).map(toCodes);
  return { ...flow, ofKind, codes, opened: () => until(() => cable.heard().endsWith('go\n')) };
}

const toCodes = (row) => row.map((value) => Math.round(value / MICROVOLTS_PER_CODE));

test('known frames arrive in microvolts with their flags, from a start mid-frame', needsSocat, async (t) => {
  const cable = await startCable(t);
  const scale = { gain: 12, referenceVolts: 4, externalGain: 10 };
  const board = await startBoard(t, cable, { protocol: 'daisy', channels: 16, ...scale });
  await board.opened();
  await cable.write(Buffer.concat(Array(21).fill(knownFrame.bytes)).subarray(11));
  const [block] = await until(() => board.codes().length === 20 && board.ofKind('block'));
  assertClose(
    rowsOf(block)[0],
    knownFrame.codes.map((code) => (code * 4e6) / (12 * 32767 * 10)),
    1e-6,
  );
  assert.deepEqual(
    [block.unit, block.sampleRate, block.leadOff, block.clipped],
    ['uV', 2000, knownFrame.leadOff, [3, 4]],
  );
});

test('bytes written one at a time, with a channel at 0xC000 and a byte lost, show one gap', needsSocat, async (t) => {
  const cable = await startCable(t);
  const board = await startBoard(t, cable);
  await board.opened();
  const rows = rowsOfCodes(41, 8).map((row) => row.with(2, -0x4000));
  for (const byte of without(Buffer.concat(framesOf('raw', rows)), 20 * 19 + 12).subarray(7)) {
    await cable.write(Buffer.from([byte]));
  }
  await until(() => String(board.codes().at(-1)) === String(rows.at(-1)));
  for (const block of board.ofKind('block')) {
    assert.deepEqual(
      rowsOf(block).map(toCodes),
      rows.slice(1).slice(block.firstSample, block.firstSample + block.samples),
    );
  }
  const { gaps, lostSamples } = board.received.out.at(-1);
  assert.deepEqual([gaps, lostSamples + board.codes().length], [1, 40]);
  assert.ok(lostSamples <= 10);
});

test('an unplug is reported, and a replug resumes with a new stream', needsSocat, async (t) => {
  const cable = await startCable(t);
  const board = await startBoard(t, cable);
  const rows = rowsOfCodes(40, 8);
  const bytes = Buffer.concat(framesOf('raw', rows));
  await board.opened();
  await cable.write(bytes.subarray(0, 20 * 19 + 7));
  await until(() => board.codes().length === 20);
  await cable.unplug();
  await until(() => board.errors().length > 0);
  assert.match(board.errors()[0], /connection to .* is lost/);
  assert.equal(board.ofKind('notice')[0].event, 'interrupted');

  await cable.plug();
  await board.opened();
  await cable.write(bytes.subarray(20 * 19));
  await until(() => board.codes().length === 40);
  assert.deepEqual(board.codes(), rows);
  assert.equal(new Set(board.ofKind('block').map(({ stream }) => stream)).size, 2);
});

test('commands and a redeploy start the board, stop it and free the port', needsSocat, async (t) => {
  const cable = await startCable(t);
  const first = await startBoard(t, cable, { autoStart: false });
  for (const payload of [null, 'go', [[1]], 'stop', 'start', 'start']) first.send('board', payload);
  await first.opened();
  assert.equal(first.errors().length, 3);
  first.send('board', 'stop');
  first.send('board', 'start');
  await until(() => cable.heard().includes('\x1bhaltgo\n'));
  await first.stop();
  await until(() => cable.heard().endsWith('halt'));

  const second = await startBoard(t, cable);
  await second.opened();
  assert.deepEqual(second.errors(), []);
});

test('a node without a port waits quietly, and says so when started', async (t) => {
  const flow = await startFlow(t, [{ id: 'board', type: 'emg-ads1198', port: '', wires: [[]] }]);
  flow.send('board', 'start');
  await until(() => flow.errors().length === 1);
  assert.match(flow.errors()[0], /No port is chosen/);
});

test('without serialport the node still loads, and the cause is named', () => {
  const script = `
    const Module = require('node:module');
    const load = Module._load;
    Module._load = (name, ...rest) => {
      if (name === 'serialport') throw new Error('No native build was found');
      return load(name, ...rest);
    };
    require('./dist/nodes/ads1198/node');
    require('./dist/src/devices/links/ports').listPorts().catch((error) => console.log(error.message));`;
  const output = execFileSync(process.execPath, ['-e', script], { cwd: path.join(__dirname, '../..') });
  assert.match(String(output), /serialport package did not load \(No native build was found\)/);
});
