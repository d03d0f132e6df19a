// Stores a small file of each format in test/fixtures/released/<version>/, with what this release reads from it.
// Later releases must read the same. Run it once for a release that changes a format, after `npm run build`.
const fs = require('node:fs');
const path = require('node:path');
const os = require('node:os');
const { DataFolder, bufferOf, openWriter, Pipeline, saveModel, writeGraphFile } = require('../dist/src');
const { floatsOf, sliceBlock } = require('../dist/src/signal/signal');
const { ModelRecord } = require('../dist/src/calibration/model-record');
const { Take } = require('../dist/src/calibration/take');
const { withCalibration } = require('../dist/src/models/kept-signal');
const { People } = require('../dist/src/people/people');
const { exportPerson } = require('../dist/src/transfer/person-archive');
const { modelKinds } = require('../dist/src/models/kinds');
const { saveDataset } = require('../dist/src/datasets/dataset-file');
const { trainModel } = require('../dist/src/training/train');
const { version } = require('../package.json');
const { releasedFolder, readStored } = require('../test/system/gateway/stored');
const { labelledBlocks, quietly } = require('../test/support/datasets');

const TINY = { epochs: 1, width: 4, depth: 2, denseWidth: 4, trees: 3 };
const SHALLOWEST_RESNET = { depth: 14, width: 2 };
const signal = { samples: 60, repetitions: 2 };

const LEAD_IN = 32;
const DATE = '2026-01-01T00:00:00.000Z';

function withTargets(block) {
  const data = bufferOf(new Float32Array(block.samples).fill({ fist: 1, open: -1, rest: 0 }[block.label]));
  return { ...block, targets: { names: ['grip'], data } };
}

/** As from a cue: a gesture's first samples have no label, and it is far stronger than the rest before it. */
function withLeadIn(block) {
  if (block.label === 'rest') return { ...block, data: bufferOf(floatsOf(block).map((value) => value / 10)) };
  const { label: _, ...leadIn } = sliceBlock(block, 0, LEAD_IN);
  return [leadIn, sliceBlock(block, LEAD_IN, block.samples)];
}

/** An export holds the person, the list of their model's versions, and a result. */
async function storePerson(archive, modelFile) {
  const gateway = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  const people = new People(new DataFolder(gateway));
  const person = await people.add('P01');
  const folder = people.folderOf(person);
  const provenance = { origin: 'trained', date: DATE, people: [person.name], problems: [] };
  await new ModelRecord(folder.resolve('models/gestures.safetensors')).putInUse(modelFile, provenance);
  await people.addResult(person, { test: 'motion', date: DATE, figures: { completionRate: 0.75 } });
  await fs.promises.writeFile(archive, await exportPerson(person, folder.resolve('.')));
  fs.rmSync(gateway, { recursive: true });
}

async function main() {
  const folder = path.join(releasedFolder, version);
  fs.mkdirSync(folder);
  const file = (name) => path.join(folder, name);
  for (const kind of Object.keys(modelKinds)) {
    const learnOnsets = kind === 'connectivity';
    // Onsets are stored only where windows overlap.
    const stepMs = learnOnsets ? 8 : 16;
    const window = { type: 'window', options: { lengthMs: 16, stepMs, context: kind === 'cnn-mstgcn' ? 2 : 1 } };
    const changed = { regression: withTargets, connectivity: withLeadIn }[kind] ?? ((block) => block);
    const blocks = labelledBlocks(signal).flatMap(changed);
    const data = await new Pipeline([{ type: 'filter' }, window, { type: 'graph' }]).dataset(blocks);
    const options = { model: kind, learnOnsets, ...TINY, ...(kind === 'resnet50' && SHALLOWEST_RESNET) };
    await saveModel(file(`${kind}.safetensors`), withCalibration(await trainModel(data, { options }, quietly), data));
    if (kind === 'lda') await saveDataset(file('collected.windows'), data);
  }
  const take = new Take();
  take.add(withTargets(labelledBlocks(signal)[0]));
  await take.save(file('fist.take'));
  await storePerson(file('person.zip'), file('lda.safetensors'));
  for (const name of ['recording.csv', 'recording.bdf']) {
    const writer = await openWriter(file(name));
    for (const block of labelledBlocks({ ...signal, repetitions: 1 })) await writer.write(block);
    await writer.close();
  }
  await writeGraphFile(file('pruned.graph.json'), {
    nodes: 4,
    edges: [{ source: 0, target: 3, score: 0.5 }],
    electrodes: [0, 3],
  });
  const flows = fs.readdirSync(path.join(__dirname, '../examples')).flatMap((name) => require(`../examples/${name}`));
  const oneOfEachType = new Map(flows.filter(({ type }) => type.startsWith('emg-')).map((node) => [node.type, node]));
  fs.writeFileSync(file('nodes.flow.json'), `${JSON.stringify([...oneOfEachType.values()])}\n`);

  const expected = {};
  for (const name of fs.readdirSync(folder)) expected[name] = await readStored(file(name));
  fs.writeFileSync(file('expected.json'), `${JSON.stringify(expected)}\n`);
}

main();
