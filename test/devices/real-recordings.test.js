// A real recording goes through each device's emulator and back, and must give the gestures that its file gives.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { argMax, range, sum } = require('../../dist/src/base/arrays');
const { bufferOf, floatsOf, Pipeline } = require('../../dist/src');
const { loadPredictor } = require('../../dist/src/models/kinds');
const { blocksIn } = require('../../dist/src/recordings/read');
const { keepChannels } = require('../../dist/src/signal/keep-channels');
const { trainModel } = require('../../dist/src/training/train');
const { quietly } = require('../support/datasets');
const { needsShared, sharedPath } = require('../support/shared');
const { until } = require('../support/until');
const { needsSocat } = require('./cable');
const { meetingPlace, startDevice, startEmulator } = require('./devices');

const STEPS = [
  { type: 'filter', options: { kind: 'highpass' } },
  { type: 'window', options: { lengthMs: 200, stepMs: 100 } },
];

const flexemg = {
  train: 'flexemg/001-Session1Train/001-001.mat',
  test: 'flexemg/001-Session1Test/001-001.mat',
  options: { unit: 'uV' },
};
const myo = { train: 'myo-armband/female0.csv', test: 'myo-armband/female0.csv', options: { sampleRate: 200 } };

/** Each device gets a recording that fits its converter. `factor` makes microvolts of values without a unit. */
const RECORDINGS = {
  flexemg,
  // Its electrodes drift by 15 mV, beyond a 16-bit amplifier's range. Such amplifiers filter at 10 Hz first.
  'high-passed flexemg': { ...flexemg, steps: [{ type: 'filter', options: { kind: 'highpass', cutoffHz: 10 } }] },
  Myo: myo,
  'scaled Myo': { ...myo, factor: 10 },
  BioPatRec: { train: 'biopatrec-db1/1.mat', test: 'biopatrec-db1/1.mat', factor: 1000, samples: 120_000 },
};

/** A device with a fixed rate plays the samples at that rate, and the file is read likewise. */
async function blocksOf(path, { options = {}, factor = 1, samples = Infinity, steps = [] }, { channels, rateHz }) {
  const blocks = [];
  const pipeline = new Pipeline(steps);
  let firstSample = 0;
  for await (const block of blocksIn([sharedPath('data', path)], { options, notify: () => undefined })) {
    const kept = keepChannels(block, range(channels));
    const data = bufferOf(floatsOf(kept).map((value) => value * factor));
    const [filtered] = pipeline.process({ ...kept, data, sampleRate: rateHz, stream: 'file', firstSample });
    blocks.push({ ...filtered, stages: [] });
    firstSample += block.samples;
    if (firstSample >= samples) break;
  }
  return blocks;
}

for (const [protocol, name, shape] of [
  ['lsl', 'flexemg', { channels: 64, rateHz: 1000 }],
  ['quattrocento', 'high-passed flexemg', { channels: 64, rateHz: 2048 }],
  ['sessantaquattro', 'high-passed flexemg', { channels: 64, rateHz: 1000 }],
  ['muovi', 'high-passed flexemg', { channels: 32, rateHz: 2000 }],
  ['bridge', 'flexemg', { channels: 64, rateHz: 1000, chip: 'ads1299' }],
  ['raw', 'flexemg', { channels: 64, rateHz: 1000, chip: 'ads1298' }],
  ['cyton', 'flexemg', { channels: 16, rateHz: 1000, startCommand: 'none' }],
  ['trigno', 'BioPatRec', { channels: 4, rateHz: 2000 }],
  ['bitalino', 'scaled Myo', { channels: 4, rateHz: 1000 }],
  ['myo', 'Myo', { channels: 8, rateHz: 200 }],
  ['lines', 'Myo', { channels: 8, rateHz: 200 }],
]) {
  test(`a ${name} recording keeps its gestures through ${protocol}`, {
    skip: needsShared.skip || needsSocat.skip,
  }, async (t) => {
    const recording = RECORDINGS[name];
    const dataset = await new Pipeline(STEPS).dataset(await blocksOf(recording.train, recording, shape));
    const model = await trainModel(dataset, { options: { model: 'lda' } }, quietly);
    const predictor = await loadPredictor(model);
    const gesturesOf = (blocks) => {
      const pipeline = new Pipeline(STEPS);
      const windows = blocks.flatMap(({ label, repetition, ...block }) => pipeline.process(block));
      return windows.map((window) => argMax(predictor.predict(floatsOf(window))));
    };

    const file = await blocksOf(recording.test, recording, shape);
    const place = await meetingPlace(t, protocol);
    const device = startDevice(t, { ...place.host, ...shape });
    // A board that only streams would send before anyone listens.
    async function* signal() {
      await until(() => device.formats.length > 0);
      yield* file;
    }
    startEmulator(t, { ...place.device, ...shape }, signal(), { fullSpeed: true });
    const samplesIn = (blocks) => sum(blocks.map(({ samples }) => samples));
    // A Myo sends its samples in pairs.
    await until(() => samplesIn(device.blocks) >= samplesIn(file) - 1);

    const [fromFile, fromDevice] = [gesturesOf(file), gesturesOf(device.blocks)];
    const same = fromFile.filter((gesture, index) => gesture === fromDevice[index]).length;
    t.diagnostic(`${protocol}: ${same} of ${fromFile.length} windows agree`);
    assert.ok(new Set(fromFile).size >= 4);
    assert.ok(same >= 0.99 * fromFile.length);
  });
}
