// Models that keep their calibration, and recordings with a spoilt channel.
const { sum } = require('../../dist/src/base/arrays');
const { parseOptions } = require('../../dist/src/base/options');
const { Random } = require('../../dist/src/base/random');
const { withCalibration } = require('../../dist/src/models/kept-signal');
const { simulatorSource } = require('../../dist/src/pipeline/sources/simulator');
const { channelOf, detrended, rmsOf } = require('../../dist/src/signal/quality');
const { bufferOf, floatsOf } = require('../../dist/src/signal/signal');
const { trainModel } = require('../../dist/src/training/train');

const quietly = { threads: 1, progress() {}, warn() {} };

const ARMBAND = { rows: 1, columns: 8, sampleRate: 500, gestures: 'fist, open, flex', repetitions: 3 };

/** Labelled blocks of a simulated armband, unless the options say otherwise. */
const simulate = (options) => [
  ...simulatorSource.blocks(parseOptions(simulatorSource.schema, { ...ARMBAND, ...options })),
];

async function calibratedModel(data, options = { model: 'connectivity' }) {
  return withCalibration(await trainModel(data, { options }, quietly), data);
}

/** `size` is a multiple of the channel's RMS; `from` and `to` are shares of the recording. No block gets a flag. */
function spoilt(blocks, { channel, fault, size = 1, frequencyHz = 60, from = 0, to = 1 }) {
  const samples = sum(blocks.map((block) => block.samples));
  const power = sum(blocks.map((block) => rmsOf(detrended(channelOf(block, channel))) ** 2 * block.samples)) / samples;
  const rms = size * Math.sqrt(power);
  const random = new Random(channel + 1);
  const spoil = {
    flat: () => 0,
    rails: () => 10 * rms,
    weak: (value) => size * value,
    noise: (value) => value + rms * random.normal(),
    hum: (value, seconds) => value + rms * Math.SQRT2 * Math.sin(2 * Math.PI * frequencyHz * seconds),
  }[fault];
  let sample = 0;
  return blocks.map((block) => {
    const values = floatsOf(block).slice();
    for (let at = channel; at < values.length; at += block.channels, sample++) {
      if (sample >= from * samples && sample < to * samples) values[at] = spoil(values[at], sample / block.sampleRate);
    }
    return { ...block, data: bufferOf(values) };
  });
}

module.exports = { calibratedModel, quietly, simulate, spoilt };
