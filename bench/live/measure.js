// One row of bench/stream.js: how a live flow fares while something else goes on.
const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { readProbe } = require('../../test/support/probe');
const { startFloor } = require('../peers/floor');

const [SETTLE_MS, CORES_MS] = [2000, 18_000];

const round = (value) => Number(value.toPrecision(3));
const coresBetween = (before, after) => round((after.cpuMs - before.cpuMs) / (after.atMs - before.atMs));

/** Measures until `activity` resolves. */
async function measure(nodeRed, stepMs, activity) {
  const before = await readProbe(nodeRed);
  const stopFloor = startFloor();
  // The probe is read only afterwards, since answering it takes Node-RED as long as a window does.
  await activity();
  const floor = await stopFloor();
  const after = await readProbe(nodeRed);
  const seen = { errors: [], ...after.taps };
  const decisions = seen.decisions.filter(([, , safe]) => !safe);
  const latencies = decisions.map(([ms]) => ms).sort((a, b) => a - b);
  const at = (share) => latencies[Math.floor(share * (latencies.length - 1))];
  for (const error of new Set(seen.errors)) console.error(error);
  return {
    seconds: Math.round((after.atMs - before.atMs) / 1000),
    decisions: decisions.length,
    medianMs: round(at(0.5)),
    p99Ms: round(at(0.99)),
    'p99 / step': round(at(0.99) / stepMs),
    dropped: decisions.at(-1)[1] - decisions[0][1],
    safeStates: seen.decisions.length - decisions.length,
    'cores, watched': coresBetween(before, after),
    stallMs: round(after.stallMs),
    floorP99Ms: round(floor.p99Ms),
    'p99 / floor': round(at(0.99) / floor.p99Ms),
    floorStallMs: round(floor.stallMs),
    errors: seen.errors.length,
  };
}

/** The share of a core for the flow alone: the tap is unwired, and the watch for stalls is off. No node restarts. */
async function measureCores(nodeRed, untappedFlow) {
  await nodeRed.request('flows', { body: untappedFlow, headers: { 'Node-RED-Deployment-Type': 'nodes' } });
  await sleep(SETTLE_MS);
  const before = await readProbe(nodeRed, { stalls: 'off' });
  await sleep(CORES_MS);
  const after = await readProbe(nodeRed);
  assert.deepEqual(after.taps, {}, 'The flow raised an error, or is still tapped.');
  return coresBetween(before, after);
}

module.exports = { measure, measureCores };
