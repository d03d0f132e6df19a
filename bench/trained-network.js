// What a prediction's shortcuts do to a trained network: its answers, beside those of the whole sums in floats.
// Usage: node bench/rounding.js MODEL DATA...
const tf = require('@tensorflow/tfjs-core');
const { argMax } = require('../dist/src/base/arrays');
const { median } = require('../dist/src/benchmark/stopwatch');
const { ModelRun } = require('../dist/src/cli/model-run');
const { windowOf } = require('../dist/src/datasets/dataset');
const { loadPredictor } = require('../dist/src/models/kinds');
const { loadModel } = require('../dist/src/models/model-file');
const { loadInstance } = require('../dist/src/models/networks/instance');

async function main([modelPath, ...paths]) {
  if (paths.length === 0) throw new Error('Name a trained network, and labelled recordings to test it on.');
  const model = await loadModel(modelPath);
  const data = await new ModelRun(model, {}).dataset(paths);
  const predictor = await loadPredictor(model);
  const instance = await loadInstance(model);
  const times = [];
  const right = { predicted: 0, floats: 0 };
  let [changed, largestChange] = [0, 0];
  for (let index = 0; index < data.size; index++) {
    const window = windowOf(data, index);
    const startMs = performance.now();
    const predicted = predictor.predict(window);
    times.push(performance.now() - startMs);
    // As in validation, which takes no shortcut.
    const floats = tf.tidy(() => tf.softmax(instance.logits(instance.scaledWindows(data, [index]))).dataSync());
    const label = model.gestures.indexOf(data.gestures[data.labels[index]]);
    right.predicted += argMax(predicted) === label;
    right.floats += argMax(floats) === label;
    changed += argMax(predicted) !== argMax(floats);
    largestChange = Math.max(largestChange, ...floats.map((value, gesture) => Math.abs(value - predicted[gesture])));
  }
  const percent = (count) => `${((100 * count) / data.size).toFixed(2)} %`;
  console.log(`${model.kind} on Node.js ${process.version}, ${process.arch}: ${median(times).toFixed(3)} ms a window.`);
  console.log(`Accuracy ${percent(right.predicted)}, and ${percent(right.floats)} in floats.`);
  console.log(
    `${changed} of ${data.size} gestures differ, and no probability by more than ${largestChange.toPrecision(2)}.`,
  );
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
