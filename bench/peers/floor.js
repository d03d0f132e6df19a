// The machine's own jitter: a bare process that hands a worker one millisecond of work, about thirty times a second.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { isMainThread, parentPort, Worker } = require('node:worker_threads');

/** Not a multiple of any flow's step, so that the two seldom meet. */
const INTERVAL_MS = 37;

/** Returns a function that stops it and gives its figures. */
function startFloor() {
  const worker = new Worker(__filename);
  const delay = monitorEventLoopDelay({ resolution: 2 });
  const latencies = [];
  worker.on('message', (sentAtMs) => latencies.push(performance.now() - sentAtMs));
  const timer = setInterval(() => worker.postMessage(performance.now()), INTERVAL_MS);
  delay.enable();
  return async () => {
    delay.disable();
    clearInterval(timer);
    await worker.terminate();
    latencies.sort((a, b) => a - b);
    return { p99Ms: latencies[Math.floor(0.99 * (latencies.length - 1))], stallMs: delay.max / 1e6 };
  };
}

if (!isMainThread) {
  parentPort.on('message', (sentAtMs) => {
    for (const endMs = performance.now() + 1; performance.now() < endMs; );
    parentPort.postMessage(sentAtMs);
  });
}

module.exports = { startFloor };
