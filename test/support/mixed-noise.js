// Small labelled datasets of noise, in which each gesture is louder on its own channels.
const { range } = require('../../dist/src/base/arrays');
const { Random } = require('../../dist/src/base/random');
const { DatasetBuilder } = require('../../dist/src/datasets/dataset-builder');
const { windowFrom } = require('./signals');

/** `windows` are `{ rows, label }` and any other fields of a window. They count as consecutive. */
function datasetOf(windows) {
  const builder = new DatasetBuilder();
  for (const [index, { rows, ...fields }] of windows.entries()) {
    builder.add(windowFrom(rows, { firstSample: index * rows.length, ...fields }));
  }
  return builder.build();
}

/** Gesture "gN" is louder on every channel whose number leaves N when divided by 4. `distort` changes a sample. */
function noiseWindows({
  gestures = [0, 1, 2],
  channels = 4,
  samples = 40,
  repetitions = 3,
  windows = 12,
  loudness = 3,
  subject = '1',
  seed = 1,
  distort = (row) => row,
} = {}) {
  const random = new Random(seed);
  const sample = (gesture) =>
    range(channels).map((channel) => random.normal() * (channel % 4 === gesture ? loudness : 1));
  return range(repetitions).flatMap((repetition) =>
    gestures.flatMap((gesture) =>
      range(windows).map(() => ({
        rows: range(samples).map(() => distort(sample(gesture))),
        label: `g${gesture}`,
        repetition: repetition + 1,
        subject,
      })),
    ),
  );
}

const noiseDataset = (options) => datasetOf(noiseWindows(options));

module.exports = { datasetOf, noiseWindows, noiseDataset };
