// Two people's visits, through the wearer's screen. MYOGRAPH_SCREENSHOTS names a folder for a picture of every step.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { admin, adminAuth, tokenFor, viewer } = require('../../support/accounts');
const { launchBrowser, needsChromium } = require('../../support/browser');
const { temporaryFolder } = require('../../support/files');
const { startNodeRed } = require('../../support/node-red');
const { probedExample } = require('../../support/probe');

const TABLET = { width: 1024, height: 768 };
const [FIRST, SECOND] = ['P01', '<img src=x> ../P02'];
const ROOT = path.join(__dirname, '../../..');

function shortFlow(subject) {
  const example = probedExample('wearer');
  example.set('emg-simulator', { subject, rows: 1, columns: 8, gestureMs: 1300, restMs: 500 });
  example.set('emg-cue', { repetitions: 2, holdMs: 850, restMs: 650, transitionMs: 400 });
  example.set('emg-trainer', { recentreMs: 7500 });
  example.set('emg-control-test', { ringRadius: 0.4, targetWidth: 0.4, targetLimitMs: 60_000 });
  example.set('emg-decision', { timeoutMs: 2000 });
  example.set('emg-control-test', { gestures: 'open', repetitions: 1, targets: 2, restMs: 400, dwellMs: 300 });
  return example.flow;
}

async function tellSimulator(red, payload) {
  const body = { __user_inject_props__: [{ p: 'payload', v: JSON.stringify(payload), vt: 'json' }] };
  await red.request('inject/wearer-turn', { body, token: await tokenFor(red, admin) });
}

