// What a user gets out of each kind of stored file, as JSON that does not depend on how it is stored.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { floatsOf, inspectRecording, loadModel, Pipeline, readGraphFile, readRecordings } = require('../../../dist/src');
const { optionsFromConfig } = require('../../../dist/src/base/options');
const { loadTake } = require('../../../dist/src/calibration/take');
const { calibrationOf } = require('../../../dist/src/models/kept-signal');
const { readRecord } = require('../../../dist/src/people/person-record');
const { unpackPerson } = require('../../../dist/src/transfer/person-archive');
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
      keptWindows: calibrationOf(model)?.size,
      keptOnsets: model.kept?.onsets?.stretches,
      probabilities: [...predictor.predict(floatsOf(window))],
    }));
  }
}

async function exportedRecord(archive) {
  const gateway = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const folder = path.join(gateway, 'person');
  try {
    return await readRecord(await unpackPerson(archive, folder, 1), folder);
  } finally {
    fs.rmSync(gateway, { recursive: true });
  }
}

async function readStored(file) {
  if (file.endsWith('.zip')) return exportedRecord(file);
  if (file.endsWith('.take')) {
    return (await loadTake(file)).map((block) => {
      const { label, repetition, samples, targets } = block;
      return { label, repetition, samples, last: floatsOf(block).at(-1), target: floatsOf(targets).at(-1) };
    });
  }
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
