const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const {
  launchBrowser,
  needsChromium,
  openDialog,
  openEditor,
  openPanel,
  saveDialog,
} = require('../../support/browser');
const { builtNodes, examples } = require('../../support/examples');
const { startNodeRed } = require('../../support/node-red');

const optionsOf = (type) =>
  Object.entries(require(path.join(builtNodes.get(type), 'node')).definition.schema.properties);

/** One node of each type, with no options but its config nodes. */
const bareFlow = [...builtNodes.keys()].map((type, index) => ({
  id: `a-${type}`,
  type,
  name: '',
  ...(type !== 'emg-model' && { z: 'tab', x: 150, y: 50 * index + 30, wires: [] }),
  ...Object.fromEntries(
    optionsOf(type).flatMap(([name, { configNode }]) => (configNode ? [[name, `a-${configNode}`]] : [])),
  ),
}));

const savedConfig = (page, id) =>
  page.evaluate(
    (id) => JSON.parse(JSON.stringify(RED.nodes.convertNode(RED.nodes.node(id), { credentials: false }))),
    id,
  );

/** Imports into the editor only, and resolves with the new nodes. */
const importFlow = (page, flow) =>
  page.evaluate((flow) => {
    const { nodes } = RED.nodes.import(flow, { generateIds: true });
    for (const node of nodes) RED.editor.validateNode(node);
    return nodes.map(({ id, type, name, valid, validationErrors, _orig }) => ({
      id,
      type: _orig?.type ?? type,
      problem: type === 'unknown' ? 'unknown' : valid ? undefined : `${name}: ${validationErrors}`,
    }));
  }, flow);

