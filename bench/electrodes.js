// Do 8 chosen electrodes beat random sets of 8 on a later session? flexemg subject 1, with the connectivity model.
// Usage: node bench/electrodes.js
const { range, mean } = require('../dist/src/base/arrays');
const { Random } = require('../dist/src/base/random');
const { evaluate, LocalRunner, Pipeline, parseOptions, prune, pruningSchema, readRecordings } = require('../dist/src');
const { readFlow } = require('../dist/src/flow/flow-file');
const { trainersOf } = require('../dist/src/flow/trainers');
const { sharedPath } = require('../test/support/shared');

const [KEPT, RANDOM_SETS] = [8, 10];

async function blocksOf(session) {
  const blocks = [];
  for await (const block of readRecordings([sharedPath('data/flexemg', session)])) blocks.push(block);
  return blocks;
}

async function main() {
  const [{ steps, recipe }] = trainersOf(readFlow('connectivity'), { settings: ['mains.frequencyHz=60'] });
  const [train, later] = [await blocksOf('001-Session1Train'), await blocksOf('001-Session2Test')];
  const runner = new LocalRunner();
  const options = parseOptions(pruningSchema, { task: 'electrodes', electrodes: KEPT });
  const { electrodes, nodes } = await prune({ options, data: await new Pipeline(steps).dataset(train) }, runner);

  const random = new Random(1);
  const sets = [electrodes, ...range(RANDOM_SETS).map(() => random.shuffled(range(nodes)).slice(0, KEPT))];
  const rows = [];
  for (const set of sets) {
    const channels = set.map((channel) => channel + 1).join(',');
    const dataset = (blocks) =>
      new Pipeline([{ type: 'filter', options: { kind: 'channels', channels } }, ...steps]).dataset(blocks);
    const { accuracy } = await evaluate(
      { name: '', recipe, data: await dataset(train), test: await dataset(later) },
      runner,
    );
    rows.push({ choice: set === electrodes ? 'chosen' : 'random', channels, accuracy });
  }
  console.table(rows);
  console.log(
    `Chosen ${rows[0].accuracy.toFixed(4)}, mean of random ${mean(rows.slice(1).map(({ accuracy }) => accuracy)).toFixed(4)}`,
  );
}

main();
