// The example "amplifier" as its comment describes it: an emulated person follows the prompts, and gestures come out.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { test } = require('node:test');
const { followMarkers } = require('../../../dist/src/devices/lsl/markers');
const { Session } = require('../../../dist/src/devices/session');
const { freePorts } = require('../../devices/devices');
const { commandFile } = require('../../support/cli');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');
const { until } = require('../../support/until');

test('the emulator follows a calibration, and its gestures reach an LSL inlet until it is switched off', async (t) => {
  const [port, prompts, gestures] = [await freePorts(), await freePorts(), await freePorts()];
  const example = probedExample('amplifier');
  example.set('emg-ads1198', { address: `127.0.0.1:${port}`, channels: 16, rateHz: 512, silenceMs: 60_000 });
  example.set('emg-cue', { gestures: 'fist, open', repetitions: 2, holdMs: 1300, restMs: 1300 });
  example.tap('emg-trainer', 'trained', 'msg.payload.kind');
  example.tap('emg-ads1198', 'signal', 'msg.payload.kind');
  for (const node of example.all('emg-lsl-out')) node.port = node.stream === 'Prompts' ? prompts : gestures;
  const nodeRed = await startNodeRed(t, { flow: example.flow });

  const flags = `--protocol quattrocento --address 127.0.0.1:${port} --channels 16 --rate 512`.split(' ');
  const following = ['--prompts', 'Prompts', '--prompts-address', `127.0.0.1:${prompts}`];
  const emulator = spawn(process.execPath, [commandFile, 'emulate', ...flags, ...following], { stdio: 'ignore' });
  t.after(() => emulator.kill());
  const session = new Session({ warn: assert.fail });
  t.after(() => session.close());
  const heard = [];
  const listener = { marker: (text) => heard.push(text), lost: () => undefined };
  await followMarkers({ address: `127.0.0.1:${gestures}` }, 'Gestures', session, listener);

  await gather(nodeRed, ({ signal }) => signal?.includes('block'));
  await nodeRed.request('inject/amplifier-calibrate', { body: {} });
  await gather(nodeRed, ({ trained }) => trained?.includes('trained'), 90_000);
  await until(() => heard.includes('fist') && heard.at(-1) === 'open');
  emulator.kill();
  await gather(nodeRed, ({ errors }) => errors.some((error) => /connection to .* is lost/.test(error)));
  await until(() => heard.at(-1) === 'rest');
});
