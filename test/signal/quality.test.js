const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assessQuality } = require('../../dist/src/signal/quality');
const { blockOf } = require('../support/signals');

const NO_FAULTS = { leadOff: [], flat: [], clipping: [], hum: [] };

function noiseSource(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A second at 1000 Hz. Each channel is a function of unit noise and the time in seconds. */
function secondOf(channels, fields) {
  const noise = noiseSource(7);
  return blockOf(
    Array.from({ length: 1000 }, (_, i) => channels.map((channel) => channel(noise(), i / 1000))),
    fields,
  );
}

const muscle = (noise) => 50 * noise;
const humming = (hz) => (noise, t) => 10 * noise + 100 * Math.sin(2 * Math.PI * hz * t);

test('each fault is found on its own channel', async () => {
  const clipping = (noise) => Math.max(-100, Math.min(100, 80 * noise));
  const channels = [muscle, () => 1234, muscle, clipping, humming(50), muscle, (noise) => 0.05 * noise, muscle];
  assert.deepEqual(await assessQuality(secondOf(channels, { leadOff: [5] })), {
    faults: { leadOff: [5], flat: [1, 6], clipping: [3], hum: [4] },
    mainsHz: 50,
    humHz: 50,
  });
});

test('hum is found at either mains frequency, off its nominal value and under drift', async () => {
  for (const [hz, mainsHz] of [
    [49.8, 50],
    [60.2, 60],
  ]) {
    const drifting = (noise, t) => humming(hz)(noise, t) + 1e5 + 5000 * t;
    assert.deepEqual(await assessQuality(secondOf([muscle, drifting])), {
      faults: { ...NO_FAULTS, hum: [1] },
      mainsHz,
      humHz: mainsHz,
    });
  }
});

test('a channel stuck on the rail is clipping, not flat, when the board says so', async () => {
  const { faults } = await assessQuality(secondOf([muscle, () => 32767], { clipped: [1] }));
  assert.deepEqual(faults, { ...NO_FAULTS, clipping: [1] });
});

test('coarse steps, an offset and a rectified floor are no faults', async () => {
  const coarse = (noise) => Math.max(-2, Math.min(2, Math.round(noise)));
  const channels = [coarse, (noise) => 32768 + 5 * noise, (noise) => Math.max(0, 5 * noise)];
  assert.deepEqual((await assessQuality(secondOf(channels))).faults, NO_FAULTS);
});

test('a dead board is flat on every channel', async () => {
  assert.deepEqual((await assessQuality(secondOf([() => 0, () => 0]))).faults, { ...NO_FAULTS, flat: [0, 1] });
});
