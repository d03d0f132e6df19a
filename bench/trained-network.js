// A trained network's predictions on real windows: their answers beside those of the whole sums in floats, and their
// time, which falls with the share of zeros. An EMG-GNN takes turns with one of the same size in ONNX Runtime.
// Usage: node bench/trained-network.js MODEL DATA...
const tf = require('@tensorflow/tfjs-core');
const { argMax } = require('../dist/src/base/arrays');
const { median, timesMs } = require('../dist/src/benchmark/stopwatch');
const { ModelRun } = require('../dist/src/cli/model-run');
const { windowOf } = require('../dist/src/datasets/dataset');
const { loadPredictor } = require('../dist/src/models/kinds');
const { loadModel } = require('../dist/src/models/model-file');
const { loadInstance } = require('../dist/src/models/networks/instance');
const { exportPeer, hasOnnxRuntime, onnxPrediction } = require('./peers/onnx');

const WINDOWS_PER_TURN = 50;
const WARM_UP_TURNS = 10;

async function printAgreement(model, data, predictor) {
  const instance = await loadInstance(model);
  const right = { predicted: 0, floats: 0 };
  let [changed, largestChange] = [0, 0];
  for (let index = 0; index < data.size; index++) {
    const predicted = predictor.predict(windowOf(data, index));
    // As in validation, which takes no shortcut.
    const floats = tf.tidy(() => tf.softmax(instance.logits(instance.scaledWindows(data, [index]))).dataSync());
    const label = model.gestures.indexOf(data.gestures[data.labels[index]]);
    right.predicted += argMax(predicted) === label;
    right.floats += argMax(floats) === label;
    changed += argMax(predicted) !== argMax(floats);
    largestChange = Math.max(largestChange, ...floats.map((value, gesture) => Math.abs(value - predicted[gesture])));
  }
  const percent = (count) => `${((100 * count) / data.size).toFixed(2)} %`;
  console.log(`Accuracy ${percent(right.predicted)}, and ${percent(right.floats)} in floats.`);
  console.log(
    `${changed} of ${data.size} gestures differ, and no probability by more than ${largestChange.toPrecision(2)}.`,
  );
}

/** Its weights are random, which makes no difference to its time. */
function peerOf({ kind, input, gestures, settings }) {
  if (kind !== 'emg-gnn' || !hasOnnxRuntime()) return undefined;
  const sizes = [input.channels, input.context * input.samples, gestures.length, settings.width, settings.depth];
  return exportPeer(kind, sizes) && onnxPrediction(kind);
}

async function printTimes(model, data, predictor) {
  const peer = await peerOf(model);
  const [ours, theirs] = [[], []];
  let next = 0;
  const predict = () => predictor.predict(windowOf(data, next++ % data.size));
  for (let turn = -WARM_UP_TURNS; turn * WINDOWS_PER_TURN < data.size; turn++) {
    if (turn === 0) for (const times of [ours, theirs]) times.length = 0;
    ours.push(...(await timesMs(predict, WINDOWS_PER_TURN)));
    if (peer) theirs.push(...(await timesMs(peer, WINDOWS_PER_TURN)));
  }
  console.log(`A prediction takes ${median(ours).toFixed(3)} ms.`);
  if (!peer) return;
  const ratio = median(ours) / median(theirs);
  console.log(`ONNX Runtime takes ${median(theirs).toFixed(3)} ms, so the ratio is ${ratio.toFixed(2)}.`);
}

async function main([modelPath, ...paths]) {
  if (paths.length === 0) throw new Error('Name a trained network, and labelled recordings to test it on.');
  const model = await loadModel(modelPath);
  const data = await new ModelRun(model, {}).dataset(paths);
  const predictor = await loadPredictor(model);
  console.log(`${model.kind} on Node.js ${process.version}, ${process.arch}`);
  await printAgreement(model, data, predictor);
  await printTimes(model, data, predictor);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
