// The sketch itself, built by gcc-avr and run in avr8js against the chip model, with the product at the other end.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { findFrame } = require('../../dist/src/devices/framing/bridge-frames');
const { blocksIn } = require('../../dist/src/recordings/read');
const { needsSocat, startCable } = require('../devices/cable');
const { startDevice } = require('../devices/devices');
const { myographJson } = require('../support/cli');
const { rowsOf } = require('../support/signals');
const { until } = require('../support/until');
const { Board } = require('./board');
const { buildSketch, needsAvrGcc } = require('./build');
const { ChipModel, codeAt } = require('./chip-model');

const needs = { skip: needsAvrGcc.skip || needsSocat.skip };
/** At a gain of 1. */
const MICROVOLTS_PER_CODE = { ads1198: 2.4e6 / 32767, ads1298: 2.4e6 / 8388607, ads1299: 4.5e6 / 8388607 };

async function plugIn(t, wiring, damage) {
  const cable = await startCable(t, { listen: false });
  const board = new Board(wiring);
  await board.plugInto(t, cable.boardPort, damage);
  return { cable, board };
}

/** Each sample must be the conversion that its index says. Returns how many there are. */
function assertExact(blocks, chip, gain) {
  let count = 0;
  for (const block of blocks) {
    for (const [sample, row] of rowsOf(block).entries()) {
      const codes = Array.from(row, (value) => Math.round((value * gain) / MICROVOLTS_PER_CODE[chip]) + 0);
      const expected = range(block.channels).map((channel) => codeAt(chip, block.firstSample + sample, channel));
      assert.deepEqual(codes, expected);
      count++;
    }
  }
  return count;
}

function textsIn(bytes) {
  const { end, text } = findFrame(bytes, 0);
  return text === undefined ? [] : [text, ...textsIn(bytes.subarray(end))];
}

for (const [name, chip, chips, rate, gain, samples] of [
  ['uno', 'ads1198', 1, 2000, 6, 1000],
  ['uno', 'ads1298', 1, 2000, 12, 1000],
  ['uno', 'ads1299', 2, 1000, 24, 300],
  ['mega', 'ads1198', 16, 125, 1, 30],
]) {
  test(`record gets every sample of ${chips} ${chip} at ${rate} Hz exactly, from the ${name}`, needs, async (t) => {
    const { cable, board } = await plugIn(t, { board: name, chip, chips });
    board.chips.at(-1).electrodesOff = [0x81, 0x12];
    const out = path.join(cable.folder, 'take.csv');
    const flags = { protocol: 'bridge', port: cable.port, chip, channels: 8 * chips, rate, gain, samples, out };
    const words = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
    const result = await myographJson(['record', ...words, '--lead-off']);

    const blocks = [];
    for await (const block of blocksIn([out], { options: {}, notify: assert.fail })) blocks.push(block);
    assert.equal(result.gaps, 0);
    assert.equal(assertExact(blocks, chip, gain), samples);
    assert.deepEqual(
      result.leadOff,
      [0, 1, 4, 7].map((channel) => 8 * (chips - 1) + channel),
    );
    for (const model of board.chips) assert.deepEqual([model.rateHz, model.gains], [rate, Array(8).fill(gain)]);
    await until(() => !board.run, 'the chips to stop');
    assert.deepEqual([...board.complaints], []);
    assert.ok(board.leastFreeBytes() > 64, `the stack left ${board.leastFreeBytes()} bytes`);
  });
}

test('with bits flipped and bytes dropped or added, no wrong sample passes', needs, async (t) => {
  const random = new Random(18);
  let offset = 0;
  const damage = (bytes) =>
    Buffer.from(
      [...bytes].flatMap((byte) => {
        // The first 200 hold the greetings and the report.
        if (offset++ < 200 || random.below(100) > 0) return [byte];
        return [[byte ^ (1 << random.below(8))], [], [byte, random.below(256)]][random.below(3)];
      }),
    );
  const { cable } = await plugIn(t, {}, damage);
  const device = startDevice(t, { protocol: 'bridge', port: cable.port });
  await until(() => device.blocks.at(-1)?.firstSample > 1500);
  const passed = assertExact(device.blocks, 'ads1198', 6) / device.blocks.at(-1).firstSample;
  // One byte in 100 is hit, so 78 % of the 25-byte frames are whole.
  assert.ok(passed > 0.7 && passed < 0.85, `${passed} passed`);
  assert.deepEqual(device.errors, []);
});

