// The node's side of the bridge. test/firmware/bridge.test.js runs it against the sketch itself.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { bufferOf } = require('../../dist/src');
const { textFrame } = require('../../dist/src/devices/framing/bridge-frames');
const { bridgeDecoder, encodeBridgeSample } = require('../../dist/src/devices/protocols/bridge');
const { guessProtocol } = require('../../dist/src/devices/protocols/guess');
const { until } = require('../support/until');
const { needsSocat, startCable } = require('./cable');
const { assertAtEverySplit, decodeWith, meetingPlace, settingsWith, startDevice, startEmulator } = require('./devices');
const { chunksOf, hex, rowsOfCodes, without } = require('./frames');

const NARROW = { chip: 'ads1198', channels: 8, port: 'COM3' };
const WIDE = { ...NARROW, chip: 'ads1298' };
const decoderOf = (shape) => (sink) => bridgeDecoder(shape, sink);

test("frames with zlib's CRC decode at every split, and the counter shows the gap", () => {
  assertAtEverySplit(decoderOf(NARROW), hex('A553 0000 81 0000 0001 FFFF 7FFF 8000 0100 FF00 1234 7B817A8E'), {
    rows: [[0, 1, -1, 32767, -32768, 256, -256, 4660]],
  });
  assertAtEverySplit(
    decoderOf(WIDE),
    hex('A553 0201 00 000001 FFFFFF 7FFFFF 800000 000000 000100 010000 123456 90FAC637'),
    {
      rows: [[1, -1, 8388607, -8388608, 0, 256, 65536, 0x123456]],
      gaps: [258],
    },
  );
});

test('the counter wraps without a gap', () => {
  const frames = [65534, 65535, 65536, 65538].map((index) => encodeBridgeSample(NARROW, Array(8).fill(1), index));
  assert.deepEqual(decodeWith(decoderOf(NARROW), frames).gaps, [65534, 1]);
});

test('any flipped bit or dropped byte costs its own frame, and no other', () => {
  const rows = rowsOfCodes(4, 8);
  const bytes = Buffer.concat(rows.map((row, index) => encodeBridgeSample(WIDE, row, index)));
  const expected = { rows: rows.toSpliced(1, 1), gaps: [1] };
  for (let at = bytes.length / 4; at < bytes.length / 2; at++) {
    assert.deepEqual(decodeWith(decoderOf(WIDE), [without(bytes, at)]), expected);
    for (let bit = 0; bit < 8; bit++) {
      assert.deepEqual(decodeWith(decoderOf(WIDE), [Buffer.from(bytes.with(at, bytes[at] ^ (1 << bit)))]), expected);
    }
  }
});

test('after any damage, each sample that passes is the one that was sent at its place', () => {
  const shape = { ...NARROW, channels: 24 };
  // Half of the codes look like the start of a frame.
  const rows = rowsOfCodes(40, 24, 1, (random) => (random.below(2) ? 0xa553 - 65536 : random.below(1000)));
  const sent = rows.flatMap((row, index) => [...encodeBridgeSample(shape, row, index)]);
  const edit = fc.tuple(fc.nat(sent.length), fc.nat(120), fc.array(fc.nat(255), { maxLength: 8 }));
  const property = fc.property(fc.array(edit, { maxLength: 6 }), fc.integer({ min: 1, max: 300 }), (edits, size) => {
    const bytes = edits.reduce((rest, [at, count, stray]) => rest.toSpliced(at, count, ...stray), sent);
    let place = 0;
    let passed = 0;
    const decoder = bridgeDecoder(shape, {
      gap: (samples) => (place += samples),
      sample(codes) {
        assert.deepEqual([...codes], rows[place++]);
        passed++;
      },
    });
    for (const chunk of chunksOf(Buffer.from(bytes), size)) decoder.push(chunk);
    assert.ok(passed >= rows.length - 4 * edits.length);
  });
  fc.assert(property, { seed: 18, numRuns: 300 });
});

test('options that the chip lacks are refused before the port is opened', () => {
  const settings = (options) => () => settingsWith({ protocol: 'bridge', port: 'COM3', ...options });
  assert.throws(settings({ rateHz: 2048 }), /no sample rate of 2048. Choose one of 125, 250/);
  assert.throws(settings({ chip: 'ads1298', rateHz: 250 }), /ADS1298 has no sample rate of 250/);
  assert.throws(settings({ gain: 24 }), /no gain of 24/);
  assert.throws(settings({ channels: 12 }), /8 channels a chip/);
  assert.equal(guessProtocol(textFrame('myograph-bridge 1')), 'bridge');
});

for (const [what, answers, cause] of [
  ['other settings', ['myograph-bridge 1', 'started 1198 1 2000 4 0'], /did not take its settings.*2000 4 0/],
  ['another version', ['myograph-bridge 2'], /Upload the sketch that came with this Myograph/],
  ['another chip', ['myograph-bridge 1', 'fault id 1 146'], /finds an ADS1298 as chip 1, not an ADS1198/],
  ['a strange ID', ['myograph-bridge 1', 'fault id 1 91'], /ID 0x5B from chip 1, but an ADS1198 has 0xB6/],
]) {
  test(`a bridge that reports ${what} gives no samples`, needsSocat, async (t) => {
    const cable = await startCable(t);
    const device = startDevice(t, { protocol: 'bridge', port: cable.port });
    await until(() => cable.heard().includes('stop'));
    // As from a bridge that was left running.
    const stale = encodeBridgeSample(NARROW, Array(8).fill(1), 0);
    await cable.write(Buffer.concat([stale.subarray(5), stale, ...answers.map(textFrame), stale]));
    assert.match(await until(() => device.errors[0]), cause);
    assert.deepEqual(device.blocks, []);
  });
}

test("the emulator takes the node's gain, as the sketch does", needsSocat, async (t) => {
  const place = await meetingPlace(t, 'bridge');
  const block = { data: bufferOf(new Float32Array(1600).fill(1000)), channels: 16, samples: 100, sampleRate: 2000 };
  startEmulator(t, { ...place.device, chip: 'ads1299', channels: 16 }, [block]);
  const device = startDevice(t, { ...place.host, chip: 'ads1299', gain: 24 });
  const row = await until(() => device.rows()[0]);
  assert.equal(row.length, 8);
  assert.ok(Math.abs(row[7] - 1000) < 0.02);
});
