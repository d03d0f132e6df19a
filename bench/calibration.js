// Time for the connectivity model to calibrate on a minute of signal and to classify a window, beside the released
// version and beside NumPy and scikit-learn, by turns and on one thread. Usage: node bench/calibration.js [CHANNELS...]
const { execFileSync } = require('node:child_process');
const { median } = require('../dist/src/base/arrays');
const { MINUTE, peerMs, rounded } = require('./peers/classical');
const { buildReleased } = require('./peers/released');

const ROUNDS = 5;
/** The peer solves with a features x features matrix, which is out of reach beyond this. */
const MOST_PEER_CHANNELS = 64;
const TASKS = { calibrate: 'calibrate, guards included', classify: 'classify', guarded: 'classify behind the guards' };

const timesOf = (...args) =>
  JSON.parse(execFileSync(process.execPath, [require.resolve('./peers/our-connectivity'), ...args.map(String)]));

function measure(channels, releasedFolder) {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: timesOf(channels),
    released: timesOf(channels, releasedFolder),
    python: {
      calibrate: channels <= MOST_PEER_CHANNELS ? peerMs({ ...MINUTE, task: 'calibrate', channels }) : undefined,
      classify: peerMs({ ...MINUTE, task: 'classify', channels, windows: 300 }),
    },
  }));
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

const releasedFolder = buildReleased();
const channelCounts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [8, 64, 128];
console.log(`Node.js ${process.version}. Medians of ${ROUNDS} rounds. The released version has no guards.`);
console.table(channelCounts.flatMap((channels) => measure(channels, releasedFolder)));
