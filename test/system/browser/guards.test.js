const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { myographJson } = require('../../support/cli');
const { startNodeRed } = require('../../support/node-red');
const { probedExample } = require('../../support/probe');

test('the status and the sidebar tell of a bad electrode and of a turned band', needsChromium, async (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  t.after(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  const [calibration, model] = ['calibration.csv', 'model'].map((name) => path.join(folder, name));
  await myographJson(['simulate', '--out', calibration, '--rows', '1', '--gestures', 'fist,open,flex']);
  await myographJson(['train', 'calibrate', calibration, '--out', model, '--threads', '1']);

  const example = probedExample('calibrate');
  example.set('emg-model', { path: model });
  example.set('emg-simulator', {
    rows: 1,
    mode: 'protocol',
    loop: true,
    restMs: 300,
    badChannels: '3',
    fault: 'noise',
  });
  const props = [{ p: 'payload', v: '{"kind":"trouble","badChannels":"","turnDegrees":45}', vt: 'json' }];
  example.add({ id: 'turn', type: 'inject', props, wires: [[example.all('emg-simulator')[0].id]] });
  const [red, browser] = await Promise.all([startNodeRed(t, { flow: example.flow }), launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url);
  const patiently = { timeout: 120_000 };

  await page.getByText(/^ch 3 out: /).waitFor(patiently);
  await (await openPanel(page, 'signal')).getByText('Left out by the classifier: ch 3.').waitFor();
  const live = await openPanel(page, 'live');
  await live.getByText('noise that its neighbours do not share').waitFor();

  await red.request('inject/turn', { body: {} });
  await live.getByText('The electrodes seem to have moved.').waitFor(patiently);
  await live.getByRole('button', { name: 'Adapt the model' }).click();
  await page.locator('#myograph-calibrate').waitFor();
  assert.match(red.log(), /Channel 3 is noisy/);
  assert.deepEqual(problems, []);
});