async function openTablet(browser) {
  const page = await browser.newPage({ viewport: TABLET, hasTouch: true, locale: 'en-US' });
  page.setDefaultTimeout(90_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security') && problems.push(message.text()));
  await page.addInitScript(() => {
    // A loaded machine can hold the page up for so long that a round has to be repeated.
    window.goingOn = setInterval(
      () => [...document.querySelectorAll('button')].find((one) => one.textContent === 'Go on')?.click(),
      500,
    );
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (...when) {
      window.sounded = true;
      start.apply(this, when);
    };
  });
  const button = (name) => page.getByRole('button', { name, exact: true });
  let pictures = 0;
  /** Waits for a text, or for an element, and checks that Stop is in view. */
  async function see(what, picture) {
    const found = typeof what === 'string' ? page.locator('main, .notices, .lost').getByText(what) : what;
    const shown = found.filter({ visible: true }).first();
    await shown.waitFor().catch(async () => assert.fail(`No ${found} in:\n${await page.innerText('body')}`));
    const folder = process.env.MYOGRAPH_SCREENSHOTS;
    if (folder && picture) await page.screenshot({ path: path.join(folder, `${++pictures + 10}-${picture}.png`) });
    const { y, height } = await button('Stop').boundingBox();
    assert.ok(y >= 0 && y + height < page.viewportSize().height);
  }
  async function logIn({ username, password }) {
    await page.getByLabel('User name').fill(username);
    await page.getByLabel('Password').fill(password);
    await page.keyboard.press('Enter');
  }
  const tap = (name) => button(name).last().tap();
  const step = (name) => page.getByRole('navigation').getByRole('button', { name }).tap();
  return { page, problems, see, logIn, tap, step };
}

async function firstVisit({ page, see, tap, step }, name) {
  await step('Person');
  await page.getByLabel('Someone new').fill(name);
  await page.keyboard.press('Enter');
  await see('No fault was found', 'electrodes');
  await step('Live');
  await see('There is no model', 'no-model');
  await tap('Calibrate');
  await see('Your gestures', 'ready');
  await tap('Start calibrating');
  await see(page.getByRole('heading', { name: 'fist' }), 'prompt');
  assert.equal(await page.evaluate(() => window.sounded), true);
  await page.reload();
  await page.waitForRequest((request) => request.postData()?.includes('"leading":true'));
  await see(page.getByRole('row', { name: /Calibration \d+\s% recognised/ }), 'result');
  await tap('Try it');
  await see(page.locator('.gesture', { hasText: /fist|open|flex|extend/ }), 'live');
  await step('Tests');
  await see('Tests of control', 'tests');
  for (const [title, running] of [
    ['Motion Test', page.getByRole('heading', { name: 'open' })],
    ['Target test', 'Reach the ring'],
  ]) {
    await tap(title);
    await see(running, 'trial');
    await see(`Your ${title}`, 'figures');
    assert.match(await page.locator('.figures div').first().innerText(), /completed\s100\s%/);
  }
  await step('Result');
  await see(page.getByRole('row', { name: /Target test/ }));
  return page.getByRole('table').innerText();
}

test('two people calibrate, are tested and come back, and one adapts', needsChromium, async (t) => {
  const settings = { adminAuth, httpAdminRoot: '/admin', myographDataDir: temporaryFolder(t) };
  const [red, browser] = await Promise.all([startNodeRed(t, { flow: shortFlow(1), settings }), launchBrowser(t)]);
  const tablet = await openTablet(browser);
  const { page, see, tap, step, logIn } = tablet;
  await page.goto(`${red.url}myograph/screen/wearer`);
  await logIn(viewer);
  await see('lacks the permissions', 'login');
  await logIn(admin);

  const records = { [FIRST]: await firstVisit(tablet, FIRST) };
  await red.deploy(shortFlow(2), await tokenFor(red, admin));
  await page.setViewportSize({ width: TABLET.height, height: TABLET.width });
  records[SECOND] = await firstVisit(tablet, SECOND);
  await page.setViewportSize(TABLET);
  for (const [name, record] of Object.entries(records)) {
    assert.ok(record.startsWith(`Results of ${name}`));
    assert.deepEqual(record.match(/Calibration|\w+ test/gi), ['Target test', 'Motion Test', 'Calibration']);
  }

  await step('Calibrate');
  await tap('Change pictures');
  await page.locator('li', { hasText: 'fist' }).locator('input').setInputFiles(`${ROOT}/docs/images/editor.png`);
  await see(page.locator('.picture img'), 'own-picture');
  await page.keyboard.press('Escape');
  await see('Stopped.', 'stopped');
  await red.stop();
  await see('The gateway is lost', 'lost');

  const again = await startNodeRed(t, { flow: shortFlow(1), settings });
  await page.goto(`${again.url}myograph/screen/wearer/`);
  await logIn(admin);
  await tap('Allow movement');
  for (const name of [SECOND, FIRST]) {
    await step('Person');
    await see(name, 'people');
    await tap(name);
    await see('Check the electrodes');
    await step('Result');
    await see(`Results of ${name}`, 'record');
    assert.equal(await page.getByRole('table').innerText(), records[name]);
    // A picture is fetched apart from the results.
    const pictures = page.locator('section:visible img');
    if (name === SECOND) await see(pictures);
    assert.equal(await pictures.count(), name === SECOND ? 1 : 0, 'own pictures');
  }

  // After a calibration's last prompt, the simulated person goes through the gestures unprompted.
  await tellSimulator(again, { kind: 'prompt', state: 'done' });
  await tellSimulator(again, { kind: 'trouble', turnDegrees: 45 });
  await step('Live');
  await see('The electrodes seem to have moved', 'moved');
  await tap('Adapt');
  await see('Go through your gestures', 'adapting');
  await see('turned by one electrode', 'adapted');
  await tap('Try it');
  for (const gesture of ['flex', 'extend']) {
    await tellSimulator(again, gesture);
    await see(page.locator('.gesture', { hasText: gesture }), 'live-again');
  }
  assert.equal(await page.locator('.live').getByText('seem to have moved').count(), 0);

  // Neither the last adaptation nor the last test may pass for the outcome of one that was cut short.
  const token = await tokenFor(again, admin);
  await step('Calibrate');
  await tap('Adapt');
  await tap('Cancel');
  await see('Adapting ended early', 'cancelled');
  await step('Tests');
  await tap('Target test');
  await see('Reach the ring');
  await again.deploy(shortFlow(1), token);
  await see('The test ended early', 'cut-short');

  await step('Calibrate');
  await tap('Start calibrating');
  await page.evaluate(() => clearInterval(window.goingOn));
  await tap('Pause');
  await step('Electrodes');
  await again.request('myograph/nodes/wearer-cue/commands', { body: { command: 'resume' }, token });
  await see('Round 1 of 2');
  assert.deepEqual(tablet.problems, []);
});
