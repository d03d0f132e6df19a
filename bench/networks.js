// Our networks, stock TensorFlow.js wasm, PyTorch and ONNX Runtime, taking turns in one run, on Node 20 and 24.
// Usage: node bench/networks.js [--node PATH]... [--rounds N] [--no-scaling] [--predict-only] [--json] [MODEL...]
const { execFileSync, execSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { networks } = require('../dist/src/models/networks/entries');
const { median } = require('../dist/src/benchmark/stopwatch');
const { sharedPath } = require('../test/support/shared');
const { exportPeer, hasOnnxRuntime, PYTHON } = require('./peers/onnx');

const CHANNELS = [8, 32, 128, 256];
const WINDOWS = [80, 800];
/** Lets the last contender's idle threads stop spinning. */
const PAUSE_MS = 100;
const WARM_UP_ROUNDS = 3;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    node: { type: 'string', multiple: true },
    rounds: { type: 'string', default: '7' },
    'no-scaling': { type: 'boolean' },
    'predict-only': { type: 'boolean' },
    json: { type: 'boolean' },
  },
});

const trains = !flags['predict-only'];
const THREADS = trains ? [...new Set([1, Math.min(2, os.availableParallelism())])] : [];

/** This Node, and npm's builds of whichever of 20 and 24 it is not. */
function defaultNodes() {
  const others = [20, 24].filter((major) => major !== Number.parseInt(process.versions.node, 10));
  const fetched = others.flatMap((major) => {
    const name = `node-${process.platform}-${process.arch}@${major}`;
    try {
      return [
        execSync(`npm exec --yes --package=${name} -- node -p process.execPath`, { cwd: os.tmpdir(), stdio: 'pipe' })
          .toString()
          .trim(),
      ];
    } catch {
      console.error(`Skipping Node ${major}: npm could not supply ${name}. Name a binary with --node.`);
      return [];
    }
  });
  return [process.execPath, ...fetched];
}

function hasPeer() {
  try {
    fs.accessSync(sharedPath('peer/speed.py'));
    execFileSync(PYTHON, ['-c', 'import torch'], { stdio: 'ignore' });
    return true;
  } catch {
    console.error(
      'Skipping PyTorch and ONNX Runtime: they need the shared folder (MYOGRAPH_SHARED) and a Python with torch (MYOGRAPH_PYTHON).',
    );
    return false;
  }
}

function startRunner(command, script, args) {
  const child = spawn(command, [path.join(__dirname, 'peers', script), ...args], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const closed = once(child, 'close');
  return {
    async ask(request) {
      await sleep(PAUSE_MS);
      child.stdin.write(`${request}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${script} ended during "${request}".`);
      return JSON.parse(value);
    },
    stop: () => {
      child.stdin.end();
      return closed;
    },
  };
}

/** Gives each contender's median. The first rounds warm up all but the stock ones, which `about` has run. */
async function takeTurns(contenders) {
  const times = new Map(contenders.map(({ name }) => [name, []]));
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    for (const { runner, request } of contenders) if (!request.startsWith('stock')) await runner.ask(request);
  }
  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const { name, runner, request } of contenders) times.get(name).push(...(await runner.ask(request)));
  }
  return (name) => (times.has(name) ? median(times.get(name)) : undefined);
}

async function scalingOf(runner) {
  return {
    byChannels: await runner.ask(`channels ${CHANNELS.join(' ')}`),
    byWindows: await runner.ask(`windows ${WINDOWS.join(' ')}`),
  };
}

