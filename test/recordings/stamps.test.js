// Times that a computer put on samples as they arrived.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { Random } = require('../../dist/src/base/random');
const { csv, fileMaker, inspect, noise } = require('./reading');

const ROWS = noise(7000, 1);
const bunched = (i, size, spacing) => (i - (i % size) + size) / 1000 + (i % size) * spacing;

async function timingOf(make, time, rows = ROWS) {
  const { sampleRate, gaps } = await inspect(
    make(csv([['timestamp', 'emg'], ...rows.map((row, i) => [(1.74e9 + time(i)).toFixed(6), row])])),
  );
  return [sampleRate, gaps];
}

// The time of sample i at 1000 Hz, and the number of true gaps.
const CLOCKS = {
  'single late stamps': [(i) => i / 1000 + (i % 97 === 50 ? 0.3 : 0), 0],
  'one late stamp far down': [(i) => i / 1000 + (i === 6500 ? 0.004 : 0), 0],
  'bunches of equal stamps': [(i) => bunched(i, 20, 0), 0],
  'small bunches': [(i) => bunched(i, 12, 1e-4), 0],
  'large bunches': [(i) => bunched(i, 250, 1e-5), 0],
  'stalls that are made up for': [
    (i) => (i % 500 > 380 ? (i - (i % 500) + 499) / 1000 + (i % 500) * 1e-6 : i / 1000),
    0,
  ],
  'a burst at the start': [(i) => Math.max(i * 1e-5, (i - 1500) / 1000), 0],
  'a burst that fills most of the first lines': [(i) => Math.max(i * 1e-5, (i - 3000) / 1000), 0],
  'bunches and a pause': [(i) => bunched(i, 40, 1e-5) + (i >= 3000 ? 2 : 0), 1],
  'a late stamp and a lost sample': [(i) => (i + (i > 900) + (i === 300 ? 50 : 0)) / 1000, 1],
  'lost packets': [(i) => (i + 8 * Math.floor(i / 200)) / 1000, 34],
  'trials that start at zero': [(i) => (i % 1000) / 1000, 6],
  'short trials with pauses': [(i) => i / 1000 + 3 * Math.floor(i / 350), 19],
};

for (const [name, [time, gaps]] of Object.entries(CLOCKS)) {
  test(`times with ${name} give the rate and ${gaps} gaps`, async (t) => {
    assert.deepEqual(await timingOf(fileMaker(t), time), [1000, gaps]);
  });
}

test('however a driver bunches and delays samples, the rate is right and there is no gap', async (t) => {
  const make = fileMaker(t);
  const arrives = async (size, spacing, seed) => {
    const random = new Random(seed);
    let [delay, latest] = [0, 0];
    const time = (i) => {
      // A stall in the last rows could not be told from a gap.
      if (i % size === 0)
        delay = Math.abs(random.normal()) * 0.003 + (random.normal() > 2.3 && i % 10 < size && i < 4400 ? 0.15 : 0);
      latest = Math.max(latest + spacing, bunched(i, size, 0) + delay);
      return latest;
    };
    const [rate, gaps] = await timingOf(make, time, ROWS.slice(0, 5000));
    assert.ok(Math.abs(rate / 1000 - 1) < 0.03 && gaps === 0, `${rate} Hz, ${gaps} gaps`);
  };
  const drivers = [fc.integer({ min: 1, max: 100 }), fc.constantFrom(0, 2e-6, 3e-5, 2e-4), fc.nat(1000)];
  await fc.assert(fc.asyncProperty(...drivers, arrives), {
    seed: 3,
    numRuns: Number(process.env.MYOGRAPH_DAMAGE_RUNS ?? 12),
  });
});

test('a rate from a computer that is stalled most of the time comes with a note', async (t) => {
  const time = (i) => 1.74e9 + i * 2e-4 + 0.07 * Math.floor(i / 300) ** 1.5;
  const rows = ROWS.slice(0, 4000).map((row, i) => [time(i).toFixed(6), row]);
  const { notes } = await inspect(fileMaker(t)(csv([['timestamp', 'emg'], ...rows])));
  assert.match(notes.join(), /times are uneven; they give about .*--rate/);
});

test("uneven times that jump a little are no gap while the device's counter has no hole", async (t) => {
  const gapsWith = async (count) => {
    const rows = ROWS.slice(0, 900).map((row, i) => [count(i), row, bunched(i, 2, 0) + (i >= 400 ? 0.2 : 0)]);
    return (await inspect(fileMaker(t)(csv([['packet', 'emg', 'time'], ...rows])))).gaps;
  };
  assert.deepEqual([await gapsWith((i) => i), await gapsWith((i) => i + (i >= 400 ? 200 : 0))], [0, 1]);
});
