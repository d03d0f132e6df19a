// Wrong commands, delay and hold of the calibrate example on real-use/continuous, through myograph train and replay.
// Usage: node bench/commands.js [NODE.OPTION=VALUE...]
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { summaryOf } = require('../dist/src/evaluation/command-scores');
const { myographJson } = require('../test/support/cli');
const { sharedPath } = require('../test/support/shared');

const data = sharedPath('data/real-use/continuous');
const settings = process.argv.slice(2);
const flagsOf = (chosen) => chosen.flatMap((setting) => ['--set', setting]);

async function contractionsOf(person, folder) {
  const model = path.join(folder, `${person}.safetensors`);
  const forTraining = flagsOf(settings.filter((setting) => !/^(decision|classifier)\./.test(setting)));
  await myographJson([
    'train',
    'calibrate',
    path.join(data, person, 'calibration.csv.gz'),
    '--out',
    model,
    ...forTraining,
  ]);
  const replay = await myographJson([
    'replay',
    'calibrate',
    path.join(data, person, 'use'),
    '--model',
    model,
    ...flagsOf(settings),
  ]);
  return replay.contractions;
}

function rowOf(people) {
  const contractions = people.flat();
  const { wrongCommands, delayMs, held } = summaryOf(contractions);
  const [wrong, heldPercent] = [Number(wrongCommands.toFixed(3)), Number((100 * held).toFixed(1))];
  return { people: people.length, contractions: contractions.length, wrong, delayMs, heldPercent };
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const people = [];
  try {
    for (const person of fs.readdirSync(data).sort()) people.push(await contractionsOf(person, folder));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  // The decision's constants were chosen on every other person.
  console.table({
    'tuned on': rowOf(people.filter((_, index) => index % 2 === 0)),
    'the others': rowOf(people.filter((_, index) => index % 2 === 1)),
    all: rowOf(people),
  });
}

main();