async function measure(model, nodes, { withPeer, withOnnx }) {
  const exported = withOnnx && exportPeer(model);
  const ours = nodes.map(({ version, binary }) => ({
    version,
    runner: startRunner(binary, 'our-networks.js', [model]),
  }));
  const peers = (withPeer ? [...new Set([1, ...THREADS])] : []).map((threads) => ({
    threads,
    runner: startRunner(PYTHON, 'pytorch_networks.py', [sharedPath('peer'), String(threads), model]),
  }));
  const runners = [...peers, ...ours].map(({ runner }) => runner);
  try {
    // Everyone has started before anything is timed.
    for (const runner of runners) await runner.ask('predict');
    if (trains) for (const node of ours) node.about = await node.runner.ask('about');
    const training = trains ? [...THREADS.map((threads) => `train ${threads}`), 'stockPredict', 'stockTrain'] : [];
    const requests = ['predict', ...(exported ? ['overOnnx'] : []), ...training];
    const medianOf = await takeTurns([
      ...ours.flatMap(({ version, runner }) =>
        requests.map((request) => ({ name: `${version} ${request}`, runner, request })),
      ),
      ...peers.slice(0, 1).map(({ runner }) => ({ name: 'peer predict', runner, request: 'predict' })),
      ...(trains ? peers : []).map(({ threads, runner }) => ({
        name: `peer train ${threads}`,
        runner,
        request: 'train',
      })),
    ]);
    const timesOf = (who) => ({
      predictMs: medianOf(`${who} predict`),
      trainStepMs: THREADS.map((threads) => medianOf(`${who} train ${threads}`)),
    });
    const pytorch = withPeer ? timesOf('peer') : undefined;
    const byNode = ours.map(({ version, about }) => {
      const { predictMs, trainStepMs } = timesOf(version);
      return {
        version,
        predictMs,
        trainStepMs,
        ...(about && {
          stock: {
            predictMs: medianOf(`${version} stockPredict`),
            trainStepMs: medianOf(`${version} stockTrain`),
            batch: about.stockBatch,
          },
          gflops: {
            predict: about.predictFlops / predictMs / 1e6,
            train: about.trainFlops / trainStepMs[0] / 1e6,
            peak: about.peak,
          },
        }),
        ...(pytorch && {
          overPytorch: {
            predict: predictMs / pytorch.predictMs,
            train: trains ? Math.min(...trainStepMs) / Math.min(...pytorch.trainStepMs) : undefined,
          },
        }),
        overOnnx: medianOf(`${version} overOnnx`),
      };
    });
    const scaling =
      flags['no-scaling'] || !trains
        ? undefined
        : { version: ours.at(-1).version, ...(await scalingOf(ours.at(-1).runner)) };
    return { batch: networks[model].bench.batch, threads: THREADS, pytorch, byNode, scaling };
  } finally {
    await Promise.all(runners.map((runner) => runner.stop()));
  }
}

const short = (value) => String(Number(value.toPrecision(3)));
const row = (name, ...cells) => console.log(`  ${name.padEnd(24)}${cells.map((cell) => cell.padStart(16)).join('')}`);

function print(model, { batch, pytorch, byNode, scaling }) {
  console.log(`\n${model}, batch ${batch}: medians in ms`);
  row('', 'predict', ...THREADS.map((threads) => `step, ${threads} thr.`));
  if (pytorch) row('PyTorch', short(pytorch.predictMs), ...pytorch.trainStepMs.map(short));
  for (const { version, predictMs, trainStepMs, stock, gflops, overPytorch, overOnnx } of byNode) {
    row(`Myograph, ${version}`, short(predictMs), ...trainStepMs.map(short));
    if (overOnnx) row('  ours / ONNX Runtime', short(overOnnx));
    if (overPytorch) {
      const step = trains ? [short(overPytorch.train), '(best of each)'] : [];
      row('  ours / PyTorch', short(overPytorch.predict), ...step);
    }
    if (!trains) continue;
    row(
      '  stock wasm',
      short(stock.predictMs),
      short(stock.trainStepMs),
      stock.batch < batch ? `(scaled from ${stock.batch})` : '',
    );
    row('  stock / ours', short(stock.predictMs / predictMs), short(stock.trainStepMs / trainStepMs[0]));
    row('  GFLOPS', short(gflops.predict), short(gflops.train), `(peak ${short(gflops.peak)})`);
  }
  if (!scaling) return;
  const { version, byChannels, byWindows } = scaling;
  const growth = (key) => byChannels.map((found) => `x ${short(found[key] / byChannels[0][key])}`);
  row(`Channels, ${version}`, ...byChannels.map(({ channels }) => String(channels)));
  row('  prediction: time', ...growth('predictMs'));
  row('  prediction: arithmetic', ...growth('predictFlops'));
  row('  step: time', ...growth('trainMs'));
  row('  step: arithmetic', ...growth('trainFlops'));
  console.log(
    `  An epoch on ${WINDOWS[1]} windows takes ${short(byWindows[1].epochMs / byWindows[0].epochMs)} times as long as on ${WINDOWS[0]}.`,
  );
}

async function main() {
  const known = Object.keys(networks).filter((name) => networks[name].bench);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no benchmark for ${unknown}. Choose from ${known.join(', ')}.`);
  if (!(Number(flags.rounds) >= 1)) throw new Error('--rounds must be 1 or more.');
  const nodes = (flags.node ?? defaultNodes()).map((binary) => ({
    binary,
    version: execFileSync(binary, ['-v']).toString().trim(),
  }));
  const withPeer = hasPeer();
  const withOnnx = withPeer && hasOnnxRuntime();
  if (!flags.json) console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores`);
  const results = {};
  for (const model of positionals.length > 0 ? positionals : known) {
    results[model] = await measure(model, nodes, { withPeer, withOnnx });
    if (!flags.json) print(model, results[model]);
  }
  if (flags.json) console.log(JSON.stringify(results));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
