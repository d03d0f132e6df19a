const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { framesOf, rowsOfCodes, decode, chunksOf, without } = require('./frames');

const RESTING = -0x4000;
const emg = (random, channel) => ((channel * 7919) % 4001) - 2000 + 30 * random.normal();
const restingAt = (resting, noise, others) => (random, channel) =>
  channel % 8 === resting ? RESTING + random.below(noise) : others(random, channel);
const white = (random) => random.below(65536) - 32768;
const aroundZero = (random) => 50 * random.normal();

/** Asserts that only sent rows came, in order, up to the last. Returns how many did not come. */
function lostOf(rows, decoded, what) {
  const sent = new Map(rows.map((row, index) => [String(row), index]));
  const indices = decoded.rows.map((row) => sent.get(String(row)));
  assert.ok(!indices.includes(undefined), `${what}: a misaligned sample`);
  assert.deepEqual(
    indices,
    [...new Set(indices)].sort((a, b) => a - b),
    what,
  );
  assert.equal(indices.at(-1), rows.length - 1, what);
  return rows.length - indices.length;
}

for (const [protocol, channels] of [
  ['raw', 8],
  ['raw', 32],
  ['raw', 128],
  ['daisy', 16],
  ['daisy', 128],
  ['cyton', 8],
]) {
  test(`${protocol} with ${channels} channels loses at most 2 frames to a lost or extra byte anywhere`, () => {
    const rows = rowsOfCodes(26, channels);
    const bytes = Buffer.concat(framesOf(protocol, rows));
    const frameBytes = bytes.length / rows.length;
    for (let at = 12 * frameBytes; at < 13 * frameBytes; at++) {
      const extra = Buffer.concat([bytes.subarray(0, at), Buffer.from([0xc0]), bytes.subarray(at)]);
      for (const damaged of [without(bytes, at), extra]) {
        const decoded = decode(protocol, { channels }, chunksOf(damaged, 1000));
        assert.ok(lostOf(rows, decoded, `byte ${at}`) <= 2);
        if (damaged !== extra) assert.equal(decoded.places.at(-1), rows.length - 1, 'the gap has its true length');
        assert.deepEqual([decoded.gaps.length, decoded.warnings], [1, []]);
      }
    }
  });
}

test('a frame waits for those after it, or for silence', () => {
  const rows = rowsOfCodes(20, 8);
  const frames = framesOf('raw', rows);
  assert.deepEqual(decode('raw', { channels: 8 }, frames, { settle: false }).rows, rows.slice(0, -2));
  assert.deepEqual(decode('raw', { channels: 8 }, [...frames, frames[0].subarray(0, 7)]).rows, rows);
  assert.deepEqual(decode('raw', { channels: 8 }, frames.with(19, without(frames[19], 9))).rows, rows.slice(0, -1));
});

test('a start at any byte gives every whole frame', () => {
  for (const [protocol, channels] of [
    ['raw', 8],
    ['daisy', 24],
    ['cyton', 8],
  ]) {
    const rows = rowsOfCodes(15, channels);
    const frames = framesOf(protocol, rows);
    for (let skip = 1; skip < frames[0].length; skip++) {
      assert.deepEqual(decode(protocol, { channels }, [Buffer.concat(frames).subarray(skip)]).rows, rows.slice(1));
    }
  }
});

test('a channel resting at 0xC000 is not taken for the status word, from any start', () => {
  for (const [noise, others] of [1, 5].flatMap((noise) => [emg, aroundZero].map((others) => [noise, others]))) {
    for (let resting = 0; resting < 8; resting++) {
      const rows = rowsOfCodes(15, 8, resting, restingAt(resting, noise, others));
      const bytes = Buffer.concat(framesOf('raw', rows));
      for (let skip = 0; skip < 19; skip++) {
        const decoded = decode('raw', { channels: 8 }, [bytes.subarray(skip)]);
        assert.deepEqual(decoded.rows, rows.slice(skip > 0 ? 1 : 0), `channel ${resting}, from byte ${skip}`);
      }
    }
  }
});

function assertRecovers(channels, counts, signals) {
  const frameBytes = (19 * channels) / 8;
  const place = fc.integer({ min: 12 * frameBytes, max: 13 * frameBytes });
  const recovers = (resting, at, count, others, seed) => {
    const rows = rowsOfCodes(40, channels, seed, restingAt(resting, 1, others));
    const bytes = without(Buffer.concat(framesOf('raw', rows)), at, count);
    assert.ok(lostOf(rows, decode('raw', { channels }, chunksOf(bytes, 50)), 'loss') <= 10);
  };
  // There is no channel 8, so then none rests.
  fc.assert(fc.property(fc.nat(8), place, counts, fc.constantFrom(...signals), fc.nat(), recovers), {
    seed: 1,
    numRuns: 700,
  });
}

test('with a channel at 0xC000, a lost byte costs at most 10 frames and misaligns none', () => {
  for (const channels of [8, 16]) assertRecovers(channels, fc.constant(1), [emg, aroundZero, white]);
});

test('so does a longer loss, even one that puts that channel where the status word was due', () => {
  assertRecovers(8, fc.integer({ min: 2, max: 18 }), [emg, white]);
});

test('a status that changes loses no sample', () => {
  const rows = rowsOfCodes(60, 16, 1, emg);
  for (const statusOf of [(_, i) => (i % 20 > 9 ? 0xc0c000 : 0xc00000), (chip, i) => 0xc00000 + ((i + chip) % 16)]) {
    const decoded = decode('raw', { channels: 16 }, framesOf('raw', rows, statusOf));
    assert.deepEqual([decoded.rows, decoded.gaps], [rows, []]);
  }
});

test('the first chip is found from where reads end, or from its pin, and otherwise there is a warning', () => {
  const rows = rowsOfCodes(300, 32);
  const frames = framesOf('raw', rows, (chip) => (chip === 0 ? 0xc00002 : 0xc00000));
  const byFrame = decode('raw', { channels: 32 }, frames.with(0, frames[0].subarray(25)), { settle: false });
  assert.deepEqual([byFrame.rows, byFrame.warnings], [rows.slice(1, -2), []]);
  for (const skip of [19, 25]) {
    const byPin = decode('raw', { channels: 32, firstChipPin: 2 }, chunksOf(Buffer.concat(frames).subarray(skip), 61));
    assert.deepEqual([byPin.rows, byPin.warnings], [rows.slice(1), []]);
  }
  const blind = decode('raw', { channels: 32 }, chunksOf(Buffer.concat(frames).subarray(25), 61));
  assert.match(blind.warnings[0], /which chip is the first/);
});

test('after a long loss the offsets of the electrodes put the chips back in order', () => {
  const rows = rowsOfCodes(40, 32, 1, emg);
  const bytes = Buffer.concat(framesOf('raw', rows));
  for (let count = 1; count < 200; count++) {
    if (count % 19 === 0) continue;
    const decoded = decode('raw', { channels: 32 }, chunksOf(without(bytes, 1000, count), 61));
    assert.ok(lostOf(rows, decoded, `${count} bytes`) <= 10);
    assert.deepEqual(decoded.warnings, []);
  }
});
