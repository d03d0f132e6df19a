// `raw` and `daisy` from the 24-bit chips.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { chips } = require('../../dist/src/devices/protocols/ads-chips');
const { chipCodec } = require('../../dist/src/devices/protocols/ads1198');
const { guessProtocol } = require('../../dist/src/devices/protocols/guess');
const { assertAtEverySplit, decodeWith, settingsWith } = require('./devices');
const { hex, rowsOfCodes, without } = require('./frames');

const FRAME = hex('C00000 000001 FFFFFF 7FFFFF 800000 000000 000100 010000 123456');
const CODES = [1, -1, 8388607, -8388608, 0, 256, 65536, 0x123456];
const decoderOf = (protocol, wiring) => (sink) => chipCodec(protocol, chips.ads1298).decoder(wiring, sink);

test('27-byte frames decode at every split, in cascade and in a daisy chain', () => {
  const tenOf = (item) => Array(10).fill(item);
  assertAtEverySplit(decoderOf('raw', { channels: 8 }), Buffer.concat(tenOf(FRAME)), { rows: tenOf(CODES) });
  // The second chip comes one bit late.
  const late = hex((BigInt(`0x${FRAME.toString('hex')}`) << 7n).toString(16));
  const chained = Buffer.concat(tenOf([FRAME, late]).flat());
  assertAtEverySplit(decoderOf('daisy', { channels: 16 }), chained, { rows: tenOf([...CODES, ...CODES]) });
  assert.match(guessProtocol(Buffer.concat(tenOf(FRAME))), /raw from an ADS1298 or ADS1299/);
});

test("each chip's codes get its scale", () => {
  const microvolts = (options, code) => {
    const settings = settingsWith({ port: 'COM3', ...options });
    return Number((code * settings.device.format(settings).unitsPerCode).toPrecision(5));
  };
  assert.equal(microvolts({}, 1), 12.207);
  assert.equal(microvolts({ chip: 'ads1298' }, 1), 0.047684);
  assert.equal(microvolts({ chip: 'ads1298' }, 0x7fffff), 400_000);
  assert.equal(microvolts({ chip: 'ads1299', gain: 24 }, 0x7fffff), 187_500);
});

test('a lost byte leaves a gap, and no wrong sample', () => {
  const wiring = { channels: 16, firstChipPin: 1 };
  const rows = rowsOfCodes(40, 16, 1, (random, channel) => 100_000 * (channel - 8) + random.below(5000));
  const bytes = Buffer.concat(rows.map((row) => chipCodec('raw', chips.ads1298).encode(row, wiring)));
  const sent = new Set(rows.map(String));
  for (let at = 15 * 54; at < 16 * 54; at++) {
    const decoded = decodeWith(decoderOf('raw', wiring), [without(bytes, at)]);
    assert.ok(decoded.rows.length >= 30 && decoded.gaps.length === 1);
    assert.ok(decoded.rows.every((row) => sent.has(String(row))));
  }
});
