const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { myographJson } = require('../support/cli');
const { until } = require('../support/flows');
const { needsShared, sharedPath } = require('../support/shared');
const { needsSocat, startCable } = require('./cable');

const TRIAL_SAMPLES = 28_000;
const needs = { skip: needsShared.skip || needsSocat.skip };

test('a flexemg trial gives the same gestures through the serial port as from its file', needs, async (t) => {
  const cable = await startCable(t);
  const [model, copy] = ['lda.safetensors', 'trial.bdf'].map((name) => path.join(cable.folder, name));
  const [training, trial] = ['Train', 'Test'].map((set) => sharedPath(`data/flexemg/001-Session1${set}/001-001.mat`));
  await myographJson(['train', 'lda', training, '--unit', 'uV', '--set', 'mains.frequencyHz=60', '--out', model]);

  // This external gain makes a code about as fine as one of the file's own, and still spans the file's range.
  const board = `--channels 64 --rate 1000 --external-gain 4 --samples ${TRIAL_SAMPLES}`.split(' ');
  const patient = ['--start-command', 'go', '--wait', '600'];
  const recording = myographJson(['record', '--port', cable.port, ...board, ...patient, '--out', copy]);
  await until(() => cable.heard().includes('go'));
  const sent = await myographJson(['emulate', '--port', cable.boardPort, ...board, '--from', trial, '--full-speed']);
  assert.equal(sent.samples, TRIAL_SAMPLES);
  await recording;

  const gesturesIn = async (file) => {
    const { predictions } = await myographJson(['predict', model, file, '--unit', 'uV', '--each']);
    return predictions.map(({ firstSample, gesture }) => `${firstSample} ${gesture}`);
  };
  const [fromFile, fromPort] = [await gesturesIn(trial), new Set(await gesturesIn(copy))];
  const same = fromFile.filter((window) => fromPort.has(window)).length;
  t.diagnostic(`${same} of ${fromFile.length} windows agree`);
  assert.equal(new Set(fromFile.map((window) => window.split(' ')[1])).size, 5);
  assert.ok(same >= 0.99 * fromFile.length);
});
