// Opens the Node-RED editor in headless Chromium: CHROMIUM_PATH, or the first one on PATH.
const fs = require('node:fs');
const path = require('node:path');

const onPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((file) => fs.existsSync(file));
const needsChromium = { skip: !executablePath && 'no Chromium on PATH; set CHROMIUM_PATH' };

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** It closes when the test ends. */
async function launchBrowser(t) {
  const browser = await require('playwright-core').chromium.launch({ executablePath, args: FLAGS });
  t.after(() => browser.close());
  return browser;
}

/** `problems` collects what the page logs as an error or throws, and any alert that it raises. */
async function openEditor(browser, url, { user, ...context } = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, locale: 'en-US', ...context });
  page.setDefaultTimeout(90_000);
  await page.goto(url);
  if (user) {
    await page.fill('#node-dialog-login-username', user.username);
    await page.fill('#node-dialog-login-password', user.password);
    await page.click('#node-dialog-login-submit');
  }
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => {
    problems.push(`${dialog.type()}: ${dialog.message()}`);
    dialog.dismiss();
  });
  page.on('console', (message) => {
    // Node-RED catches what a node's editor code throws, and logs it as plain text.
    const caught = /^(onedit|Validation error|Definition error|registerType|Unknown type)/.test(message.text());
    if (message.type() === 'error' || caught) problems.push(`${message.text()} ${message.location().url}`);
  });
  await page.waitForFunction(() => window.RED?.workspaces?.active());
  await page.waitForSelector('#red-ui-loading-progress', { state: 'hidden' });
  return { page, problems };
}

async function openDialog(page, id) {
  await page.evaluate((id) => {
    const node = RED.nodes.node(id);
    if (node._def.category === 'config') RED.editor.editConfig('', node.type, id);
    else RED.editor.edit(node);
  }, id);
  await page.waitForSelector('.myograph-form details', { state: 'attached' });
}

async function saveDialog(page) {
  await page.locator('#node-dialog-ok, #node-config-dialog-ok').dispatchEvent('click');
  await page.waitForSelector('.red-ui-tray', { state: 'detached' });
}

/** Opens a tab of the EMG sidebar, and resolves with its panel. */
async function openPanel(page, name) {
  await page.evaluate(() => RED.actions.invoke('myograph:show-emg-tab'));
  await page.click(`.myograph-sidebar [data-panel="${name}"]`);
  return page.locator(`#myograph-${name}`);
}

/** Answers the open question, and waits until it has slid away, so that its buttons cannot pass for the next one's. */
async function answerQuestion(page, label) {
  const question = page.locator('.red-ui-notification', { has: page.locator('.myograph-question') });
  const id = await question.getAttribute('id');
  await question.getByRole('button', { name: label }).click();
  await page.locator(`#${id}`).waitFor({ state: 'detached' });
}

module.exports = { answerQuestion, openPanel, needsChromium, launchBrowser, openEditor, openDialog, saveDialog };
