// Times one of our networks on request, in whichever Node runs this file: a line in, a line of JSON out.
const { createInterface } = require('node:readline');
const { flopCount } = require('../../dist/src/engine/flops');
const { networks } = require('../../dist/src/models/networks/entries');
const { benchDataset } = require('../../dist/src/benchmark/bench-case');
const { networkLearner } = require('../../dist/src/models/networks/fit/learner');
const { median, peakGflops, Stopwatch, timesMs } = require('../../dist/src/benchmark/stopwatch');
const { onnxPrediction } = require('./onnx');

const STOCK_STEP_MS = 1500;
const SCALING_BATCH = 8;
const SCALING_ROUNDS = 7;
const ONNX_TURNS = 15;
const ONNX_TURN_MS = 10;
const kind = process.argv[2];
const size = networks[kind].bench;

async function stepFlops(watch) {
  const before = flopCount();
  await watch.trainStep(1);
  return flopCount() - before;
}

/** The median time of each piece of work. They take turns, so that a slow spell of the machine meets all alike. */
async function mediansMs(works, budgetMs) {
  const times = works.map(() => []);
  for (let round = 0; round <= SCALING_ROUNDS; round++) {
    for (const [index, work] of works.entries()) times[index].push(median(await timesMs(work, 1, budgetMs)));
  }
  return times.map(([_warmUp, ...rest]) => median(rest));
}

/** Our time over ONNX Runtime's. The two are close, so they take short turns in one thread, and meet the same machine. */
async function ratiosTo(onnx, watch) {
  const ratios = [];
  for (let turn = 0; turn < ONNX_TURNS; turn++) {
    const theirs = median(await timesMs(onnx, 3, ONNX_TURN_MS));
    ratios.push(median(await timesMs(() => watch.predict(), 3, ONNX_TURN_MS)) / theirs);
  }
  return ratios;
}

async function byChannels(...counts) {
  const watches = [];
  for (const channels of counts) {
    watches.push(await Stopwatch.create(kind, { ...size, rows: channels / 8, columns: 8, batch: SCALING_BATCH }));
  }
  const trainMs = await mediansMs(
    watches.map((watch) => () => watch.trainStep(1)),
    100,
  );
  const predictMs = await mediansMs(
    watches.map((watch) => () => watch.predict()),
    50,
  );
  const found = [];
  for (const [index, watch] of watches.entries()) {
    const arithmetic = { predictFlops: watch.predictFlops, trainFlops: await stepFlops(watch) };
    found.push({ channels: counts[index], predictMs: predictMs[index], trainMs: trainMs[index], ...arithmetic });
    await watch.dispose();
  }
  return found;
}

/** One whole epoch through the learner, with its scaling and validation. Few channels keep it short. */
async function byWindows(...counts) {
  const options = { model: kind, epochs: 1, batchSize: 32, seed: 1, backend: 'wasm' };
  const fits = counts.map((windows) => {
    const data = benchDataset({ ...size, rows: 2, columns: 8, gestures: 4 }, windows);
    return () => networkLearner(kind).fit(data, options, { threads: 1, progress() {}, warn() {} });
  });
  return (await mediansMs(fits, 0)).map((epochMs, index) => ({ windows: counts[index], epochMs }));
}

async function main() {
  const watch = await Stopwatch.create(kind, size);
  let stockBatch;
  let onnx;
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
    overOnnx: async () => {
      onnx ??= await onnxPrediction(kind);
      return ratiosTo(onnx, watch);
    },
    train: (threads) => timesMs(() => watch.trainStep(threads), 1, 300),
    stockPredict: () => timesMs(() => watch.stockPredict(), 2, 100),
    stockTrain: async () =>
      (await timesMs(() => watch.stockTrainStep(stockBatch), 1)).map((ms) => (ms * size.batch) / stockBatch),
    channels: byChannels,
    windows: byWindows,
  };
  for await (const line of createInterface({ input: process.stdin })) {
    const [request, ...numbers] = line.split(' ');
    console.log(JSON.stringify(await requests[request](...numbers.map(Number))));
  }
  await watch.dispose();
}

main();
