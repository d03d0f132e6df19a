const assert = require('node:assert/strict');
const { test } = require('node:test');
const { admin, adminAuth, tokenFor, viewer } = require('../../support/accounts');
const { launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');

const MARKUP = '<img src=x onerror=alert(1)>';
const WATCH_MS = 2500;

const onTab = (nodes) => [
  { id: 'tab', type: 'tab', label: MARKUP },
  { id: 'file', type: 'emg-model' },
  ...nodes.map((node, index) => ({ z: 'tab', x: 200, y: 60 * index + 40, wires: [], ...node })),
];

const gestures = `${MARKUP}, __proto__`;
const person = { type: 'emg-simulator', gestures, rows: 1, autoStart: true, gestureMs: 800 };
const trainingFlow = onTab([
  { id: 'teach', ...person, speed: 'full', restMs: 0, wires: [['cut']] },
  { id: 'cut', type: 'emg-window', wires: [['trainer']] },
  { id: 'trainer', type: 'emg-trainer', modelFile: 'file' },
  { id: 'use', ...person, gestures: MARKUP, restMs: 0, gestureMs: 600_000, wires: [['scope', 'cue']] },
  { id: 'scope', type: 'emg-scope', name: MARKUP },
  { id: 'other-scope', type: 'emg-scope' },
  { id: 'cue', type: 'emg-cue', gestures, restMs: 0, holdMs: 600_000, wires: [['cut-live']] },
  { id: 'cut-live', type: 'emg-window', wires: [['classifier']] },
  { id: 'classifier', type: 'emg-classifier', modelFile: 'file' },
]);

const denseFlow = onTab([
  {
    id: 'dense',
    type: 'emg-simulator',
    rows: 16,
    sampleRate: 2048,
    autoStart: true,
    loop: true,
    wires: [['scope', 'cut']],
  },
  { id: 'scope', type: 'emg-scope' },
  { id: 'cut', type: 'emg-window', wires: [['graph']] },
  { id: 'graph', type: 'emg-graph' },
]);

/** What reaches the editor for a while: the address of each answer, and the topic of each pushed message. */
async function traffic(page) {
  const answers = [];
  const count = (response) => answers.push(response.url());
  const startMs = performance.now();
  await page.evaluate(() => {
    window.pushed = [];
    window.notePush ??= (topic) => window.pushed.push(topic);
    RED.comms.subscribe('#', window.notePush);
  });
  page.on('response', count);
  await page.waitForTimeout(WATCH_MS);
  page.off('response', count);
  const pushed = await page.evaluate(() => {
    RED.comms.unsubscribe('#', window.notePush);
    return window.pushed;
  });
  return { answers, pushed, perSecond: (1000 * (answers.length + pushed.length)) / (performance.now() - startMs) };
}

test('the sidebar under adminAuth', needsChromium, async (t) => {
  const settings = { adminAuth, httpAdminRoot: '/admin' };
  const [red, browser] = await Promise.all([startNodeRed(t, { flow: trainingFlow, settings }), launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url, { user: admin });

  await t.test('a gesture named like markup is text in every tab and in the report', async () => {
    await (await openPanel(page, 'signal')).getByText(MARKUP).waitFor();
    const calibrate = await openPanel(page, 'calibrate');
    await calibrate.getByRole('button', { name: 'Start' }).click();
    await calibrate.locator('.myograph-headline', { hasText: MARKUP }).waitFor();
    await (await openPanel(page, 'live')).locator('.myograph-headline', { hasText: MARKUP }).waitFor();
    const train = await openPanel(page, 'train');
    await train.locator('.myograph-matrix', { hasText: MARKUP }).getByText('__proto__').waitFor();
    assert.equal(await page.locator('.myograph-sidebar img').count(), 0);

    const [report] = await Promise.all([page.waitForEvent('popup'), train.getByText('Full report').click()]);
    const content = report.frameLocator('iframe');
    await content.getByText(MARKUP).first().waitFor({ state: 'attached' });
    assert.equal(await content.locator('img[src="x"]').count(), 0);
    await content.locator('a[href^="#"]').last().click();
    await content.locator(':target').waitFor();
    await report.close();
    assert.deepEqual(problems, []);
  });

  await t.test('a read-only user sees the same, with the buttons disabled', async () => {
    const { page } = await openEditor(browser, red.url, { user: viewer });
    const calibrate = await openPanel(page, 'calibrate');
    await calibrate.locator('.myograph-headline', { hasText: MARKUP }).waitFor();
    assert.ok(await calibrate.getByRole('button', { name: 'Pause' }).isDisabled());
    assert.equal(await page.locator('.myograph-sidebar [data-command]:visible:enabled').count(), 0);
    await page.close();
  });

  await t.test('128 channels at 2048 Hz cost at most 20 messages a second, and no plot data unwatched', async (t) => {
    await red.deploy(denseFlow, await tokenFor(red, admin));
    await (await openPanel(page, 'graph')).getByText('grid 16x8, 884 edges').waitFor();
    await (await openPanel(page, 'signal')).getByText('128 channels at 2048 Hz').waitFor();
    const watched = await traffic(page);
    t.diagnostic(`${watched.perSecond.toFixed(1)} messages a second`);
    assert.ok(watched.perSecond <= 20);

    await page.evaluate(() => RED.sidebar.show('info'));
    await page.locator('.myograph-sidebar').waitFor({ state: 'hidden' });
    const { answers, pushed } = await traffic(page);
    assert.ok(answers.length <= 1, 'only an answer that was already on its way');
    assert.deepEqual(
      pushed.filter((topic) => !/^(status\/|hb$)/.test(topic)),
      [],
    );
  });
});
