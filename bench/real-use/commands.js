// Wrong commands, delay and hold of the calibrate example on real-use/continuous.
const { summaryOf } = require('../../dist/src/evaluation/command-scores');
const { TRAINING_SETTINGS, flagsOf, inData, inHalves, replay, train } = require('./steps');

function rowOf(people) {
  const contractions = people.flat();
  const { wrongCommands, delayMs, held } = summaryOf(contractions);
  const [wrong, heldPercent] = [Number(wrongCommands.toFixed(3)), Number((100 * held).toFixed(1))];
  return { people: people.length, contractions: contractions.length, wrong, delayMs, heldPercent };
}

async function commands(file) {
  const people = [];
  for (const person of inData('real-use/continuous')) {
    await train('calibrate', `${person}/calibration.csv.gz`, file('model'), flagsOf(TRAINING_SETTINGS));
    people.push((await replay(file('model'), `${person}/use`)).contractions);
  }
  return inHalves(people, rowOf);
}

module.exports = { commands };
