// The guards of the calibrate example, on real recordings that are spoilt in memory. They run through the function
// behind myograph replay.
const fs = require('node:fs');
const { mean, sum } = require('../../dist/src/base/arrays');
const { scoreCommands } = require('../../dist/src/evaluation/command-scores');
const { readFlow } = require('../../dist/src/flow/flow-file');
const { liveBranchOf } = require('../../dist/src/flow/live-branch');
const { trainersOf } = require('../../dist/src/flow/trainers');
const { GuardFit } = require('../../dist/src/guards/guard-fit');
const { Guards } = require('../../dist/src/guards/guards');
const { replayFlow } = require('../../dist/src/live/replay-flow');
const { loadPredictor } = require('../../dist/src/models/kinds');
const { saveModel } = require('../../dist/src/models/model-file');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { readRecordings } = require('../../dist/src/pipeline/sources/recording');
const { isRest } = require('../../dist/src/signal/prediction');
const { floatsOf } = require('../../dist/src/signal/signal');
const { calibratedModel, simulate, spoilt } = require('../../test/support/guards');
const { sharedPath } = require('../../test/support/shared');
const { SETTINGS, TRAINING_SETTINGS, inHalves } = require('./steps');

const flow = readFlow('calibrate');
const branch = liveBranchOf(flow, { settings: ['mains.frequencyHz=60', ...SETTINGS] });
const [{ recipe }] = trainersOf(flow, { settings: TRAINING_SETTINGS });
const context = { folder: flow.folder, notify() {} };

/** `size` is a multiple of the channel's own RMS, and `from` a share of the recording. */
const FAULTS = {
  'flat from the start': { fault: 'flat' },
  'railed midway': { fault: 'rails', from: 0.4 },
  'noise x 1 from the start': { fault: 'noise', size: 1 },
  'noise x 3 midway': { fault: 'noise', size: 3, from: 0.4 },
  '50 Hz x 1 from the start': { fault: 'hum', size: 1, frequencyHz: 50 },
  '60.3 Hz x 5 midway': { fault: 'hum', size: 5, frequencyHz: 60.3, from: 0.4 },
};

async function read(...names) {
  const blocks = [];
  const file = sharedPath('data/real-use', ...names);
  for await (const block of readRecordings([file], branch.reading, context)) blocks.push(block);
  return blocks;
}

/** Calibrates, replays each of the `recordings`, and gives each one's scores by label. */
async function replayAfter(file, calibration, recordings) {
  const data = await new Pipeline(branch.steps, context).dataset(calibration);
  await saveModel(file, await calibratedModel(data, recipe.options));
  const blocks = Object.entries(recordings).flatMap(([stream, own]) => own.map((block) => ({ ...block, stream })));
  const { labelled } = await replayFlow(branch, file, blocks, context);
  return Object.fromEntries(labelled.map((one) => [one.stream, scoreCommands([one], isRest).byLabel]));
}

const percentOf = (scores, share) =>
  (100 * sum(scores.map((one) => share(one) * one.seconds))) / sum(scores.map(({ seconds }) => seconds));
const rightOf = (scores) =>
  percentOf(
    scores.filter(({ label }) => !isRest(label)),
    ({ right }) => right,
  );
const wrongOf = (scores) => percentOf(scores, ({ wrong }) => wrong);
const average = (rows, measure) => Number(mean(rows.map(measure)).toFixed(1));
const peopleOf = (name) => fs.readdirSync(sharedPath('data/real-use', name)).sort();

async function electrodes(file) {
  const people = [];
  for (const [number, person] of peopleOf('armband-turned').entries()) {
    const clean = await read('armband-turned', person, 'same-wearing.csv.gz');
    const channel = (5 * number + 2) % 8;
    const faulty = Object.entries(FAULTS).map(([name, how]) => [name, spoilt(clean, { ...how, channel })]);
    const calibration = await read('armband-turned', person, 'calibration.csv.gz');
    people.push(await replayAfter(file('model'), calibration, { clean, ...Object.fromEntries(faulty) }));
  }
  const rowOf = (name) =>
    inHalves(people, (some) => [rightOf, wrongOf].map((share) => average(some, (own) => share(own[name]))).join(' / '));
  return Object.fromEntries(Object.keys(people[0]).map((name) => [name, rowOf(name)]));
}

/** Each gesture in turn is left out of the first `repetitions`, and then made in the fourth. */
const unknown = (repetitions) => async (file) => {
  const rows = {};
  for (const person of peopleOf('effort')) {
    const [weak, usual, strong] = await Promise.all(
      [20, 50, 80].map((level) => read('effort', person, `${level}-percent.csv.gz`)),
    );
    const calibration = usual.filter(({ repetition }) => repetition <= repetitions);
    const last = (blocks) => blocks.filter(({ repetition }) => repetition === 4);
    const known = await replayAfter(file('model'), calibration, { usual: last(usual), strong, weak });
    const commanded = [];
    for (const stranger of new Set(usual.map(({ label }) => label).filter((label) => !isRest(label)))) {
      const others = calibration.filter(({ label }) => label !== stranger);
      const { made } = await replayAfter(file('model'), others, { made: last(usual) });
      commanded.push(made.find(({ label }) => label === stranger));
    }
    rows[person] = {
      unknown: average([commanded], wrongOf),
      known: average([known.usual], rightOf),
      'at 80 %': average([known.strong], rightOf),
      'at 20 %': average([known.weak], rightOf),
    };
  }
  const people = Object.values(rows);
  const all = Object.keys(people[0]).map((key) => [key, average(people, (row) => row[key])]);
  return { ...rows, all: Object.fromEntries(all) };
};

/** CPU time beside the bare model's, on a simulated grid of 128 channels at 2 kHz. */
async function cost() {
  const simulated = (session) =>
    simulate({ rows: 8, columns: 16, sampleRate: 2000, repetitions: 2, gestureMs: 1000, session });
  const model = await calibratedModel(await new Pipeline(branch.steps, context).dataset(simulated(1)));
  const predictor = await loadPredictor(model);
  const windows = [];
  for await (const window of new Pipeline(branch.steps, context).windows(simulated(2))) windows.push(window);
  const cpuMs = (work) => {
    const start = process.cpuUsage();
    work();
    return sum(Object.values(process.cpuUsage(start))) / 1000;
  };
  let fit;
  const loadingMs = cpuMs(() => {
    fit = new GuardFit(model);
  });
  const guards = new Guards(fit, branch.guards);
  const guard = (window) => {
    guards.observe({ ...window, values: floatsOf(window) });
    guards.judge(0);
  };
  const [guardsMs, modelMs] = [guard, (window) => predictor.predict(floatsOf(window))].map((work) => {
    for (const window of windows.slice(0, 100)) work(window);
    return cpuMs(() => windows.slice(100).forEach(work)) / (windows.length - 100);
  });
  return { loadingMs, guardsMs, modelMs, ratio: guardsMs / modelMs };
}

module.exports = { electrodes, unknown: unknown(3), 'one-repetition': unknown(1), 'guard-cost': cost };
