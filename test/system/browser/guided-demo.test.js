const assert = require('node:assert/strict');
const { test } = require('node:test');
const { answerQuestion, launchBrowser, needsChromium, openEditor } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');

test('the guided demo goes from the import menu to correct live gestures by clicks alone', needsChromium, async (t) => {
  const [red, browser] = await Promise.all([startNodeRed(t), launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url);
  const onCanvas = (label) => page.locator('.red-ui-flow-node-group', { hasText: label }).last();
  const press = (label) => onCanvas(label).locator('.red-ui-flow-node-button-button').click();
  const sidebar = page.locator('.myograph-sidebar');
  const click = (name) => sidebar.getByRole('button', { name }).click();

  await page.click('#red-ui-header-button-sidemenu');
  await page.click('#menu-item-import');
  await page.click('#red-ui-tab-red-ui-clipboard-dialog-import-tab-examples');
  const examples = page.locator('#red-ui-clipboard-dialog-import-tab-examples');
  await examples.getByText('@myograph/node-red').click();
  await examples.getByText('calibrate', { exact: true }).click();
  await page.click('#red-ui-clipboard-dialog-ok');
  await page.locator('.red-ui-tab', { hasText: 'Guided calibration' }).click();
  await page.click('#red-ui-header-button-deploy');
  await onCanvas('32 ch, 1000 Hz').waitFor();

  await press(/^scope/);
  await sidebar.getByText('32 channels at 1000 Hz').waitFor();
  await click('Calibrate');
  await click('Start');
  await sidebar.locator('#myograph-calibrate .myograph-headline', { hasText: 'rest' }).waitFor();
  await click('Pause');
  await sidebar.getByText('Paused').waitFor();
  await click('Redo');
  await click('Train');
  const score = await sidebar.locator('.myograph-score .myograph-headline').textContent();
  assert.ok(Number.parseFloat(score) >= 90, score);

  const train = sidebar.locator('#myograph-train');
  await train.locator('.myograph-version', { hasText: 'Version 1' }).getByText('In use').waitFor();
  await train.getByText('More actions').click();
  await click('Clear');
  await train.getByText('18 of 18 takes saved').waitFor();
  await page.getByText('Discard what this node has collected?').waitFor();
  await answerQuestion(page, 'Clear');
  await train.getByText('None yet').waitFor();

  await click('See live gestures');
  for (const gesture of ['flex', 'fist', 'open']) {
    await press(`ask: ${gesture}`);
    await sidebar.locator('#myograph-live .myograph-headline', { hasText: gesture }).waitFor();
  }
  assert.deepEqual(problems, []);
  assert.doesNotMatch(red.log(), /\[error\](?!.*no model)/);
});
