// Times one of our networks on request, in whichever Node runs this file: a line in, a line of JSON out.
const { createInterface } = require('node:readline');
const { flopCount } = require('../../dist/src/engine/flops');
const { networks } = require('../../dist/src/models/networks/catalogue');
const { benchDataset } = require('../../dist/src/training/network/bench-case');
const { networkLearner } = require('../../dist/src/training/network/learner');
const { median, peakGflops, Stopwatch, timesMs } = require('../../dist/src/training/network/stopwatch');

const STOCK_STEP_MS = 1500;
const SCALING_BATCH = 8;
const kind = process.argv[2];
const size = networks[kind].bench;

async function stepFlops(watch) {
  const before = flopCount();
  await watch.trainStep(1);
  return flopCount() - before;
}

async function atChannels(channels) {
  const watch = await Stopwatch.create(kind, { ...size, rows: channels / 8, columns: 8, batch: SCALING_BATCH });
  const trainFlops = await stepFlops(watch);
  const trainMs = median(await timesMs(() => watch.trainStep(1), 3, 200));
  const predictMs = median(await timesMs(() => watch.predict(), 5, 100));
  await watch.dispose();
  return { channels, predictMs, predictFlops: watch.predictFlops, trainMs, trainFlops };
}

/** One whole epoch through the learner, with its scaling and validation. Few channels keep it short. */
async function fitMs(windows) {
  const data = benchDataset({ ...size, rows: 2, columns: 8, gestures: 4 }, windows);
  const options = { model: kind, epochs: 1, batchSize: 32, seed: 1, backend: 'wasm' };
  const [ms] = await timesMs(
    () => networkLearner(kind).fit(data, options, { threads: 1, progress() {}, warn() {} }),
    1,
  );
  return ms;
}

async function main() {
  const watch = await Stopwatch.create(kind, size);
  let stockBatch;
  const requests = {
    about: async () => {
      stockBatch = await watch.stockBatch(STOCK_STEP_MS);
      return {
        stockBatch,
        predictFlops: watch.predictFlops,
        trainFlops: await stepFlops(watch),
        peak: await peakGflops(),
      };
    },
    predict: () => timesMs(() => watch.predict(), 5, 150),
    train: (threads) => timesMs(() => watch.trainStep(threads), 1, 300),
    stockPredict: () => timesMs(() => watch.stockPredict(), 2, 100),
    stockTrain: async () =>
      (await timesMs(() => watch.stockTrainStep(stockBatch), 1)).map((ms) => (ms * size.batch) / stockBatch),
    channels: atChannels,
    windows: fitMs,
  };
  for await (const line of createInterface({ input: process.stdin })) {
    const [request, argument] = line.split(' ');
    console.log(JSON.stringify(await requests[request](Number(argument))));
  }
  await watch.dispose();
}

main();
