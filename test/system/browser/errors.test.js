const assert = require('node:assert/strict');
const { test } = require('node:test');
const { launchBrowser, needsChromium, openEditor } = require('../../support/browser');
const { startNodeRed } = require('../../support/node-red');

test('the debug sidebar shows an error as its sentence, and a catch node gets the code', needsChromium, async (t) => {
  const nodes = [
    { id: 'go', type: 'inject', payload: 'nonsense', payloadType: 'str', wires: [['loose', 'watched']] },
    { id: 'loose', type: 'emg-window' },
    { id: 'watched', type: 'emg-window' },
    { id: 'catch', type: 'catch', scope: ['watched'], wires: [['code']] },
    { id: 'code', type: 'debug', active: true, tosidebar: true, complete: 'error.code' },
  ].map((node, index) => ({ z: 'tab', x: 200, y: 60 * (index + 1), wires: [], ...node }));
  const nodeRed = await startNodeRed(t, { flow: [{ id: 'tab', type: 'tab' }, ...nodes] });
  const { page } = await openEditor(await launchBrowser(t), nodeRed.url);
  await page.evaluate(() => RED.actions.invoke('core:show-debug-tab'));
  await nodeRed.request('inject/go', { body: {} });
  const shown = (id) => page.locator(`.red-ui-debug-msg-node-${id} .red-ui-debug-msg-payload`);
  assert.match(await shown('loose').innerText(), /^"This node cannot use msg.payload\. Send .* msg.sampleRate\."$/);
  assert.equal(await shown('code').innerText(), '"BAD_INPUT"');
  assert.equal(await shown('watched').count(), 0);
});
