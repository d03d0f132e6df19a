// Wrong commands, delay and hold of the calibrate example on real-use/continuous.
const { summaryOf } = require('../../dist/src/evaluation/command-scores');
const { loadModel, saveModel } = require('../../dist/src/models/model-file');
const { refitModel } = require('../../dist/src/training/refit');
const { quietly } = require('../../test/support/datasets');
const { TRAINING_SETTINGS, adapt, flagsOf, inData, inHalves, replay, train } = require('./steps');

const LEFT_OUT = 2;

function rowOf(people) {
  const contractions = people.flat();
  const { wrongCommands, delayMs, held } = summaryOf(contractions);
  const [wrong, heldPercent] = [Number(wrongCommands.toFixed(3)), Number((100 * held).toFixed(1))];
  return { people: people.length, contractions: contractions.length, wrong, delayMs, heldPercent };
}

/** `change` may put another model in the place of each person's. */
async function commands(file, change = async () => undefined) {
  const people = [];
  for (const person of inData('real-use/continuous')) {
    const calibration = `${person}/calibration.csv.gz`;
    await train('calibrate', calibration, file('model'), flagsOf(TRAINING_SETTINGS));
    await change(file('model'), calibration);
    people.push((await replay(file('model'), `${person}/use`)).contractions);
  }
  return inHalves(people, rowOf);
}

async function leaveChannelOut(model) {
  await saveModel(model, await refitModel(await loadModel(model), [LEFT_OUT], quietly));
}

module.exports = {
  commands,
  'commands-refitted': (file) => commands(file, leaveChannelOut),
  'commands-adapted': (file) => commands(file, (model, calibration) => adapt(model, calibration, model)),
};
