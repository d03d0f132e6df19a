// The commands that the rows are made of.
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { mean } = require('../../dist/src/base/arrays');
const { myograph, myographJson } = require('../../test/support/cli');
const { sharedPath } = require('../../test/support/shared');

const MAINS_60 = ['--set', 'mains.frequencyHz=60'];
/** Changes to the calibrate example, for the rows that replay it. */
const SETTINGS = process.argv.slice(2).filter((word) => word.includes('='));
const TRAINING_SETTINGS = SETTINGS.filter((setting) => !/^(decision|classifier)\./.test(setting));
const flagsOf = (settings) => settings.flatMap((setting) => ['--set', setting]);

/** The full paths of what a folder of the data holds. */
function inData(folder) {
  const whole = sharedPath('data', folder);
  return fs
    .readdirSync(whole)
    .sort()
    .map((name) => path.join(whole, name));
}

const train = (flow, data, model, flags = []) =>
  myographJson(['train', flow, ...[data].flat(), '--out', model, '--set', 'trainer.check=false', ...flags]);

/** In per cent. */
async function accuracy(model, data, flags = []) {
  return 100 * (await myographJson(['predict', model, ...[data].flat(), ...flags])).accuracy;
}

/** The findings, or undefined after a refusal, when `out` is the model as it was. */
async function adapt(model, data, out, flags = [], command = 'adapt') {
  const { code, stdout } = await myograph([command, model, ...[data].flat(), '--out', out, '--json', ...flags]);
  if (code === 0) return JSON.parse(stdout);
  if (out !== model) fs.copyFileSync(model, out);
  return undefined;
}

const replay = (model, data) => myographJson(['replay', 'calibrate', data, '--model', model, ...flagsOf(SETTINGS)]);

/** Copies a table with those rows whose last two cells, the label and the repetition, are wanted. */
function copyRows(table, out, wanted) {
  const bytes = fs.readFileSync(table);
  const lines = String(table.endsWith('.gz') ? zlib.gunzipSync(bytes) : bytes).split(/\r?\n/);
  const kept = lines.filter((line) => !/^-?\d/.test(line) || wanted(...line.split(',').slice(-2)));
  fs.writeFileSync(out, kept.join('\n'));
  return out;
}

/** The mean of each figure over the results. */
function averaged(results) {
  const means = Object.keys(results[0]).map((name) => [name, Number(mean(results.map((own) => own[name])).toFixed(2))]);
  return { count: results.length, ...Object.fromEntries(means) };
}

/** The constants of the guards and of the decision were chosen on every other person. */
function inHalves(people, summarise) {
  const [tunedOn, others] = [0, 1].map((half) => summarise(people.filter((_, index) => index % 2 === half)));
  return { tunedOn, others, all: summarise(people) };
}

module.exports = {
  MAINS_60,
  SETTINGS,
  TRAINING_SETTINGS,
  flagsOf,
  inData,
  train,
  accuracy,
  adapt,
  replay,
  copyRows,
  averaged,
  inHalves,
};
