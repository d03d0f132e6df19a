// Times the same work here and in classical.py, on one thread each.
const { spawnSync } = require('node:child_process');
const path = require('node:path');

/** A minute's calibration, in windows of 250 ms every 50 ms. */
const MINUTE = { sampleRate: 2048, samples: 512, step: 102, windows: 1200, gestures: 5, repetitions: 3 };

function medianMs(repeats, work) {
  const times = Array.from({ length: repeats }, (_, repeat) => {
    const startMs = performance.now();
    work(repeat);
    return performance.now() - startMs;
  });
  return times.sort((a, b) => a - b)[Math.floor(repeats / 2)];
}

const rounded = (value) => Number(value.toPrecision(3));

/** Undefined without Python, NumPy, SciPy and scikit-learn. */
function peerMs({ task, channels, samples, windows, gestures = 0 }) {
  const script = [path.join(__dirname, 'classical.py'), task, channels, samples, windows, gestures].map(String);
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const peer = spawnSync(process.env.PYTHON ?? '/usr/bin/python3', script, { env, encoding: 'utf8' });
  if (peer.status === 0) return Number(peer.stdout);
  console.error(`The peer did not run: ${peer.error?.message ?? peer.stderr.trim().split('\n').at(-1)}`);
  return undefined;
}

/** A line of a benchmark's table. Without the peer, it has our time alone. */
function besidePeer(ms, work) {
  const theirs = peerMs(work);
  const ours = { task: work.task, channels: work.channels, samples: work.samples, ms: rounded(ms) };
  return theirs ? { ...ours, peerMs: rounded(theirs), ratio: rounded(ms / theirs) } : ours;
}

module.exports = { MINUTE, besidePeer, medianMs, peerMs, rounded };
