const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { myographJson } = require('../../support/cli');
const { temporaryFolder } = require('../../support/files');
const { startNodeRed } = require('../../support/node-red');
const { probedExample, readProbe } = require('../../support/probe');
const { until } = require('../../support/until');

const ARMBAND = { rows: 1, columns: 8, gestures: 'fist, open, flex', gestureMs: 1200, restMs: 800 };

test(
  'the Adapt button guides the wearer, says what it found, and mends the live gestures',
  needsChromium,
  async (t) => {
    const folder = temporaryFolder(t);
    const example = probedExample('calibrate');
    const recording = path.join(folder, 'calibration.csv');
    const settings = Object.entries(ARMBAND).flatMap(([name, value]) => ['--set', `simulator.${name}=${value}`]);
    await myographJson(['simulate', '--out', recording, ...settings]);
    await myographJson(['train', 'calibrate', recording, '--out', path.join(folder, example.all('emg-model')[0].path)]);
    example.set('emg-simulator', { ...ARMBAND, mode: 'protocol', loop: true, seed: 2, turnDegrees: 90 });
    example.set('emg-trainer', { recentreMs: 7000, onEnd: 'wait' });
    example.tap('emg-decision', 'decisions', 'msg.payload.safe ? "" : msg.payload.gesture');
    const started = startNodeRed(t, { flow: example.flow, settings: { myographDataDir: folder } });
    const [red, browser] = await Promise.all([started, launchBrowser(t)]);
    const { page, problems } = await openEditor(browser, red.url);
    const panel = await openPanel(page, 'calibrate');
    const click = (name) => panel.getByRole('button', { name }).click();

    await click('Adapt');
    await panel.getByText('Go through your gestures, in any order').waitFor();
    await click('Cancel');
    await click('Adapt');
    await panel.getByText('fist, flex, open, rest').waitFor();
    await panel.getByText(/Adapted\. The electrodes are turned by 2 electrodes/).waitFor();
    const train = await openPanel(page, 'train');
    await train.locator('.myograph-version', { hasText: 'adapted' }).getByText('In use').waitFor();

    await readProbe(red);
    const commanded = new Set();
    await until(async () => {
      for (const gesture of (await readProbe(red)).taps.decisions ?? []) commanded.add(gesture);
      return ['fist', 'open', 'flex'].every((gesture) => commanded.has(gesture));
    }, 'a command of every gesture');
    assert.deepEqual(problems, []);
  },
);