test('the edit dialogs', needsChromium, async (t) => {
  const flow = [{ id: 'tab', type: 'tab', label: 'Bare', disabled: true }, ...bareFlow];
  const [red, browser] = await Promise.all([startNodeRed(t, { flow }), launchBrowser(t)]);
  const { page, problems } = await openEditor(browser, red.url);
  const field = (name) => page.locator(`#myograph-option-${name}`);
  const isValid = (id) => page.evaluate((id) => RED.nodes.node(id).valid, id);

  await t.test('a node without options is valid, opens with the defaults, and saves unchanged', async () => {
    for (const { id, type } of bareFlow) {
      const before = await savedConfig(page, id);
      assert.ok(await isValid(id), type);
      await openDialog(page, id);
      const { shown, text } = await page.locator('.myograph-form').evaluate((form) => ({
        text: form.textContent,
        shown: Object.fromEntries(
          [...form.querySelectorAll('[id^="myograph-option-"]')].map(({ id, type, checked, value }) => [
            id.replace('myograph-option-', ''),
            String(type === 'checkbox' ? checked : value),
          ]),
        ),
      }));
      assert.doesNotMatch(text, /\b(options|dialog|presets|preview)\.\w/, `${type} shows a locale key`);
      const options = optionsOf(type).filter(([, option]) => !option.configNode);
      assert.deepEqual(
        shown,
        Object.fromEntries(options.map(([name, option]) => [name, String(option.default ?? '')])),
      );
      await saveDialog(page);
      assert.deepEqual(await savedConfig(page, id), before);
      assert.ok(await page.evaluate((id) => !RED.nodes.node(id).changed, id), `${type} is marked as changed`);
    }
  });

  await t.test('a preset fills the form, which shows only what applies and saves numbers as numbers', async () => {
    await openDialog(page, 'a-emg-filter');
    assert.equal(await field('frequencyHz').isVisible(), false);
    await page.selectOption('#myograph-preset', 'mains60');
    assert.equal(await field('cutoffHz').isVisible(), false);
    await page.locator('.myograph-form canvas').waitFor();
    await field('harmonics').fill('3');
    assert.equal(await page.inputValue('#myograph-preset'), '');
    await saveDialog(page);
    const { kind, frequencyHz, harmonics, version } = await savedConfig(page, 'a-emg-filter');
    assert.deepEqual(
      { kind, frequencyHz, harmonics, version },
      { kind: 'notch', frequencyHz: 60, harmonics: 3, version: 1 },
    );
  });

  await t.test('a bad value is named and makes the node invalid; an environment variable does not', async () => {
    await openDialog(page, 'a-emg-cue');
    await field('repetitions').fill('2.5');
    await page.getByText('Repetitions is 2.5, but must be integer.').waitFor();
    await saveDialog(page);
    assert.equal(await isValid('a-emg-cue'), false);
    await openDialog(page, 'a-emg-cue');
    await field('repetitions').fill('$(REPETITIONS)');
    await saveDialog(page);
    assert.equal(await isValid('a-emg-cue'), true);
  });

  await t.test('every preset is valid, and is recognised once filled in', async () => {
    for (const id of ['a-emg-filter', 'a-emg-window', 'a-emg-graph', 'a-emg-trainer']) {
      await openDialog(page, id);
      const failing = await page.locator('#myograph-preset').evaluate((menu) =>
        [...menu.options]
          .slice(1)
          .filter(({ value }) => {
            menu.value = value;
            menu.dispatchEvent(new Event('change'));
            return menu.value !== value || document.querySelector('.myograph-complaint:not(:empty)');
          })
          .map(({ value }) => value),
      );
      assert.deepEqual(failing, [], id);
      await saveDialog(page);
    }
  });

  await t.test("the paper's graph previews with its 884 edges", async () => {
    await openDialog(page, 'a-emg-graph');
    await page.selectOption('#myograph-preset', 'massa');
    assert.equal(await page.locator('.myograph-form svg line').count(), 884);
    await saveDialog(page);
  });

  await t.test("the trainer's empty fields show the chosen model's defaults", async () => {
    await openDialog(page, 'a-emg-trainer');
    for (const [model, { defaults }] of Object.entries(require('../../../dist/src/models/kinds').modelKinds)) {
      const [name, value] = Object.entries(defaults).find(([, value]) => typeof value === 'number') ?? [];
      await field('model').selectOption(model);
      if (name) assert.equal(await field(name).getAttribute('placeholder'), String(value));
    }
    await saveDialog(page);
  });

  await t.test('a password shows with its option, and is saved as a credential', async () => {
    await openDialog(page, 'a-emg-trainer');
    await page.click('.myograph-form summary');
    await page.getByLabel('Redis password').fill('secret');
    await saveDialog(page);
    assert.equal(await page.evaluate(() => RED.nodes.node('a-emg-trainer').credentials.redisPassword), 'secret');
    assert.doesNotMatch(JSON.stringify(await savedConfig(page, 'a-emg-trainer')), /secret/);
  });

  await t.test('a picker fills in a file of the data folder', async () => {
    fs.mkdirSync(red.folder, { recursive: true });
    fs.writeFileSync(path.join(red.folder, 'mine.safetensors'), '');
    await openDialog(page, 'a-emg-model');
    await page.getByTitle('List models').click();
    await page.getByRole('button', { name: 'mine.safetensors' }).click();
    await saveDialog(page);
    assert.equal((await savedConfig(page, 'a-emg-model')).path, 'mine.safetensors');
  });

  await t.test('a decision from the palette sums evidence, and a saved one keeps its vote', async () => {
    await page.evaluate(() =>
      RED.nodes.add(Object.assign(RED.view.createNode('emg-decision', 400, 50).node, { id: 'new' })),
    );
    assert.equal((await savedConfig(page, 'new')).method, 'evidence');
    assert.equal((await savedConfig(page, 'a-emg-decision')).method, undefined);
  });

  await t.test('a sidebar with nothing to show imports the demo, and asks for a deploy', async () => {
    await page.evaluate(() => RED.nodes.dirty(false));
    await openPanel(page, 'calibrate');
    await page.getByRole('button', { name: 'Import the guided demo' }).click();
    await page.locator('.red-ui-tab.active', { hasText: 'Guided calibration' }).waitFor();
    await page.getByText('Click Deploy').waitFor();
  });

  await t.test('every example imports with no unknown or invalid node, and no lost wire', async () => {
    for (const { name, flow } of examples) {
      const known = flow.filter(({ type }) => !(name === 'dashboard' && type.startsWith('ui-')));
      const nodes = await importFlow(page, known);
      assert.deepEqual(
        nodes.filter(({ problem }) => problem),
        [],
        name,
      );
      for (const { type, wires = [] } of flow.filter(({ type }) => builtNodes.has(type))) {
        const outputs = await page.evaluate((type) => RED.nodes.getType(type).outputs ?? 0, type);
        assert.deepEqual(wires.slice(outputs).flat(), [], `${name}: ${type}`);
      }
    }
  });

  assert.deepEqual(problems, []);
});
