// Stores a small file of each format in test/fixtures/released/<version>/, with what this release reads from it.
// Later releases must read the same. Run it once for a release that changes a format, after `npm run build`.
const fs = require('node:fs');
const path = require('node:path');
const { openWriter, saveModel, writeGraphFile } = require('../dist/src');
const { modelKinds } = require('../dist/src/models/kinds');
const { saveDataset } = require('../dist/src/datasets/dataset-file');
const { trainModel } = require('../dist/src/training/train');
const { version } = require('../package.json');
const { releasedFolder, readStored } = require('../test/system/gateway/stored');
const { labelledBlocks, labelledDataset, quietly } = require('../test/support/datasets');

const TINY = { epochs: 1, width: 4, depth: 2, denseWidth: 4, trees: 3 };
const SHALLOWEST_RESNET = { depth: 14, width: 2 };
const signal = { samples: 60, repetitions: 2 };

async function main() {
  const folder = path.join(releasedFolder, version);
  fs.mkdirSync(folder);
  const file = (name) => path.join(folder, name);
  for (const kind of Object.keys(modelKinds)) {
    const window = { type: 'window', options: { lengthMs: 16, stepMs: 16, context: kind === 'cnn-mstgcn' ? 2 : 1 } };
    const data = await labelledDataset(signal, [{ type: 'filter' }, window, { type: 'graph' }]);
    const options = { model: kind, ...TINY, ...(kind === 'resnet50' && SHALLOWEST_RESNET) };
    await saveModel(file(`${kind}.safetensors`), await trainModel(data, { options }, quietly));
    if (kind === 'lda') await saveDataset(file('collected.windows'), data);
  }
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
