// What a user gets out of each kind of stored file, as JSON that does not depend on how it is stored.
const fs = require('node:fs');
const path = require('node:path');
const { floatsOf, inspectRecording, loadModel, Pipeline, readGraphFile, readRecordings } = require('../../../dist/src');
const { optionsFromConfig } = require('../../../dist/src/base/options');
const { windowOf } = require('../../../dist/src/datasets/dataset');
const { loadDataset } = require('../../../dist/src/datasets/dataset-file');
const { withPredictor } = require('../../../dist/src/evaluation/test-model');

const releasedFolder = path.join(__dirname, '../../fixtures/released');

async function predictionOf(file) {
  const model = await loadModel(file);
  const windows = new Pipeline(model.input.stages).windows(
    readRecordings([path.join(path.dirname(file), 'recording.csv')]),
  );
  for await (const window of windows) {
    return withPredictor(model, (predictor) => ({
      gestures: model.gestures,
      probabilities: [...predictor.predict(floatsOf(window))],
    }));
  }
}

async function readStored(file) {
  if (file.endsWith('.safetensors')) return predictionOf(file);
  if (file.endsWith('.graph.json')) return readGraphFile(file);
  if (file.endsWith('.windows')) {
    const data = await loadDataset(file);
    return { gestures: data.gestures, labels: [...data.labels], last: [...windowOf(data, data.size - 1)] };
  }
  if (file.endsWith('.flow.json')) {
    const schemaOf = ({ type }) => require(`../../../dist/nodes/${type.slice(4)}/node`).definition.schema;
    return JSON.parse(fs.readFileSync(file, 'utf8')).map((node) => optionsFromConfig(schemaOf(node), node));
  }
  const { channels, samples, sampleRate, unit, labels, head } = await inspectRecording(file, {}, 2);
  return { channels, samples, sampleRate, unit, labels, head };
}

module.exports = { releasedFolder, readStored };
