// The first steps, with the mouse alone. MYOGRAPH_FULL_TESTS=1 keeps every duration as users get it.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { needsSocat, startCable } = require('../../devices/cable');
const { freePorts } = require('../../devices/devices');
const { launchBrowser, needsChromium, openEditor, openPanel } = require('../../support/browser');
const { commandFile } = require('../../support/cli');
const { startNodeRed } = require('../../support/node-red');
const { until } = require('../../support/until');

const { MYOGRAPH_FULL_TESTS: FULL, MYOGRAPH_SCREENSHOTS: SCREENSHOTS } = process.env;
const LONG_MS = FULL ? 180_000 : 60_000;

test('first steps', needsChromium, async (t) => {
  const [red, browser] = await Promise.all([startNodeRed(t), launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url);
  page.setDefaultTimeout(LONG_MS);
  const shoot = (name) => SCREENSHOTS && page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`) });
  const deploy = page.locator('#red-ui-header-button-deploy');

  await t.test('nine clicks and one dialog lead from a running board to live gestures', needsSocat, async (t) => {
    const [cable, prompts, gestures] = [await startCable(t, { listen: false }), await freePorts(), await freePorts()];
    const flags = ['--protocol', 'text', '--port', cable.boardPort, '--prompts', 'Prompts'];
    const emulator = spawn(
      process.execPath,
      [commandFile, 'emulate', ...flags, '--prompts-address', `127.0.0.1:${prompts}`],
      { stdio: 'ignore' },
    );
    t.after(() => emulator.kill());
    await page.route('**/library/examples/**/amplifier*', async (route) => {
      const json = await (await route.fetch()).json();
      for (const node of json) {
        if (node.type === 'emg-lsl-out') node.port = node.stream === 'Prompts' ? prompts : gestures;
        if (FULL) continue;
        if (node.type === 'emg-cue')
          Object.assign(node, { gestures: 'fist', repetitions: 2, holdMs: 1500, restMs: 1500 });
        if (node.type === 'emg-ads1198') node.silenceMs = 60_000;
        if (node.type === 'emg-decision') node.timeoutMs = 2000;
      }
      await route.fulfill({ json });
    });
    await page.evaluate(() => {
      window.counted = { clicks: 0, dialogs: 0 };
      document.addEventListener('mousedown', () => counted.clicks++, true);
      RED.events.on('editor:open', () => counted.dialogs++);
    });

    await shoot('1-empty');
    await page.getByRole('button', { name: 'Set up my amplifier' }).click();
    // Opening a menu and choosing in it are two clicks, which reach the page as none.
    await page.selectOption('#myograph-option-protocol', 'text');
    await page.click('#myograph-option-port');
    await page.keyboard.type(cable.port);
    await shoot('2-dialog');
    await page.click('#node-dialog-ok');
    await page.waitForSelector('.red-ui-tray', { state: 'detached' });
    await deploy.click();
    await page.getByText('8 channels at 500 Hz').waitFor();
    await shoot('3-signal');
    await page.click('#myograph-signal .myograph-next');
    await page.click('#myograph-calibrate [data-command="start"]');
    await page.click('#myograph-train .myograph-next');
    await page.locator('#myograph-live .myograph-headline', { hasText: 'fist' }).waitFor();
    await shoot('4-live');
    const { clicks, dialogs } = await page.evaluate(() => counted);
    assert.deepEqual({ clicks: clicks + 2, dialogs }, { clicks: 9, dialogs: 1 });
  });

  const drag = async (type, x, y) => {
    const item = page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`);
    await item.hover();
    await page.mouse.down();
    await page.mouse.move(x, y, { steps: 3 });
    await page.mouse.up();
    const newest = (type) => RED.nodes.filterNodes({ z: RED.workspaces.active(), type }).at(-1).id;
    return page.evaluate(newest, type);
  };
  const pathOf = (id) => page.evaluate((id) => RED.nodes.node(RED.nodes.node(id).modelFile)?.path, id);
  const view = async (id) => (await (await red.request(`myograph/nodes?show=${id}`)).json()).views[id];
  let trainer;

  await t.test('nodes from the palette, wired in order, train and classify at the play button', async () => {
    await page.evaluate(() => ['disable-flow', 'add-flow'].forEach((name) => void RED.actions.invoke(`core:${name}`)));
    const ids = [];
    for (const [index, name] of ['simulator', 'filter', 'window', 'classifier', 'decision', 'trainer'].entries()) {
      ids.push(await drag(`emg-${name}`, 330 + 120 * index, 150 + 70 * index));
    }
    const [simulator, , window, classifier] = ids;
    trainer = ids.pop();
    const wires = [...ids.slice(1).map((id, index) => [ids[index], id]), [window, trainer]];
    await page.evaluate((wires) => {
      for (const [source, target] of wires.map((pair) => pair.map(RED.nodes.node))) {
        RED.nodes.addLink({ source, sourcePort: 0, target });
      }
      RED.view.redraw(true);
    }, wires);
    if (!FULL)
      await page.evaluate((id) => void Object.assign(RED.nodes.node(id), { speed: 'full', rows: 1 }), simulator);
    assert.deepEqual([await pathOf(trainer), await pathOf(classifier)], Array(2).fill('models/gestures.safetensors'));

    const play = () => page.locator(`[id="${simulator}"] .red-ui-flow-node-button-button`).click();
    await play();
    await page.locator('.red-ui-notification', { hasText: 'Click Deploy first' }).waitFor();
    await deploy.click();
    await until(() => view(simulator));
    await page.waitForFunction(() => !RED.nodes.dirty());
    await play();
    // A version is listed before the classifier has loaded it, and a replay at full speed would not wait.
    const isDone = ({ versions, work }) => versions.length > 0 && !work;
    await until(async () => isDone(await view(trainer)), 'a model', LONG_MS);
    await play();
    await until(async () => (await view(classifier)).gesture, 'a gesture');
    await shoot('5-by-hand');
    if (!FULL) return;
    await play();
    await until(async () => !(await view(simulator)).playing, 'the stop', 10_000);
  });

  await t.test('a second trainer gets its own file, a saved one gets none, and the menu names them', async () => {
    assert.equal(await pathOf(await drag('emg-trainer', 400, 600)), 'models/gestures-2.safetensors');
    await page.evaluate(() => {
      RED.view.importNodes([{ id: 'saved', type: 'emg-trainer', model: 'lda', x: 500, y: 50, wires: [[], []] }], {
        touchImport: true,
      });
    });
    assert.equal(await pathOf('saved'), undefined);
    await deploy.click();
    await openPanel(page, 'train');
    const titles = page.locator('.myograph-chooser option');
    await titles.nth(2).waitFor({ state: 'attached' });
    assert.deepEqual(
      (await titles.allTextContents()).map((title) => title.replace(/Flow \d/, 'Flow')),
      ['train connectivity · Flow (1)', 'train connectivity · Flow (2)', 'train lda · Flow'],
    );
  });

  await t.test('the sidebar says when the mains is not what the flow removes', async () => {
    const nodes = [
      { id: 'arm', type: 'emg-simulator', mode: 'prompts', rows: 1, mainsHz: 60, autoStart: true, wires: [['scope']] },
      { id: 'scope', type: 'emg-scope' },
      { id: 'notch', type: 'emg-filter', name: '<b>mains', kind: 'notch' },
    ];
    await red.deploy([{ id: 'tab', type: 'tab' }, ...nodes.map((node) => ({ ...node, z: 'tab', x: 200, y: 100 }))]);
    await openPanel(page, 'signal');
    await page.getByText('The mains hum is at 60 Hz, but the flow removes 50 Hz. Open the filter “<b>mains”').waitFor();
    await shoot('6-mains');
  });

  assert.deepEqual(problems, []);
});
