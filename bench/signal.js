// The share of one core that each signal stage takes on 128 channels at 2048 Hz, from CPU time.
// Usage: node bench/signal.js [seconds of signal]
const { DataFolder } = require('../dist/src/base/data-folder');
const { parseOptions } = require('../dist/src/base/options');
const { simulatorSource } = require('../dist/src/pipeline/sources/simulator');
const { filterStage } = require('../dist/src/pipeline/stages/filter');
const { graphStage } = require('../dist/src/pipeline/stages/graph');
const { onsetStage } = require('../dist/src/pipeline/stages/onset');
const { windowStage } = require('../dist/src/pipeline/stages/window');

const seconds = Number(process.argv[2] ?? 12);
const context = { folder: new DataFolder('.'), notify() {} };
const filters = (...kinds) => kinds.map((kind) => [filterStage, { kind }]);
const chains = {
  'EMG-GNN': [...filters('highpass', 'notch'), [windowStage, { lengthMs: 32, stepMs: 32 }], [graphStage, {}]],
  'STGCN-GR': [
    [windowStage, { lengthMs: 250, stepMs: 125 }],
    [graphStage, { kind: 'correlation' }],
  ],
  'CNN-MSTGCN': [
    [onsetStage, {}],
    [windowStage, { lengthMs: 100, stepMs: 50, context: 5 }],
    ...filters('demean', 'outliers', 'fir', 'rectify', 'rescale'),
  ],
  'PCS-EMGNet': [[windowStage, { lengthMs: 250, stepMs: 25 }], ...filters('wavelet')],
};

const spentMs = new Map();
function timed(name, work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  spentMs.set(name, (spentMs.get(name) ?? 0) + (user + system) / 1000);
  return result;
}

const protocol = { rows: 16, columns: 8, sampleRate: 2048, repetitions: 1, restMs: 0, gestureMs: 250 * seconds };
const blocks = timed('simulator', () => [...simulatorSource.blocks(parseOptions(simulatorSource.schema, protocol))]);
for (const [chain, steps] of Object.entries(chains)) {
  const stages = steps.map(([{ type, schema, create }, options]) => ({
    name: `${chain}: ${options.kind ?? type}`,
    stage: create(parseOptions(schema, options), context),
  }));
  for (const block of blocks) {
    stages.reduce(
      (signals, { name, stage }) => timed(name, () => signals.flatMap((one) => stage.process(one))),
      [block],
    );
  }
}
for (const [name, ms] of spentMs)
  console.log(`${name.padEnd(24)}${(ms / seconds / 10).toFixed(1).padStart(6)} % of a core`);
