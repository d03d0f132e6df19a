const assert = require('node:assert/strict');
const { test } = require('node:test');
const { startOutlet } = require('../../devices/lsl-stand-in');
const { launchBrowser, needsChromium, openDialog, openEditor, saveDialog } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');
const { until } = require('../../support/until');

test("the amplifier's dialog follows the device, and lists LSL streams", needsChromium, async (t) => {
  const flow = [
    { id: 'tab', type: 'tab', label: 'Arm' },
    { id: 'source', type: 'emg-ads1198', z: 'tab', x: 150, y: 60, wires: [[]] },
  ];
  const [red, browser, outlet] = await Promise.all([
    startNodeRed(t, { flow }),
    launchBrowser(t),
    startOutlet(t, { name: 'Left arm' }),
  ]);
  const { page, problems } = await openEditor(browser, red.url);
  const field = (name) => page.locator(`#myograph-option-${name}`);
  await openDialog(page, 'source');

  await field('protocol').selectOption('text');
  await page.getByText("The ADS119X library's examples set gain 1").waitFor();
  await field('protocol').selectOption('quattrocento');
  assert.deepEqual(
    [
      await field('port').isVisible(),
      await field('address').inputValue(),
      await field('rateHz').getAttribute('placeholder'),
    ],
    [false, '', '2048'],
  );

  await field('protocol').selectOption('lsl');
  assert.equal(await field('searchNetwork').isChecked(), false);
  await field('address').fill(outlet.address);
  await page.getByTitle('List LSL streams').click();
  await page.getByRole('button', { name: 'Left arm EMG, 2 channels at 2000 Hz, lab' }).click();
  await saveDialog(page);
  await page.click('#red-ui-header-button-deploy');
  await until(() => outlet.feeds.length > 0);
  assert.deepEqual(problems, []);
});
