// How long ranking a 128-channel graph takes with the default settings, beside an epoch of training the same network,
// and what the pruned graph then saves in a prediction.
// Usage: node bench/pruning.js
const { loadPredictor } = require('../dist/src/models/kinds');
const { windowOf } = require('../dist/src/datasets/dataset');
const { median } = require('../dist/src/benchmark/stopwatch');
const { withEdges } = require('../dist/src/training/pruning/ranking');
const { edgesOf, LocalRunner, Pipeline, parseOptions, prune, pruningSchema, simulatorSource } = require('../dist/src');

/** The two graphs take turns, with the same weights. */
async function predictionTimes(model, data, kept) {
  const predictors = [
    await loadPredictor(model),
    await loadPredictor({ ...model, input: withEdges(data, kept).input }),
  ];
  const times = [[], []];
  for (let round = 0; round < 2000; round++) {
    const startMs = performance.now();
    predictors[round % 2].predict(windowOf(data, round % data.size));
    times[round % 2].push(performance.now() - startMs);
  }
  return times.map(median);
}

async function main() {
  const signal = parseOptions(simulatorSource.schema, { rows: 16, columns: 8, sampleRate: 2048, repetitions: 5 });
  const steps = [{ type: 'window', options: { lengthMs: 32, stepMs: 32 } }, { type: 'graph' }];
  const data = await new Pipeline(steps).dataset(simulatorSource.blocks(signal));
  const runner = new LocalRunner({ threads: 1 });
  const model = await runner.run('train', { data, recipe: { options: { model: 'emg-gnn', epochs: 1 } } });

  const startMs = performance.now();
  const { ranking, edges } = await prune({ options: parseOptions(pruningSchema), model, data }, runner);
  const seconds = (performance.now() - startMs) / 1000;
  const epochs = seconds / model.history[0].seconds;
  console.log(
    `Node.js ${process.version}: ${edgesOf(data.input.graph).length} edges ranked on ${ranking.windows} windows in ${seconds.toFixed(1)} s on one thread.`,
  );
  console.log(`That is ${epochs.toFixed(1)} times an epoch of ${data.size} windows.`);
  const [full, half] = await predictionTimes(model, data, edges);
  console.log(
    `A prediction takes ${full.toFixed(3)} ms on all edges, and ${(half / full).toFixed(2)} of that on the better half.`,
  );
}

main();
