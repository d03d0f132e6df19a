// One row of bench/stream.js: how a live flow fares while something else goes on.
const assert = require('node:assert/strict');
const { readProbe } = require('../../test/support/probe');
const { startFloor } = require('../peers/floor');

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
    cores: coresBetween(before, after),
    stallMs: round(after.stallMs),
    floorP99Ms: round(floor.p99Ms),
    'p99 / floor': round(at(0.99) / floor.p99Ms),
    floorStallMs: round(floor.stallMs),
    errors: seen.errors.length,
  };
}

/** The share of a core for a flow without a tap, while the watch for stalls is off. */
async function measureCores(nodeRed, classifier, activity) {
  const viewNow = async () =>
    (await (await nodeRed.request(`myograph/nodes?show=${classifier}`)).json()).views[classifier];
  const droppedBefore = (await viewNow()).dropped;
  const before = await readProbe(nodeRed, { stalls: 'off' });
  await activity();
  const after = await readProbe(nodeRed);
  const view = await viewNow();
  assert.ok(view.gesture, 'The flow is not classifying.');
  return {
    seconds: Math.round((after.atMs - before.atMs) / 1000),
    droppedBefore,
    dropped: view.dropped - droppedBefore,
    cores: coresBetween(before, after),
    errors: after.taps.errors?.length ?? 0,
  };
}

module.exports = { measure, measureCores };