test('a board that cannot keep up leaves gaps, and never mixes two conversions', needs, async (t) => {
  const { cable } = await plugIn(t, { chips: 2 });
  const device = startDevice(t, { protocol: 'bridge', port: cable.port, channels: 16 });
  await until(() => device.blocks.at(-1)?.firstSample > 300);
  assert.ok(assertExact(device.blocks, 'ads1198', 6) < 0.9 * device.blocks.at(-1).firstSample);
});

test('each fault of the board is named, gives no wrong sample, and ends without a restart', needs, async (t) => {
  const { cable, board } = await plugIn(t, { chips: 2 });
  const [, second] = board.chips;
  const device = startDevice(t, { protocol: 'bridge', port: cable.port, channels: 16, rateHz: 500 });
  const survives = async (cause, fault, mend = () => undefined) => {
    const streams = () => new Set(device.blocks.map(({ stream }) => stream)).size;
    const known = device.errors.length;
    fault();
    await until(() => device.errors.length > known, cause);
    assert.match(device.errors[known], cause);
    const before = streams();
    mend();
    await until(() => streams() > before, `samples after ${cause}`);
  };
  const set = (part, change) => () => Object.assign(part, change);

  await survives(
    /no answer from chip 2.*set 8 channels/,
    set(second, { absent: true }),
    set(second, { absent: false }),
  );
  await survives(/no longer gets samples from chip 2/, set(second, { absent: true }), set(second, { absent: false }));
  await survives(/Check the DRDY and START wires/, set(board, { drdyWired: false }), set(board, { drdyWired: true }));
  await survives(/has restarted/, () => board.restart());
  assertExact(device.blocks, 'ads1198', 6);
});

test('the sketch refuses wrong chips and commands, and stops when the chips fail it', needsAvrGcc, () => {
  const board = new Board({ chip: 'ads1299', chips: 2 });
  const answer = (line, durationMs = 10) => {
    board.write(`${line}\r\n`);
    return textsIn(board.advance(durationMs));
  };
  assert.deepEqual(textsIn(board.advance(400)), ['myograph-bridge 1']);
  assert.deepEqual(answer(`AT+GCAP\r${'x'.repeat(100)}`), []);
  assert.deepEqual(answer('start 1198 1 2000 6 0'), ['fault id 1 62']);
  assert.deepEqual(answer('start 1299 13 250 6 0'), ['fault pins 1 12']);
  for (const words of ['1299 1 2000 3 0', '1299 1 2001 6 0', '1299 0 2000 6 0', '1 1 2000 6 0', '1299 1 2000 6 0 x']) {
    assert.deepEqual(answer(`start ${words}`), ['fault command 1 0']);
  }
  assert.deepEqual(answer('start 1299 2 8000 6 0', 350), ['started 1299 2 8000 6 0', 'fault slow 1 0']);
  assert.deepEqual(answer('start 1299 1 250 6 0', 200), ['started 1299 1 250 6 0']);
  board.chips[0].losePower(board.now - 18);
  assert.deepEqual(textsIn(board.advance(10)), ['fault reset 1 0']);
  board.chips[0].stuckRegister = 7;
  assert.deepEqual(answer('start 1299 1 2000 6 0'), ['fault register 1 7']);
  assert.deepEqual([board.run, ...board.complaints], [undefined]);
  assert.ok(buildSketch('uno').program.length < 32_256);
});

test('the chip model complains of what the data sheet forbids', () => {
  const complaintsOf = (bytes, { at = 2 ** 18 + 20, byteClocks = 4, deselectClocks = 8 } = {}) => {
    const complaints = [];
    const chip = new ChipModel('ads1198', 0, (text) => complaints.push(text));
    chip.clockedAt = 0;
    chip.reset(2 ** 18);
    chip.select(true, at);
    for (const [index, byte] of bytes.entries()) {
      chip.transfer(byte, at + index * byteClocks, at + (index + 1) * byteClocks, 0, false);
    }
    chip.select(false, at + bytes.length * byteClocks + deselectClocks);
    return complaints.join();
  };
  const readId = [0x11, 0x20, 0, 0];
  assert.equal(complaintsOf(readId), '');
  assert.match(complaintsOf(readId.slice(1)), /SDATAC must come before/);
  assert.match(complaintsOf(readId, { at: 1000 }), /to power up/);
  assert.match(complaintsOf(readId, { at: 2 ** 18 + 10 }), /18 clocks of a reset/);
  assert.match(complaintsOf(readId, { byteClocks: 2 }), /4 clocks to decode/);
  assert.match(complaintsOf(readId, { deselectClocks: 2 }), /8 clocks after the last bit/);
  assert.match(complaintsOf([0x11, 0x43, 0, 0x80]), /reserved bits/);
  assert.match(complaintsOf([0x11, 0x12, 0, 0x06]), /DIN must stay low/);
});
