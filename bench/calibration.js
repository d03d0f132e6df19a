// Time for the connectivity model to calibrate on a minute of signal and to classify a window, beside NumPy and
// scikit-learn. Windows are 250 ms at 2048 Hz, every 50 ms. Usage: node bench/calibration.js [CHANNELS...]
const { Random } = require('../dist/src/base/random');
const { loadPredictor } = require('../dist/src/models/kinds');
const { bufferOf } = require('../dist/src/signal/signal');
const { windowOf } = require('../dist/src/datasets/dataset');
const { DatasetBuilder } = require('../dist/src/datasets/dataset-builder');
const { trainModel } = require('../dist/src/training/train');
const { besidePeer, medianMs } = require('./peers/classical');

const [sampleRate, samples, step, windows, gestures, repetitions] = [2048, 512, 102, 1200, 5, 3];
/** The peer solves with a features x features matrix, which is out of reach beyond this. */
const MOST_PEER_CHANNELS = 64;

/** The time does not depend on what the signal holds, so it is noise that neighbouring channels share. */
function minuteOfNoise(channels) {
  const random = new Random(1);
  const stream = new Float32Array((windows * step + samples) * channels);
  for (let i = 1; i < stream.length; i++) stream[i] = 0.7 * stream[i - 1] + random.normal();
  const builder = new DatasetBuilder();
  const shape = {
    kind: 'window',
    channels,
    samples,
    step,
    context: 1,
    sampleRate,
    unit: 'uV',
    stream: 'noise',
    stages: [],
  };
  for (let index = 0; index < windows; index++) {
    const contraction = Math.floor((index * gestures * repetitions) / windows);
    const firstSample = index * step;
    const data = bufferOf(stream.subarray(firstSample * channels, (firstSample + samples) * channels));
    const [label, repetition] = [`gesture ${contraction % gestures}`, 1 + Math.floor(contraction / gestures)];
    builder.add({ ...shape, data, firstSample, label, repetition });
  }
  return builder.build();
}

async function measure(channels) {
  const data = minuteOfNoise(channels);
  const startMs = performance.now();
  const model = await trainModel(
    data,
    { options: { model: 'connectivity' } },
    { threads: 1, progress() {}, warn: console.error },
  );
  const calibrateMs = Math.round(performance.now() - startMs);
  const predictor = await loadPredictor(model);
  const classifyMs = medianMs(100, (index) => predictor.predict(windowOf(data, index)));
  const calibration = { task: 'calibrate', channels, samples };
  const modelMB =
    Math.round(Object.values(model.tensors).reduce((bytes, { data }) => bytes + data.byteLength, 0) / 1e4) / 100;
  return [
    {
      ...(channels <= MOST_PEER_CHANNELS
        ? besidePeer(calibrateMs, { ...calibration, windows, gestures })
        : { ...calibration, ms: calibrateMs }),
      modelMB,
    },
    besidePeer(classifyMs, { task: 'classify', channels, samples, windows: 100, gestures }),
  ];
}

async function main(channelCounts) {
  const lines = [];
  for (const channels of channelCounts) lines.push(...(await measure(channels)));
  console.table(lines);
}

main(process.argv.length > 2 ? process.argv.slice(2).map(Number) : [8, 64, 128]);
