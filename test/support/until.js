const { setTimeout: sleep } = require('node:timers/promises');

/** Resolves with the first truthy result of `check`. */
async function until(check, what = String(check), timeoutMs = 60000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(5)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}`);
}

module.exports = { until };
