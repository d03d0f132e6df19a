// Calibrates the connectivity model once in a new process, as a trainer's thread does, and then classifies with it.
// It is forked with CHANNELS [FOLDER_OF_THE_RELEASED_BUILD], and answers in milliseconds: first the calibration's, then
// the mean of each batch of windows that it is asked for.
const path = require('node:path');
const { MINUTE } = require('./classical');

const [channels, released] = [Number(process.argv[2]), process.argv[3]];
const load = (name, releasedName = name) =>
  require(released ? path.join(released, 'dist/src', releasedName) : `../../dist/src/${name}`);
const { Random } = load('base/random');
const { bufferOf } = load('signal/signal');
const { windowOf } = load('datasets/dataset', 'training/dataset');
const { DatasetBuilder } = load('datasets/dataset-builder', 'training/dataset-builder');
const { loadPredictor } = load('models/kinds', 'models/catalogue');
const trainingJob = load('jobs/kinds/train');
const { GuardedModel } = released ? {} : load('guards/guarded-model');
const { sampleRate, samples, step, windows, gestures, repetitions } = MINUTE;

/** Noise that neighbouring channels share. Each gesture but the first, rest, is louder on some of them. */
function minuteOfNoise() {
  const random = new Random(1);
  const stream = new Float32Array((windows * step + samples) * channels);
  const contractionOf = (index) => Math.floor((Math.min(index, windows - 1) * gestures * repetitions) / windows);
  for (let i = 0, shared = 0; i < stream.length; i++) {
    const gesture = contractionOf(i / channels / step) % gestures;
    shared = 0.7 * shared + random.normal();
    stream[i] = shared * (gesture === 0 ? 1 : 5 + 3 * Math.cos(gesture + (2 * Math.PI * i) / channels));
  }
  const builder = new DatasetBuilder();
  const shape = { kind: 'window', channels, samples, step, context: 1, sampleRate, unit: 'uV', stream: 'noise' };
  for (let index = 0; index < windows; index++) {
    const [contraction, firstSample] = [contractionOf(index), index * step];
    const data = bufferOf(stream.subarray(firstSample * channels, (firstSample + samples) * channels));
    const label = contraction % gestures === 0 ? 'rest' : `gesture ${contraction % gestures}`;
    builder.add({ ...shape, stages: [], data, firstSample, label, repetition: 1 + Math.floor(contraction / gestures) });
  }
  return builder.build();
}

async function main() {
  const data = minuteOfNoise();
  const startMs = performance.now();
  const context = { threads: 1, progress() {}, checkpoint() {}, warn: console.error };
  const model = await trainingJob.run({ data, recipe: { options: { model: 'connectivity' } } }, context);
  const predictor = await loadPredictor(model);
  const guarded = GuardedModel && new GuardedModel(model, predictor, async () => predictor);
  process.send(performance.now() - startMs);

  const request = { key: 'noise', step, options: { checkElectrodes: true, strictness: 1 } };
  const done = { classify: 0, guarded: 0 };
  process.on('message', async ({ task, count }) => {
    const batchStartMs = performance.now();
    for (const end = done[task] + count; done[task] < end; done[task]++) {
      const window = windowOf(data, done[task] % windows);
      if (task === 'classify') predictor.predict(window);
      else await guarded.predict(window, { ...request, firstSample: done[task] * step });
    }
    process.send((performance.now() - batchStartMs) / count);
  });
}

main();
