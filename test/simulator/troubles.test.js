const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { test } = require('node:test');
const { argMax, mean, range } = require('../../dist/src/base/arrays');
const { parseOptions } = require('../../dist/src/base/options');
const { floatsOf } = require('../../dist/src/signal/signal');
const { simulatorSchema } = require('../../dist/src/simulator/options');
const { protocolBlocks } = require('../../dist/src/simulator/protocol');
const { Troubles } = require('../../dist/src/simulator/troubles');
const { startFlow, until } = require('../support/flows');

const SMALL = { rows: 1, columns: 8, gestures: 'a, b', repetitions: 1, gestureMs: 1000, restMs: 1000 };
const simulate = (given) => [...protocolBlocks(parseOptions(simulatorSchema, { ...SMALL, ...given }))];
const bytesOf = (given) => Buffer.concat(simulate(given).map(({ data }) => data));

/** Each channel's samples, without noise, hum or offset. Gesture a lasts from sample 1000 to 2000. */
function muscleOf(given) {
  const values = floatsOf({ data: bytesOf({ noise: 0, hum: 0, ...given }) });
  return range(8).map((channel) => range(values.length / 8).map((at) => values[8 * at + channel] - values[channel]));
}
const level = (samples, from = 1000, to = 2000) => mean(samples.slice(from, to).map(Math.abs));
const dot = (a, b) => mean(a.map((value, at) => value * b[at]));
const likeness = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const usual = muscleOf();

test('without troubles, the signal is that of release 0.1.0', () => {
  assert.equal(createHash('sha256').update(bytesOf()).digest('hex').slice(0, 16), 'dbe54cf35ef69aa7');
});

test('a turn by whole electrodes moves the signal round the ring, and half of one lies between', () => {
  for (const [turnDegrees, places] of [
    [45, 1],
    [-90, 6],
    [360, 0],
  ]) {
    for (const [channel, samples] of muscleOf({ turnDegrees }).entries()) {
      assert.ok(likeness(samples, usual[(channel + places) % 8]) > 0.9999);
    }
  }
  const half = muscleOf({ turnDegrees: 22.5 })[3];
  const likenesses = usual.map((samples) => likeness(half, samples));
  assert.ok([3, 4].includes(argMax(likenesses)) && Math.max(...likenesses) < 0.999, `${likenesses}`);
});

test('bad electrodes and reversed leads change their own channels only, flagged as a board would', () => {
  for (const [fault, holds] of Object.entries({
    flat: (samples) => level(samples) === 0,
    noise: (samples) => Math.abs(likeness(samples, usual[2])) < 0.1 && level(samples, 0, 1000) > 100,
    hum: (samples) => level(samples, 0, 1000) > 1000,
    rails: (samples) => Math.max(...samples) === 200_000,
  })) {
    const channels = muscleOf({ badChannels: '3', fault, reversedChannels: '8' });
    assert.ok(holds(channels[2]), fault);
    assert.ok(likeness(channels[7], usual[7]) < -0.9999);
    assert.deepEqual(channels.slice(3, 7), usual.slice(3, 7));
  }
  const flags = (fault) => simulate({ badChannels: '2-3', fault }).map(({ leadOff, clipped }) => [leadOff, clipped])[0];
  assert.deepEqual(flags('flat'), [undefined, undefined]);
  assert.deepEqual(flags('rails'), [undefined, [1, 2]]);
  assert.deepEqual(flags('lead-off'), [[1, 2], undefined]);
});

test('effort scales a contraction, a ramp builds and fades it, and an unknown movement is another pattern', () => {
  const [weak, strong] = [0.4, 1.6].map((effort) => level(muscleOf({ effort })[2]) / level(usual[2]));
  assert.ok(weak < 0.6 && strong > 1.15, `${weak} ${strong}`);
  const gradual = muscleOf({ rampMs: 600 })[2];
  assert.ok(level(gradual, 1000, 1150) < 0.4 * level(gradual, 1700, 2000));
  assert.ok(level(gradual, 2100, 2200) > 0.4 * level(gradual, 1700, 2000));
  assert.equal(level(gradual, 2700, 3000), 0);
  const pattern = (channels) => channels.map((samples) => level(samples));
  assert.ok(likeness(pattern(muscleOf({ unknownMovements: true })), pattern(usual)) < 0.9);
  assert.deepEqual([...new Set(simulate({ unknownMovements: true }).map(({ label }) => label))], ['rest', 'unknown']);
});

test('with troubles too, the signal does not depend on the length of a block', () => {
  const troubles = { rampMs: 333, badChannels: '1', fault: 'noise', turnDegrees: 10 };
  assert.ok(bytesOf({ ...troubles, blockMs: 7 }).equals(bytesOf({ ...troubles, speed: 'full' })));
});

test('messages add and clear troubles while it runs, and a bad one changes nothing', async (t) => {
  const flow = await startFlow(t, [
    { id: 'person', type: 'emg-simulator', ...SMALL, mode: 'prompts', autoStart: true, wires: [['out']] },
  ]);
  const tell = (trouble) => flow.send('person', { kind: 'trouble', ...trouble });
  const latest = () => flow.payloads('out').at(-1);
  tell({ badChannels: 3 });
  await until(() => latest() && floatsOf(latest())[2] === 0);
  for (const bad of [{ badChannels: '9' }, { turn: 45 }, { effort: 'much' }]) tell(bad);
  tell({ fault: 'rails' });
  await until(() => latest().clipped?.[0] === 2 && flow.errors().length === 3);
  assert.match(flow.errors().join('\n'), /badChannels.*9.*\n.*no option turn\..*\n.*effort is "much"/);
  tell({ reset: true });
  await until(() => !latest().clipped && floatsOf(latest())[2] !== 0);
});

test("each trouble button of the example changes something, and 'no trouble' undoes it", () => {
  const buttons = require('../../examples/troubles.json').filter(({ payloadType }) => payloadType === 'json');
  const [none, ...others] = buttons.map(({ payload }) => JSON.parse(payload));
  const troubles = new Troubles(parseOptions(simulatorSchema, SMALL));
  const before = troubles.current;
  assert.ok(others.length > 0);
  for (const trouble of others) {
    troubles.change(trouble);
    assert.notDeepEqual(troubles.current, before);
    troubles.change(none);
    assert.deepEqual(troubles.current, before);
  }
});
