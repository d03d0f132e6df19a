const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { DataFolder } = require('../../dist/src/base/data-folder');
const { People } = require('../../dist/src/people/people');
const { writeGraphFile } = require('../../dist/src/graph/graph-file');
const { loadModel, saveModel } = require('../../dist/src/models/model-file');
const { choicesOf } = require('../../dist/nodes/admin/choices');
const { assertRefusal, myographJson } = require('../support/cli');

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
const at = (name) => path.join(cwd, name);
const run = (line) => myographJson(line.split(' '), { cwd });
const contents = () =>
  fs
    .readdirSync(cwd, { recursive: true })
    .sort()
    .map((name) => [name, fs.statSync(at(name)).isFile() && fs.readFileSync(at(name), 'latin1')]);

before(async () => {
  await run('simulate --out q/a.csv --rows 1 --columns 4 --rate 1000 --gestures fist,open --repetitions 2');
  fs.copyFileSync(at('q/a.csv'), at('q/b.csv'));
  fs.copyFileSync(at('q/a.csv'), at('day.gestures.csv'));
  fs.writeFileSync(at('flows.json'), '[]');
  fs.writeFileSync(at('notes.html'), '<!doctype html><p>Mine</p>');
  fs.writeFileSync(at('torch.safetensors'), '\x02\0\0\0\0\0\0\0{}');
  fs.symlinkSync(at('q/a.csv'), at('link.safetensors'));
  await run('train lda q/a.csv --out arm.safetensors');
});
after(() => fs.rmSync(cwd, { recursive: true, force: true }));

test('no command replaces an input, or a file of another kind', async () => {
  const earlier = contents();
  for (const [line, pattern] of [
    ['evaluate lda --report q/a.csv q/b.csv', /q\/a.csv: the file there is not a Myograph report/],
    ['evaluate lda q --report day.html', /day.gestures.csv: the file there is not a Myograph report's table/],
    ['evaluate lda q --report notes.html', /notes.html: the file there is not/],
    ['train lda q/a.csv --out ./q/a.csv', /also reads it/],
    ['train lda q/a.csv --out link.safetensors', /also reads it/],
    ['train lda q --out torch.safetensors', /not a Myograph model/],
    ['recentre arm.safetensors q --out q/b.csv', /not a Myograph model/],
    ['prune arm.safetensors q --electrodes 2 --out flows.json', /not a Myograph graph/],
    ['prune arm.safetensors q --electrodes 2 --out both --report both', /two outputs/],
  ]) {
    await assertRefusal(line.split(' '), pattern, { cwd });
  }
  assert.deepEqual(contents(), earlier);
});

test('the writers that nodes use refuse a file of another kind too, and replace a damaged model', async () => {
  const model = await loadModel(at('arm.safetensors'));
  await assert.rejects(saveModel(at('flows.json'), model), /not a Myograph model/);
  await assert.rejects(writeGraphFile(at('flows.json'), { nodes: 4, edges: [] }), /not a Myograph graph/);
  assert.equal(fs.readFileSync(at('flows.json'), 'utf8'), '[]');
  fs.writeFileSync(at('damaged.safetensors'), Buffer.alloc(100));
  await saveModel(at('damaged.safetensors'), model);
  assert.deepEqual((await loadModel(at('damaged.safetensors'))).gestures, model.gestures);
});

test('reports are written again among the recordings, and their tables are not taken for recordings', async () => {
  const prune = 'prune arm.safetensors q --electrodes 2 --out q/graph.json --report q/pruning.html';
  await run(prune);
  const first = await run('evaluate lda q --report q/report.html');
  const tables = fs.readdirSync(at('q')).filter((name) => name.endsWith('.csv'));
  assert.ok(tables.length > 8);
  const second = await run(`evaluate lda ${tables.map((name) => `q/${name}`).join(' ')} --report q/report.html`);
  assert.deepEqual(second.confusion, first.confusion);
  await run(prune);
  const { choices } = await choicesOf('recording', new People(new DataFolder(cwd)));
  assert.deepEqual(
    choices.map(({ value }) => value),
    ['day.gestures.csv', 'q', 'q/a.csv', 'q/b.csv'],
  );
});
