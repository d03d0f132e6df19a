// Time for the connectivity model to calibrate on a minute of signal and to classify a window, beside release
// 0.1.0 and beside NumPy and scikit-learn, by turns and on one thread. Usage: node bench/calibration.js [CHANNELS...]
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { median } = require('../dist/src/base/arrays');
const { MINUTE, peerMs, rounded } = require('./peers/classical');
const { buildReleased } = require('./peers/released');

const ROUNDS = 5;
/** The machine's speed drifts within seconds, so the versions take short turns. */
const TURNS = 6;
/** The peer solves with a features x features matrix, which is out of reach beyond this. */
const MOST_PEER_CHANNELS = 64;
const TASKS = { calibrate: 'calibrate, guards included', classify: 'classify', guarded: 'classify behind the guards' };

async function calibrated(...args) {
  const child = fork(require.resolve('./peers/our-connectivity'), args.map(String));
  child.once('exit', (code, signal) => {
    if (code !== 0) throw new Error(`A timed process ended with ${signal ?? `code ${code}`}.`);
  });
  const answer = async () => (await once(child, 'message'))[0];
  const meanMs = (task, count) => {
    child.send({ task, count });
    return answer();
  };
  return { calibrate: await answer(), meanMs, close: () => child.disconnect() };
}

/** After a minute of windows to warm up, the mean over another. */
async function timeVersions(channels, releasedFolder) {
  const [ours, released] = [await calibrated(channels), await calibrated(channels, releasedFolder)];
  const sides = [
    [ours, 'classify'],
    [ours, 'guarded'],
    [released, 'classify'],
  ];
  for (const [side, task] of sides) await side.meanMs(task, MINUTE.windows);
  const means = sides.map(() => 0);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [at, [side, task]] of sides.entries())
      means[at] += (await side.meanMs(task, MINUTE.windows / TURNS)) / TURNS;
  }
  for (const side of [ours, released]) side.close();
  const [classify, guarded, bare] = means;
  return {
    ours: { calibrate: ours.calibrate, classify, guarded },
    released: { calibrate: released.calibrate, classify: bare, guarded: bare },
  };
}

async function measure(channels, releasedFolder) {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const versions = await timeVersions(channels, releasedFolder);
    const python = {
      calibrate: channels <= MOST_PEER_CHANNELS ? peerMs({ ...MINUTE, task: 'calibrate', channels }) : undefined,
      classify: peerMs({ ...MINUTE, task: 'classify', channels, windows: 300 }),
    };
    rounds.push({ ...versions, python });
  }
  return Object.entries(TASKS).map(([key, task]) => {
    const [ours, released, python] = Object.keys(rounds[0]).map((side) => median(rounds.map((one) => one[side][key])));
    return {
      task,
      channels,
      ms: rounded(ours),
      releasedMs: rounded(released),
      'times as fast': rounded(released / ours),
      ...(python && { pythonMs: rounded(python), 'ratio to Python': rounded(ours / python) }),
    };
  });
}

async function main() {
  const releasedFolder = buildReleased();
  const channelCounts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [8, 64, 128];
  const rows = [];
  for (const channels of channelCounts) rows.push(...(await measure(channels, releasedFolder)));
  console.log(`Node.js ${process.version}. Medians of ${ROUNDS} rounds. The release is 0.1.0, which has no guards.`);
  console.table(rows);
}

main();
