// Accuracy on another wearing, day, person or effort. Each row is given a function that names a temporary file.
const { sharedPath } = require('../../test/support/shared');
const { MAINS_60, inData, train, accuracy, adapt, copyRows, averaged } = require('./steps');

const GRID = sharedPath('data/real-use/grid-turned/s01');
const firstWearing = (part) => sharedPath(`data/flexemg/001-Session1${part}`);

async function armband(file) {
  const results = [];
  for (const person of inData('real-use/armband-turned')) {
    await train('connectivity', `${person}/calibration.csv.gz`, file('model'), MAINS_60);
    const startMs = performance.now();
    const found = await adapt(file('model'), `${person}/turned-unlabelled.csv.gz`, file('adapted'));
    results.push({
      refused: Number(!found),
      commandSeconds: (performance.now() - startMs) / 1000,
      before: await accuracy(file('model'), `${person}/turned.csv.gz`),
      adapted: await accuracy(file('adapted'), `${person}/turned.csv.gz`),
    });
  }
  return averaged(results);
}

const grid = (flow, flags) => async (file) => {
  const trained = await train(flow, firstWearing('Train'), file('model'), [...MAINS_60, ...flags]);
  const found = await adapt(file('model'), `${GRID}/turned-unlabelled`, file('adapted'));
  return {
    ownWearing: await accuracy(file('model'), firstWearing('Test')),
    before: await accuracy(file('model'), `${GRID}/turned`),
    adapted: await accuracy(file('adapted'), `${GRID}/turned`),
    turn: found?.turn,
    trainSeconds: trained.seconds,
    adaptSeconds: found?.seconds,
  };
};

/** Calibrates on every other row of the grid, and then uses the rows between: of the same wearing, and of the turned one. */
async function halfSpacing(file) {
  // In the files the first 8 rows run backwards from channel 32, and the others from channel 64.
  const channelsOfRow = (row) => [1, 2, 3, 4].map((at) => (row < 8 ? 28 - 4 * row + at : 97 - 4 * row - at));
  const rows = (first) => [
    '--columns',
    [0, 2, 4, 6, 8, 10, 12, 14].flatMap((row) => channelsOfRow(row + first)).join(),
  ];
  await train('connectivity', firstWearing('Train'), file('model'), [...MAINS_60, ...rows(0)]);
  const results = {};
  const trials = inData('flexemg/001-Session1Test');
  const wearings = {
    same: [trials.slice(0, 2), trials.slice(2, 6)],
    later: [`${GRID}/turned-unlabelled`, `${GRID}/turned`],
  };
  for (const [name, [unlabelled, test]] of Object.entries(wearings)) {
    const found = await adapt(file('model'), unlabelled, file('adapted'), rows(1));
    const [before, adapted] = [
      await accuracy(file('model'), test, rows(1)),
      await accuracy(file('adapted'), test, rows(1)),
    ];
    results[name] = { before, adapted, turn: found?.turn };
  }
  return results;
}

/** Each day is scored before the model has adapted to it. */
async function days(file) {
  const [first, ...later] = inData('real-use/days');
  for (const model of ['first', 'model']) await train('connectivity', first, file(model));
  const results = [];
  for (const day of later) {
    const scores = { before: await accuracy(file('first'), day), adapted: await accuracy(file('model'), day) };
    results.push({ ...scores, refused: Number(!(await adapt(file('model'), day, file('model')))) });
  }
  return averaged(results);
}

async function newPerson(file) {
  const people = inData('myo-armband').filter((name) => name.endsWith('.csv'));
  const rate = ['--rate', '200'];
  const results = [];
  for (const person of people) {
    const others = people.filter((other) => other !== person);
    await train('connectivity', others, file('model'), [...MAINS_60, ...rate]);
    const first = copyRows(person, file('first.csv'), (_, repetition) => repetition === '1');
    const later = copyRows(person, file('later.csv'), (_, repetition) => repetition !== '1');
    results.push({
      refused: Number(!(await adapt(file('model'), first, file('adapted'), rate))),
      before: await accuracy(file('model'), later, rate),
      adapted: await accuracy(file('adapted'), later, rate),
    });
  }
  return averaged(results);
}

/** Gives a good model rest alone, or rest and one gesture, of the wearing that it knows. */
async function lopsided(file) {
  const losses = [];
  let tried = 0;
  for (const person of inData('real-use/armband-turned')) {
    const same = `${person}/same-wearing.csv.gz`;
    await train('connectivity', `${person}/calibration.csv.gz`, file('model'), MAINS_60);
    for (const gesture of ['rest', 'close', 'open', 'flexion', 'extension']) {
      const part = copyRows(same, file('part.csv'), (label) => label === 'rest' || label === gesture);
      for (const command of ['adapt', 'recentre']) {
        tried++;
        if (!(await adapt(file('model'), part, file('adapted'), [], command))) continue;
        losses.push((await accuracy(file('model'), same)) - (await accuracy(file('adapted'), same)));
      }
    }
  }
  return { tried, refused: tried - losses.length, worstLoss: Math.max(0, ...losses) };
}

async function effort(file) {
  const results = [];
  for (const person of inData('real-use/effort')) {
    await train('connectivity', `${person}/50-percent.csv.gz`, file('model'), MAINS_60);
    const at = (level) => accuracy(file('model'), `${person}/${level}-percent.csv.gz`);
    results.push({ at20: await at(20), at80: await at(80) });
  }
  return averaged(results);
}

module.exports = {
  armband,
  grid: grid('connectivity', []),
  'emg-gnn': grid('emg-gnn', ['--set', 'trainer.epochs=20']),
  'stgcn-gr': grid('stgcn-gr', ['--set', 'trainer.epochs=10']),
  'half-spacing': halfSpacing,
  days,
  'new-person': newPerson,
  lopsided,
  effort,
};
