// Looks inside a real Node-RED through core nodes: function nodes that keep messages, and a route that returns them.
const { examples } = require('./examples');
const { until } = require('./until');

const place = (z, node) => ({ z, x: 0, y: 0, wires: [], ...node });

/** Keeps the value of `expression` for each message, under its id, until it is fetched. */
const tap = (z, id, expression = 'msg.payload') =>
  place(z, {
    id,
    type: 'function',
    outputs: 0,
    libs: [{ var: 'perf', module: 'perf_hooks' }],
    func: `const kept = global.get('taps') ?? {}; (kept['${id}'] ??= []).push(${expression}); global.set('taps', kept);`,
  });

const READING = `
  const delay = global.get('delay') ?? perf.monitorEventLoopDelay({ resolution: 2 });
  if (msg.req.query.stalls === 'off') delay.disable();
  else delay.enable();
  global.set('delay', delay);
  const { user, system } = proc.cpuUsage();
  msg.payload = { taps: global.get('taps') ?? {}, stallMs: delay.max / 1e6, cpuMs: (user + system) / 1000, atMs: Date.now() };
  delay.reset();
  global.set('taps', {});
  return msg;`;

/** Add these to a flow; `errors` taps what a catch node gets. */
const probeNodes = (z) => [
  place(z, { id: 'probe-in', type: 'http in', url: '/probe', method: 'get', wires: [['probe-read']] }),
  place(z, {
    id: 'probe-read',
    type: 'function',
    func: READING,
    outputs: 1,
    libs: [
      { var: 'perf', module: 'perf_hooks' },
      { var: 'proc', module: 'process' },
    ],
    wires: [['probe-out']],
  }),
  place(z, { id: 'probe-out', type: 'http response' }),
  place(z, { id: 'probe-catch', type: 'catch', wires: [['errors']] }),
  tap(z, 'errors', 'msg.error.message'),
];

/** What was tapped since the last reading, the longest stall of the event loop in that time, and the CPU time so far. */
async function readProbe(nodeRed, { stalls = 'on' } = {}) {
  // A deploy is answered before its nodes have started, so the route may be missing for a moment.
  const answered = async () => {
    const response = await nodeRed.request(`probe?stalls=${stalls}`);
    const text = await response.text();
    return response.ok && JSON.parse(text);
  };
  return until(answered, 'the probe');
}

/** A copy of an example, with the probe, to change before it is deployed. */
function probedExample(name) {
  const flow = structuredClone(examples.find((example) => example.name === name).flow);
  const { id: z } = flow.find(({ type }) => type === 'tab');
  flow.push(...probeNodes(z));
  const all = (typeOrName) => flow.filter((node) => node.type === typeOrName || node.name === typeOrName);
  return {
    flow,
    all,
    add: (node) => flow.push(place(z, node)),
    set(typeOrName, options) {
      for (const node of all(typeOrName)) Object.assign(node, options);
    },
    /** Turns a simulator into a replay of files, as a user would swap the source. */
    replay(simulator, path) {
      const index = flow.indexOf(all(simulator)[0]);
      const { id, wires } = flow[index];
      flow[index] = place(z, { id, wires, type: 'emg-recording', path, speed: 'full' });
    },
    tap(typeOrName, id, expression, output = 0) {
      for (const node of all(typeOrName)) node.wires[output].push(id);
      flow.push(tap(z, id, expression));
    },
  };
}

/** Reads the probe until `done` holds for all that was tapped. */
async function gather(nodeRed, done, timeoutMs = 240_000) {
  const seen = { errors: [], stallMs: 0 };
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; ) {
    const { taps, stallMs } = await readProbe(nodeRed);
    for (const [id, values] of Object.entries(taps)) seen[id] = [...(seen[id] ?? []), ...values];
    seen.stallMs = Math.max(seen.stallMs, stallMs);
    if (done(seen)) return seen;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  throw new Error(`Gave up waiting for ${done}\n${seen.errors.join('\n')}\n${nodeRed.log()}`);
}

module.exports = { tap, probeNodes, probedExample, readProbe, gather };
