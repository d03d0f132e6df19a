// Every device in the table, against its emulator: absent at first, then silent on an open link, then dropped.
// bench/amplifier-faults.js times the same faults in real Node-RED.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bufferOf } = require('../../../dist/src');
const { protocols } = require('../../../dist/src/devices/protocols/by-name');
const { needsSocat } = require('../../devices/cable');
const { meetingPlace, settingsWith, startEmulator } = require('../../devices/devices');
const { startFlow, until } = require('../../support/flows');

const FIST = { kind: 'prediction', gesture: 'fist', confidence: 1 };

/** Stands still while `gate.closed`. */
async function* steadySignal(options, gate) {
  const settings = settingsWith(options);
  const { channels, rateHz } = settings.device.format(settings);
  const block = { data: bufferOf(new Float32Array(10 * channels).fill(50)), channels, samples: 10, sampleRate: rateHz };
  for (;;) yield gate.closed ? await until(() => !gate.closed && block) : block;
}

async function survivesFaults(t, flow, protocol, { cable, device }) {
  const decisions = flow.received[`${protocol}-hand`];
  const errors = () =>
    flow.received.errors.filter(({ error }) => error.source.id === protocol).map(({ error }) => error.message);
  const wait = (what, check) =>
    until(check, `${protocol}: ${what}`).catch((error) => assert.fail(`${error.message}\n${errors().join('\n')}`));
  const driving = () => wait('a gesture', () => decisions.at(-1).payload.gesture === 'fist');
  const safeAfter = async (fault, cause, known = errors().length) => {
    await fault();
    await wait(cause, () =>
      errors()
        .slice(known)
        .some((error) => cause.test(error)),
    );
    await wait('the safe state', () => decisions.at(-1)?.payload.safe);
  };
  // Stands in for a classifier.
  flow.node(`${protocol}-blocks`).on('input', ({ payload }) => {
    const { kind, stream, firstSample, receivedAt } = payload;
    flow.send(`${protocol}-decision`, kind === 'block' ? { ...FIST, stream, firstSample, receivedAt } : payload);
  });
  const gate = { closed: false };
  const switchOn = async () => {
    await cable?.plug();
    return startEmulator(t, device, steadySignal(device, gate));
  };

  await cable?.unplug();
  await safeAfter(
    () => flow.send(protocol, 'start'),
    /cannot be opened|connection is refused|no LSL stream|No \w+ has called/,
  );
  const switchOff = await switchOn();
  await driving();
  await safeAfter(() => Object.assign(gate, { closed: true }), /has gone silent/);
  gate.closed = false;
  await driving();
  await safeAfter(() => Promise.all([cable?.unplug(), switchOff()]), /connection to .* is lost/);
  const switchOffAgain = await switchOn();
  await driving();
  await switchOffAgain();
}

test('every device brings the safe state and names the cause, and resumes without a deploy', needsSocat, async (t) => {
  const names = Object.keys(protocols);
  const places = await Promise.all(names.map((protocol) => meetingPlace(t, protocol)));
  const flow = await startFlow(
    t,
    names.flatMap((id, index) => [
      { id, type: 'emg-ads1198', ...places[index].host, autoStart: false, silenceMs: 1000, wires: [[`${id}-blocks`]] },
      { id: `${id}-decision`, type: 'emg-decision', votes: 1, wires: [[`${id}-hand`]] },
    ]),
  );
  await Promise.all(names.map((protocol, index) => survivesFaults(t, flow, protocol, places[index])));
});

test('no device is opened until the user has said where it is', async (t) => {
  const names = Object.keys(protocols);
  const flow = await startFlow(
    t,
    names.map((id) => ({ id, type: 'emg-ads1198', protocol: id, wires: [[]] })),
  );
  for (const id of names) flow.send(id, 'start');
  await until(() => flow.errors().length === names.length);
  for (const error of flow.errors()) assert.match(error, /No (port|address|stream) is chosen. Set the option/);
});
