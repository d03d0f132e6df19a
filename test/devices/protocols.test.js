const assert = require('node:assert/strict');
const { test } = require('node:test');
const { guessProtocol } = require('../../dist/src/devices/protocols/guess');
const { codecs, framesOf, rowsOfCodes, decode, chunksOf, knownFrame } = require('./frames');

const BOARDS = [
  ['raw', 8],
  ['raw', 24],
  ['raw', 128],
  ['daisy', 8],
  ['daisy', 16],
  ['daisy', 72],
  ['daisy', 128],
  ['text', 4],
  ['text', 128],
  ['cyton', 8],
  ['cyton', 16],
];

test('known frames give their codes and lead-off channels, even alone', () => {
  const one = decode('raw', { channels: 8 }, [knownFrame.bytes.subarray(0, 19)]);
  assert.deepEqual([one.rows, one.leadOff], [[knownFrame.codes.slice(0, 8)], [knownFrame.leadOff]]);
  const two = decode('daisy', { channels: 16 }, [knownFrame.bytes]);
  assert.deepEqual([two.rows, two.leadOff], [[knownFrame.codes], [knownFrame.leadOff]]);
});

for (const [protocol, channels] of BOARDS) {
  test(`${protocol} with ${channels} channels gives every sample, however the bytes are split`, () => {
    const rows = rowsOfCodes(12, channels);
    const bytes = Buffer.concat(framesOf(protocol, rows));
    const cuts = Array.from({ length: bytes.length }, (_, cut) => cut).filter((cut) => channels < 64 || cut % 37 === 0);
    const splits = cuts.map((cut) => [bytes.subarray(0, cut), bytes.subarray(cut)]);
    for (const chunks of [chunksOf(bytes, 1), ...splits]) {
      const decoded = decode(protocol, { channels }, chunks);
      assert.deepEqual([decoded.rows, decoded.gaps, decoded.warnings], [rows, [], []]);
    }
  });

  test(`${protocol} with ${channels} channels reads what it writes`, () => {
    const rows = rowsOfCodes(300, channels);
    const frames = rows.map((row, index) => codecs[protocol].encode(row, { channels }, index, [channels - 1]));
    const decoded = decode(protocol, { channels }, frames);
    assert.deepEqual([decoded.rows, decoded.gaps], [rows, []]);
    assert.deepEqual(decoded.leadOff[0], ['raw', 'daisy'].includes(protocol) ? [channels - 1] : []);
  });
}

test('text skips banners, echoes and dumps, takes every separator, and counts damaged lines', () => {
  const lines = ['ADS119X ready', '1,0', '0x01, 0x02, 0x03, 0x04', '1,2,3,4', '5\t6\t7\t8', '1,0', ' -1 -2  -3 +4 '];
  lines.push('1;2;3;4;', '1,2,34', '1,,3,4,5', 'Reg 1 2 3 4', '9'.repeat(9000), '9, 9, 9, 9');
  const { rows, places } = decode('text', { channels: 4 }, chunksOf(Buffer.from(`${lines.join('\r\n')}\n1,2,3,4`), 7));
  assert.deepEqual(rows.map(String), ['1,2,3,4', '5,6,7,8', '-1,-2,-3,4', '1,2,3,4', '9,9,9,9']);
  assert.deepEqual(places, [0, 1, 2, 3, 6]);
});

test('a Cyton is read after its banner, at 24 bits, and its counter sizes a gap', () => {
  const rows = rowsOfCodes(300, 8, 1, (random) => random.below(2 ** 24) - 2 ** 23);
  const frames = framesOf('cyton', rows).toSpliced(250, 10);
  const decoded = decode('cyton', { channels: 8 }, [
    Buffer.from('OpenBCI V3 8-16 channel\nFirmware: v3\n$$$'),
    ...frames,
  ]);
  assert.deepEqual([decoded.rows, decoded.gaps], [rows.toSpliced(250, 10), [10]]);
});

test('a Daisy board never has halves of different samples joined', () => {
  const rows = rowsOfCodes(30, 16);
  const packets = chunksOf(Buffer.concat(framesOf('cyton', rows)), 33);
  const decoded = decode('cyton', { channels: 16 }, packets.toSpliced(21, 2).slice(1));
  assert.deepEqual([decoded.rows, decoded.gaps], [rows.toSpliced(10, 2).slice(1), [2]]);
});

test('bytes of another protocol give no sample, and are recognised', () => {
  const boards = { raw: ['raw', 8], cyton: ['cyton', 8] };
  Object.assign(boards, { 'daisy with 32 channels': ['daisy', 32], 'text with 6 channels': ['text', 6] });
  for (const [words, [protocol, channels]] of Object.entries(boards)) {
    const bytes = Buffer.concat(framesOf(protocol, rowsOfCodes(200, channels))).subarray(5);
    assert.equal(guessProtocol(bytes), words);
    for (const other of ['raw', 'text', 'cyton'].filter((name) => name !== protocol)) {
      assert.deepEqual(decode(other, { channels: 8 }, [bytes]).rows, [], `${protocol} as ${other}`);
    }
  }
  const noise = Buffer.from(rowsOfCodes(1, 100_000)[0]);
  assert.equal(guessProtocol(noise.subarray(0, 8192)), undefined);
  assert.deepEqual(decode('raw', { channels: 8 }, chunksOf(noise, 1000)).rows, []);
});
