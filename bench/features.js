// Time to work out one window's features, beside NumPy and SciPy. Usage: node bench/features.js
const { Random } = require('../dist/src/base/random');
const { FeatureExtractor } = require('../dist/src/signal/features/extractor');
const { parseFeatures } = require('../dist/src/signal/features/names');
const { besidePeer, medianMs } = require('./peers/classical');

const cases = [
  { task: 'massa', channels: 8, samples: 65 },
  { task: 'massa', channels: 128, samples: 65 },
  { task: 'massa', channels: 256, samples: 65 },
  { task: 'massa', channels: 128, samples: 512 },
  { task: 'hudgins', channels: 128, samples: 512 },
];

const random = new Random(1);
const windows = 300;
console.table(
  cases.map(({ task, channels, samples }) => {
    const extractor = new FeatureExtractor(parseFeatures(task), { channels, samples, sampleRate: 2048 });
    const window = Float32Array.from({ length: channels * samples }, () => random.normal());
    return besidePeer(
      medianMs(windows, () => extractor.extract(window)),
      { task, channels, samples, windows },
    );
  }),
);
