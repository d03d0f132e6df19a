// How long ranking a 128-channel graph takes with the default settings, beside an epoch of training the same network.
// Usage: node bench/pruning.js
const { edgesOf, LocalRunner, Pipeline, parseOptions, prune, pruningSchema, simulatorSource } = require('../dist/src');

async function main() {
  const signal = parseOptions(simulatorSource.schema, { rows: 16, columns: 8, sampleRate: 2048, repetitions: 5 });
  const steps = [{ type: 'window', options: { lengthMs: 32, stepMs: 32 } }, { type: 'graph' }];
  const data = await new Pipeline(steps).dataset(simulatorSource.blocks(signal));
  const runner = new LocalRunner({ threads: 1 });
  const model = await runner.run('train', { data, recipe: { options: { model: 'emg-gnn', epochs: 1 } } });

  const startMs = performance.now();
  const { ranking } = await prune({ options: parseOptions(pruningSchema), model, data }, runner);
  const seconds = (performance.now() - startMs) / 1000;
  const epochs = seconds / model.history[0].seconds;
  console.log(
    `Node.js ${process.version}: ${edgesOf(data.input.graph).length} edges ranked on ${ranking.windows} windows in ${seconds.toFixed(1)} s on one thread.`,
  );
  console.log(`That is ${epochs.toFixed(1)} times an epoch of ${data.size} windows.`);
}

main();
