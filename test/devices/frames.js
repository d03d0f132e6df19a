// Builds boards' bytes as strings of bits, apart from the product's encoders, and decodes bytes with the product.
const { Random } = require('../../dist/src/base/random');
const { daisyCodec, rawCodec } = require('../../dist/src/devices/protocols/ads1198');
const { cytonCodec } = require('../../dist/src/devices/protocols/cyton');
const { textCodec } = require('../../dist/src/devices/protocols/text');

const codecs = { raw: rawCodec, daisy: daisyCodec, text: textCodec, cyton: cytonCodec };

const bits = (value, count) => ((value + 2 ** count) % 2 ** count).toString(2).padStart(count, '0');
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function chipFrames(row, spare, statusOf) {
  const chips = [];
  for (let first = 0; first < row.length; first += 8) {
    const codes = row.slice(first, first + 8).map((code) => bits(code, 16));
    chips.push(bits(statusOf(first / 8), 24) + codes.join(''));
  }
  const bytes = chips.join(spare).match(/.{1,8}/g);
  return Buffer.from(bytes.map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

function cytonPacket(codes, counter) {
  const data = codes.map((code) => ((code + 2 ** 24) % 2 ** 24).toString(16).padStart(6, '0')).join('');
  return Buffer.concat([Buffer.from([0xa0, counter % 256]), hex(`${data} 00 01 02 03 04 05 C0`)]);
}

/** One Buffer a sample. */
function framesOf(protocol, rows, statusOf = () => 0xc00000) {
  return rows.map((row, index) => {
    if (protocol === 'text') return Buffer.from(`${row.join(',')}\r\n`);
    if (protocol !== 'cyton') return chipFrames(row, protocol === 'daisy' ? '0' : '', (chip) => statusOf(chip, index));
    if (row.length === 8) return cytonPacket(row, index);
    return Buffer.concat([cytonPacket(row.slice(0, 8), 2 * index + 1), cytonPacket(row.slice(8), 2 * index + 2)]);
  });
}

/** `codeOf` gets a random source and the channel. The default fills the int16 range. */
function rowsOfCodes(samples, channels, seed = 1, codeOf = (random) => random.below(65536) - 32768) {
  const random = new Random(seed);
  return Array.from({ length: samples }, () => Array.from({ length: channels }, (_, c) => codeOf(random, c) | 0));
}

/** `places` holds each row's index as the decoder counts it, gaps included. */
function decode(protocol, wiring, chunks, { settle = true } = {}) {
  const result = { rows: [], places: [], leadOff: [], gaps: [], warnings: [] };
  let place = 0;
  const decoder = codecs[protocol].decoder(wiring, {
    sample(codes, leadOff = []) {
      result.rows.push([...codes]);
      result.leadOff.push([...leadOff]);
      result.places.push(place++);
    },
    gap(samples) {
      result.gaps.push(samples);
      place += samples;
    },
    warn: (text) => result.warnings.push(text),
  });
  for (const chunk of chunks) decoder.push(chunk);
  if (settle) decoder.settle?.(false);
  return result;
}

function chunksOf(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

const without = (bytes, at, count = 1) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + count)]);

/** Two chips in a daisy chain. The first 19 bytes are also one chip's raw frame. */
const knownFrame = {
  bytes: hex(
    'C8 14 25 0000 0001 FFFF 7FFF 8000 0100 FF00 1234 60 00 00 00 00 80 01 00 01 80 02 7F FF FF FF 7F FE FF FE 00',
  ),
  codes: [0, 1, -1, 32767, -32768, 256, -256, 4660, 1, 2, 3, 4, -1, -2, -3, -4],
  leadOff: [0, 1, 6, 7],
};

module.exports = { codecs, hex, framesOf, rowsOfCodes, decode, chunksOf, without, knownFrame };
