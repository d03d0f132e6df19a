const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { csv, fileMaker, noise } = require('../../recordings/reading');
const { launchBrowser, needsChromium, openDialog, openEditor, saveDialog } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');

const flowWith = (file) => [
  { id: 'tab', type: 'tab', label: 'Flow' },
  { id: 'source', z: 'tab', type: 'emg-recording', name: '', path: file, x: 150, y: 50, wires: [[]] },
];

test('the dialog of emg-recording shows how a file is read, and corrects it', needsChromium, async (t) => {
  const make = fileMaker(t);
  const rows = noise(400, 3).map((row, i) => [i / 200, row, i < 150 ? 0 : 2]);
  make(csv([['time', 'FCR', '<img src=x onerror=alert(1)>', 'Acc_X', 'cue'], ...rows]), 'grip.csv');
  for (const name of ['fist_1', 'fist_2', 'open_1', 'open_2']) make(csv(noise(90, 2)), `takes/${name}.csv`);
  const server = await startNodeRed(t, { flow: flowWith('grip.csv'), settings: { myographDataDir: make.folder } });
  const { page, problems } = await openEditor(await launchBrowser(t), server.url);
  await openDialog(page, 'source');
  const preview = page.locator('.myograph-reading');
  const shows = (text) => page.locator('.myograph-reading[aria-busy="false"]', { hasText: text }).waitFor();

  await shows(/3, in a\.u\..*200 Hz.*Left out Acc_X/);
  assert.equal(await preview.locator('polyline').count(), 3);
  await preview.locator('select').selectOption({ label: 'cue' });
  await shows(/2, in a\.u\..*Labels0, 2/);
  await preview.getByRole('checkbox', { name: 'Acc_X' }).check();
  await shows(/3, in a\.u\./);
  await saveDialog(page);
  const saved = await page.evaluate(() => ['columns', 'labelColumn'].map((name) => RED.nodes.node('source')[name]));
  assert.deepEqual(saved, ['2-4', '5']);

  await openDialog(page, 'source');
  await page.fill('#myograph-option-path', 'takes');
  await shows(/There is no column/);
  await preview.getByRole('button', { name: 'Detect the channels' }).click();
  await preview.locator('select').selectOption('');
  await preview.getByRole('button', { name: 'Use the suggested pattern' }).click();
  await shows(/4 files.*Set Sample rate.*fist, open/);
  assert.deepEqual(problems, []);
});

test('the preview reads outside the data folder only what a deployed node names', async (t) => {
  const [inside, outside] = [fileMaker(t), fileMaker(t)];
  const [deployed, other] = ['deployed.csv', 'other.csv'].map((name) => outside(csv(noise(50, 2)), name));
  fs.symlinkSync(outside(Buffer.alloc(64), 'a.dat'), path.join(inside.folder, 'a.dat'));
  inside('a 1 100\na.dat 16\n', 'a.hea');
  const server = await startNodeRed(t, { flow: flowWith(deployed), settings: { myographDataDir: inside.folder } });
  const previewOf = async (file) =>
    (await server.request('myograph/recording-preview', { body: { path: file } })).json();
  assert.equal((await previewOf(deployed)).summary.samples, 50);
  assert.match((await previewOf(other)).message, /outside the data folder/);
  assert.match((await previewOf('a.hea')).refusal, /outside the data folder/);
});
