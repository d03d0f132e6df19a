// `myograph bench FLOW`. Only what holds on any machine is asserted: no verdict depends on its speed.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const { readFlow } = require('../../dist/src/flow/flow-file');
const { liveSetupOf } = require('../../dist/src/flow/live-setup');
const { firstWindowOf, formatFor } = require('../../dist/src/live/bench/signal-format');
const { assertRefusal, myograph, myographJson } = require('../support/cli');
const { examples } = require('../support/examples');
const { temporaryFolder } = require('../support/files');

const BRIEFLY = ['--seconds', '1'];
const context = { notify: () => undefined };

/** Writes an example in which `change` may replace each node, or remove it by returning []. */
function changedExample(folder, name, change) {
  const file = path.join(folder, 'flow.json');
  const { flow } = examples.find((example) => example.name === name);
  fs.writeFileSync(file, JSON.stringify(flow.flatMap((node) => change(node) ?? node)));
  return file;
}

test('every example with a decision says what signal it gets, and how its model is made', async () => {
  const live = examples.filter(({ flow }) => flow.some(({ type }) => type === 'emg-decision'));
  const formats = {};
  for (const { name } of live) {
    const setup = liveSetupOf(readFlow(name));
    const format = await formatFor(setup, {}, context);
    assert.equal(firstWindowOf(setup, format, context).channels, format.channels, name);
    formats[name] = [setup.recipe.options.model, format.channels, format.sampleRate];
  }
  assert.deepEqual(formats.amplifier, ['connectivity', 64, 2048]);
  assert.deepEqual(formats.proportional, ['regression', 32, 1000]);
  assert.deepEqual(formats['pcs-emgnet'], ['pcs-emgnet', 8, 1000]);
});

test('stages before a subflow count for the classifier inside it', () => {
  const flow = readFlow('calibrate');
  const inside = ['emg-window', 'emg-trainer', 'emg-classifier', 'emg-decision'];
  const { id, z } = flow.nodes.find(({ type }) => type === 'emg-window');
  const nodes = [
    ...flow.nodes.map((node) =>
      inside.includes(node.type) ? { ...node, z: 'inner', id: node.id === id ? 'window' : node.id } : node,
    ),
    { id: 'inner', type: 'subflow', in: [{ wires: [{ id: 'window' }] }] },
    { id: 'outer', type: 'subflow', in: [{ wires: [{ id: 'nested' }] }] },
    { id: 'nested', type: 'subflow:inner', z: 'outer' },
    { id, type: 'subflow:outer', z },
  ];
  const [found, expected] = [{ ...flow, nodes }, flow].map((each) => liveSetupOf(each));
  assert.deepEqual([found.steps, found.source], [expected.steps, expected.source]);
});

test('decisions of one name on several tabs can be told apart', () => {
  const flow = readFlow('calibrate');
  const nodes = [...flow.nodes, ...readFlow('amplifier').nodes].map((node) => {
    if (node.type === 'tab') return { ...node, label: `${node.id} tab` };
    return node.type === 'emg-decision' ? { ...node, name: 'hand' } : node;
  });
  const message = /calibrate-decision \(in "calibrate tab"\), amplifier-decision \(in "amplifier tab"\)/;
  assert.throws(() => liveSetupOf({ ...flow, nodes }, { decision: 'hand' }), { message });
  assert.equal(liveSetupOf({ ...flow, nodes }, { decision: 'amplifier-decision' }).source.channels, 64);
});

test("a device's flow is timed at its channels and rate, without a connection or a file", async (t) => {
  let connections = 0;
  const server = net.createServer((socket) => socket.destroy(void connections++)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close());
  const address = `127.0.0.1:${server.address().port}`;
  const cwd = temporaryFolder(t);
  const changes = {
    'emg-ads1198': { address, useChannels: '1-7' },
    'emg-trainer': { redisUrl: `redis://${address}` },
  };
  const file = changedExample(cwd, 'amplifier', (node) => ({ ...node, ...changes[node.type] }));
  const found = await myographJson(['bench', file, ...BRIEFLY, '--set', 'cue.gestures=fist, open'], { cwd });
  assert.deepEqual([found.channels, found.sampleRate, found.model, found.gestures], [7, 2048, 'connectivity', 3]);
  assert.equal(found.calibration.signalSeconds, 30);
  assert.deepEqual(
    found.stages.map(({ name }) => name),
    ['high-pass', 'mains', 'window'],
  );
  for (const part of ['model', 'guards', 'decision']) assert.ok(found.shares[part] > 0, part);
  assert.ok(found.latencyMs.median > 0 && found.latencyMs.p99 >= found.latencyMs.median);
  assert.deepEqual([connections, fs.readdirSync(cwd)], [0, ['flow.json']]);
});

test("with a flow's flag, a network's name means its example", async () => {
  const { code, stdout } = await myograph(['bench', 'emg-gnn', ...BRIEFLY, '--channels', '6', '--rate', '500']);
  assert.equal(code, 0);
  assert.match(stdout, /^emg-gnn, 6 channels at 500 Hz: this machine (keeps up|falls behind)/);
  for (const line of [/Margin: /, /graph +[\d.]+ %/, /emg-gnn +[\d.]+ %/, /guards +[\d.]+ %/, /Left out: Node-RED/]) {
    assert.match(stdout, line);
  }
});

test("a user's model is timed on the signal that it takes", async (t) => {
  const cwd = temporaryFolder(t);
  await myographJson(['simulate', '--out', 'arm.csv', '--rows', '1', '--repetitions', '1', '--rate', '500'], { cwd });
  await myographJson(['train', 'lda', 'arm.csv', '--out', 'arm.safetensors', '--set', 'trainer.check=false'], { cwd });
  const own = ['--model', 'arm.safetensors', ...BRIEFLY];
  const found = await myographJson(['bench', 'lda', ...own], { cwd });
  assert.deepEqual([found.channels, found.sampleRate, found.model, found.calibration], [8, 500, 'lda', undefined]);
  await assertRefusal(['bench', 'lda', ...own, '--channels', '16'], /16 channels, not 8/, { cwd });
  await assertRefusal(['bench', 'lda', ...own, '--set', 'window.lengthMs=150'], /lengthMs 150, not 250/, { cwd });

  const source = { type: 'emg-recording', path: 'arm.csv' };
  const file = changedExample(cwd, 'lda', ({ id, name, wires }) =>
    name === 'live signal' ? { id, wires, ...source } : undefined,
  );
  const flow = readFlow(file);
  const { channels, sampleRate } = await formatFor(liveSetupOf(flow), {}, { ...context, folder: flow.folder });
  assert.deepEqual([channels, sampleRate], [8, 500]);
});

test('bad flows and flags are refused with their cause', async (t) => {
  const lsl = ['amplifier', '--set', 'ads1198.protocol=lsl'];
  const withoutTrainer = changedExample(temporaryFolder(t), 'calibrate', (node) =>
    node.type === 'emg-trainer' ? [] : node,
  );
  for (const [args, pattern] of [
    [['compare'], /no enabled emg-decision/],
    [['calibrate', 'lda'], /exactly one flow/],
    [['--channels', '8'], /exactly one flow/],
    [['calibrate', '--channels', '5000'], /--channels 1 to 1024/],
    [['calibrate', '--rate', '1e9'], /--rate 50 to 32000/],
    [['calibrate', '--seconds', '0.1'], /Give 1 to 3600/],
    [lsl, /does not say what signal.*--channels and --rate/],
    [[withoutTrainer], /no model at .*calibrate/],
  ]) {
    await assertRefusal(['bench', ...args], pattern);
  }
});
