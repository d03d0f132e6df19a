const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { Pipeline, saveModel } = require('../../../dist/src');
const { readFlow } = require('../../../dist/src/flow/flow-file');
const { liveBranchOf } = require('../../../dist/src/flow/live-branch');
const { launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { temporaryFolder } = require('../../support/files');
const { calibratedModel, simulate } = require('../../support/guards');
const { startNodeRed } = require('../../support/node-red');
const { probedExample, readProbe } = require('../../support/probe');
const { until } = require('../../support/until');

const ARMBAND = { rows: 1, sampleRate: 500, gestureMs: 1300, restMs: 700 };
const patiently = { timeout: 120_000 };

test('the sidebar tells of a bad electrode and a turned band, and guides adapting', needsChromium, async (t) => {
  const folder = temporaryFolder(t);
  const example = probedExample('calibrate');
  const data = await new Pipeline(liveBranchOf(readFlow('calibrate'), {}).steps).dataset(simulate(ARMBAND));
  await saveModel(path.join(folder, example.all('emg-model')[0].path), await calibratedModel(data));
  const trouble = { badChannels: '3', fault: 'noise' };
  example.set('emg-simulator', { ...ARMBAND, ...trouble, mode: 'protocol', loop: true, session: 2 });
  example.set('emg-trainer', { recentreMs: 7000, onEnd: 'wait' });
  example.tap('emg-decision', 'decisions', 'msg.payload.safe ? "" : msg.payload.gesture');
  const props = [{ p: 'payload', v: '{"kind":"trouble","badChannels":"","turnDegrees":90}', vt: 'json' }];
  example.add({ id: 'turn', type: 'inject', props, wires: [[example.all('emg-simulator')[0].id]] });
  const started = startNodeRed(t, { flow: example.flow, settings: { myographDataDir: folder } });
  const [red, browser] = await Promise.all([started, launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url);

  await page.getByText(/^ch 3 out: /).waitFor(patiently);
  await (await openPanel(page, 'signal')).getByText('Left out by the classifier: ch 3.').waitFor();
  const live = await openPanel(page, 'live');
  await live.getByText('noise that its neighbours do not share').waitFor();
  assert.match(red.log(), /Channel 3 is noisy/);

  await red.request('inject/turn', { body: {} });
  await live.getByText('The electrodes seem to have moved.').waitFor(patiently);
  await live.getByRole('button', { name: 'Adapt the model' }).click();
  const panel = page.locator('#myograph-calibrate');
  const click = (name) => panel.getByRole('button', { name }).click();
  await click('Adapt');
  await panel.getByText('Go through your gestures, in any order').waitFor();
  await click('Cancel');
  await click('Adapt');
  await panel.getByText('fist, flex, open, rest').waitFor();
  await panel.getByText(/Adapted\. The electrodes are turned by 2 electrodes/).waitFor(patiently);
  await readProbe(red);
  const train = await openPanel(page, 'train');
  await train.locator('.myograph-version', { hasText: 'adapted' }).getByText('In use').waitFor();

  const commanded = new Set();
  await until(async () => {
    for (const gesture of (await readProbe(red)).taps.decisions ?? []) commanded.add(gesture);
    return ['fist', 'open', 'flex'].every((gesture) => commanded.has(gesture));
  }, 'a command of every gesture');
  assert.deepEqual(problems, []);
});
