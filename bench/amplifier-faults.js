// Freezes and kills each device's emulator under real Node-RED, and times the safe state and the error.
// A frozen process leaves its connection open and unanswered, as a pulled network cable does. A function node stands in
// for the classifier; bench/cable-pull.js has a whole flow. Usage: node bench/amplifier-faults.js [PROTOCOL...]
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { protocols } = require('../dist/src/devices/protocols/by-name');
const { meetingPlace } = require('../test/devices/devices');
const { commandFile } = require('../test/support/cli');
const { startNodeRed } = require('../test/support/node-red');
const { gather, probeNodes, readProbe, tap } = require('../test/support/probe');

const CLASSIFY = `
  const { kind, stream, receivedAt } = msg.payload;
  if (kind === 'block') msg.payload = { kind: 'prediction', gesture: 'fist', confidence: 1, stream, receivedAt };
  return msg;`;

async function measure(nodeRed, protocol, scope) {
  const { cable, host, device } = await meetingPlace(scope, protocol);
  const node = (id, type, options, ...wired) => ({ id, type, z: 'tab', x: 0, y: 0, ...options, wires: [wired] });
  const flags = Object.entries(device).flatMap(([name, value]) => [`--${name}`, value]);
  let emulator;
  const switchOn = () => {
    emulator = spawn(process.execPath, [commandFile, 'emulate', ...flags], { stdio: 'ignore' });
  };
  scope.after(() => emulator.kill('SIGKILL'));
  const driving = () => gather(nodeRed, ({ decisions }) => decisions?.at(-1).safe === false);
  const time = async (fault) => {
    await driving();
    await readProbe(nodeRed);
    const atMs = Date.now();
    await fault();
    const safe = (decisions) => decisions?.find((decision) => decision.safe);
    const { decisions, faults } = await gather(nodeRed, (seen) => safe(seen.decisions) && seen.faults);
    return [safe(decisions).atMs - atMs, faults[0] - atMs];
  };

  switchOn();
  await nodeRed.deploy([
    { id: 'tab', type: 'tab' },
    node('source', 'emg-ads1198', host, 'classify'),
    node('classify', 'function', { func: CLASSIFY, outputs: 1 }, 'decision'),
    node('decision', 'emg-decision', { repeatMs: 100 }, 'decisions'),
    node('catch', 'catch', {}, 'faults'),
    tap('tab', 'decisions', '{ safe: msg.payload.safe, atMs: Date.now() }'),
    tap('tab', 'faults', 'Date.now()'),
    ...probeNodes('tab'),
  ]);
  const frozen = await time(() => emulator.kill('SIGSTOP'));
  emulator.kill('SIGCONT');
  const dropped = await time(() => Promise.all([emulator.kill('SIGKILL'), once(emulator, 'exit'), cable?.unplug()]));
  await cable?.plug();
  switchOn();
  await driving();
  await nodeRed.deploy([]);
  return {
    protocol,
    'frozen: safe ms': frozen[0],
    'frozen: error ms': frozen[1],
    'dropped: safe ms': dropped[0],
    'dropped: error ms': dropped[1],
    resumed: true,
  };
}

async function main(names) {
  const nodeRed = await startNodeRed(null);
  const rows = [];
  for (const protocol of names) {
    const cleanups = [];
    rows.push(
      await measure(nodeRed, protocol, { after: (cleanup) => cleanups.unshift(cleanup) }).catch((error) => ({
        protocol,
        resumed: error.message,
      })),
    );
    for (const cleanup of cleanups) await cleanup();
  }
  await nodeRed.stop();
  console.table(rows);
}

main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(protocols));
