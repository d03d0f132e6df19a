// Times the same work here and in classical.py, on one thread each.
const { spawnSync } = require('node:child_process');
const path = require('node:path');

function medianMs(repeats, work) {
  const times = Array.from({ length: repeats }, (_, repeat) => {
    const startMs = performance.now();
    work(repeat);
    return performance.now() - startMs;
  });
  return times.sort((a, b) => a - b)[Math.floor(repeats / 2)];
}

/** A line of a benchmark's table. Without Python, NumPy, SciPy and scikit-learn, it has our time alone. */
function besidePeer(ms, { task, channels, samples, windows, gestures = 0 }) {
  const script = [path.join(__dirname, 'classical.py'), task, channels, samples, windows, gestures].map(String);
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const peer = spawnSync(process.env.PYTHON ?? '/usr/bin/python3', script, { env, encoding: 'utf8' });
  const rounded = (value) => Number(value.toPrecision(3));
  const ours = { task, channels, samples, ms: rounded(ms) };
  if (peer.status === 0)
    return { ...ours, peerMs: rounded(Number(peer.stdout)), ratio: rounded(ms / Number(peer.stdout)) };
  console.error(`The peer did not run: ${peer.error?.message ?? peer.stderr.trim().split('\n').at(-1)}`);
  return ours;
}

module.exports = { medianMs, besidePeer };
