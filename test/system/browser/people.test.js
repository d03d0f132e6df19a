const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { saveResult } = require('../../../dist/src/people/results');
const { admin, adminAuth, tokenFor } = require('../../support/accounts');
const { answerQuestion, launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');

const MARKUP = '<img src=x onerror=alert(1)> ../=1 __n__';
const released = (name) => path.join(__dirname, '../../fixtures/released/0.1.0', name);

const flow = [
  { id: 'tab', type: 'tab' },
  { id: 'file', type: 'emg-model' },
  { id: 'classifier', z: 'tab', type: 'emg-classifier', modelFile: 'file', x: 200, y: 60, wires: [] },
];

test('people and files in the sidebar, under adminAuth', needsChromium, async (t) => {
  const red = await startNodeRed(t, { flow, settings: { adminAuth, myographMaxUploadMb: 1 } });
  const token = await tokenFor(red, admin);
  const { page, problems } = await openEditor(await launchBrowser(t), red.url, { user: admin });
  const wearer = page.locator('.myograph-wearer');
  const answer = (label) => answerQuestion(page, label);
  const downloadBy = async (button) => (await Promise.all([page.waitForEvent('download'), button.click()]))[0];

  const people = await openPanel(page, 'people');
  await people.getByRole('textbox').fill(MARKUP);
  await people.getByRole('textbox').press('Enter');
  await wearer.getByText(MARKUP).waitFor();
  await wearer.getByText('No model yet').waitFor();
  const { chosen } = await (await red.request('myograph/people', { token })).json();
  const folder = path.join(red.folder, 'people', chosen);

  await t.test('results are charted over the visits', async () => {
    for (const [day, completionRate] of [0.5, 0.75].entries()) {
      const figures = { completionRate, completionTimeS: 3 - day, [MARKUP]: 1 };
      await saveResult(folder, { test: 'motion', date: `2025-03-0${day + 1}T12:00:00Z`, figures });
    }
    await people.getByText('75 %').waitFor();
    await people.locator('select').selectOption('Motion Test: completion time, s');
    await people.getByText('2 s', { exact: true }).waitFor();
    assert.equal(await people.locator('option').last().textContent(), `Motion Test: ${MARKUP}`);
  });

  await t.test('files go up and come down, and a model is replaced only after a yes', async () => {
    const files = await openPanel(page, 'files');
    const upload = (file) => files.locator('input[type=file]').setInputFiles(file);
    await files.getByLabel('Models', { exact: true }).selectOption('file');
    await upload([released('recording.csv'), released('lda.safetensors')]);
    await wearer.getByText('version 1').waitFor();
    const saved = await downloadBy(files.getByLabel('Download recordings/recording.csv'));
    assert.deepEqual(fs.readFileSync(await saved.path()), fs.readFileSync(released('recording.csv')));
    assert.equal((await fetch(saved.url())).status, 401, 'a ticket works once');

    await upload(released('svm.safetensors'));
    await answer('Cancel');
    await files.getByText('has changed nothing').waitFor();
    const inUse = fs.readFileSync(path.join(folder, 'models/gestures.safetensors'));
    assert.deepEqual(inUse, fs.readFileSync(released('lda.safetensors')));
    await upload(released('svm.safetensors'));
    await answer('Go ahead');
    await wearer.getByText('version 2').waitFor();

    await upload({ name: 'large.csv', mimeType: 'text/csv', buffer: Buffer.alloc(1e6 + 1) });
    await files.getByText('larger than the limit of 1 MB').waitFor();
  });

  await t.test('a person is exported, deleted and imported', async () => {
    await openPanel(page, 'people');
    const exported = await downloadBy(people.getByRole('button', { name: 'Export' }));
    assert.match(exported.suggestedFilename(), /^person-[\w-]+\.zip$/);
    const archive = { name: 'a.zip', mimeType: 'application/zip', buffer: fs.readFileSync(await exported.path()) };
    await people.getByRole('button', { name: 'Choose' }).click();
    await wearer.getByText('Nobody').waitFor();
    // The list may hear of the choice an answer later, and then closes the record.
    await people.getByRole('button', { name: 'Delete' }).waitFor({ state: 'hidden' });
    await people.getByRole('button', { name: MARKUP }).click();
    await people.getByRole('button', { name: 'Delete' }).click();
    await answer('Delete');
    await people.getByRole('button', { name: MARKUP }).waitFor({ state: 'detached' });
    assert.equal(fs.existsSync(folder), false);
    await people.locator('input[type=file]').setInputFiles(archive);
    await people.getByText('2 model versions and 2 test results').waitFor();
    await people.getByRole('button', { name: 'Choose' }).click();
    await wearer.getByText('version 2').waitFor();
  });

  await t.test('a person is renamed, and keeps their model', async () => {
    await people.getByRole('button', { name: 'Rename' }).click();
    await page.getByLabel('New code').fill('P07');
    await answer('Rename');
    await wearer.getByText('P07').waitFor();
    await wearer.getByText('version 2').waitFor();
  });

  assert.deepEqual(problems, []);
});
