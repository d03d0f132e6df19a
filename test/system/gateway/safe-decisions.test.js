const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { parseOptions, simulatorSource } = require('../../../dist/src');
const { myographJson } = require('../../support/cli');
const { temporaryFolder } = require('../../support/files');
const { startFlow, until } = require('../../support/flows');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');

const PATIENT = { timeoutMs: 600_000 };
const predicted = (gesture, fields) => ({ kind: 'prediction', gesture, confidence: 1, ...fields });
const wordOf = ({ reason, gesture }) => reason ?? gesture;
const decision = (options) => ({ id: 'decide', type: 'emg-decision', ...PATIENT, wires: [['out']], ...options });

test('signal at the rails, or far above any effort, commands nothing', async (t) => {
  const folder = temporaryFolder(t);
  const [data, model] = ['data.csv', 'model.safetensors'].map((name) => path.join(folder, name));
  await myographJson(['simulate', '--out', data, '--rows', '1', '--repetitions', '2', '--gestures', 'fist,open']);
  await myographJson(['train', 'calibrate', data, '--out', model, '--threads', '1']);
  const stages = probedExample('calibrate').flow.filter(({ type }) => /^emg-(filter|window)$/.test(type));
  const flow = await startFlow(t, [
    ...stages.map(({ z: _, ...node }, at) => ({ ...node, wires: [[stages[at + 1]?.id ?? 'classify']] })),
    { id: 'model', type: 'emg-model', path: model },
    { id: 'classify', type: 'emg-classifier', modelFile: 'model', wires: [['decide']] },
    decision({ changesOnly: false }),
  ]);
  const options = parseOptions(simulatorSource.schema, { rows: 1, gestures: 'fist', repetitions: 1, restMs: 0 });
  const wordsFor = async (stream, change, clipped) => {
    const from = flow.payloads('out').length;
    for (const block of simulatorSource.blocks(options)) {
      const values = new Float32Array(new Uint8Array(block.data).buffer).map(change);
      flow.send(stages[0].id, { ...block, data: Buffer.from(values.buffer), stream, replay: true, clipped });
    }
    flow.send(stages[0].id, { kind: 'end' });
    const words = () => flow.payloads('out').slice(from).map(wordOf);
    await until(() => words().includes('ended'));
    return new Set(words().filter((word) => !['starting', 'ended', 'rest'].includes(word)));
  };
  assert.deepEqual(await wordsFor('good', (value) => value), new Set(['fist']));
  assert.deepEqual(await wordsFor('one clips', (value) => value, [2]), new Set(['fist']));
  const refusals = new Set(['clipped', 'overload', 'bad-electrodes', 'refitting', 'moved']);
  for (const words of [
    await wordsFor('rails', (value) => value, [0, 1, 2, 3, 4, 5, 6, 7]),
    await wordsFor('huge', (value) => 300 * value),
  ]) {
    assert.ok(words.size > 0 && [...words].every((word) => refusals.has(word)), [...words].join());
  }
});

test('each topic has its own vote and its own safe state', async (t) => {
  const flow = await startFlow(t, [decision()]);
  const words = (topic) => flow.received.out.filter((msg) => msg.topic === topic).map((msg) => wordOf(msg.payload));
  for (let round = 0; round < 5; round++) {
    flow.send('decide', predicted('fist'), { topic: 'left' });
    flow.send('decide', predicted('open'), { topic: 'right' });
  }
  flow.send('decide', { kind: 'end' }, { topic: 'right' });
  flow.send('decide', 'stop');
  flow.send('decide', predicted('open'), { topic: 'third' });
  await until(() => words('third').length > 0);
  assert.deepEqual(words('left').slice(-2), ['fist', 'stopped']);
  assert.deepEqual(words('right'), ['starting', 'open', 'ended', 'stopped']);
  assert.deepEqual(words('third'), ['stopped']);
});

test('two sources on one topic command nothing, and it says why', async (t) => {
  const flow = await startFlow(t, [decision()]);
  for (const stream of 'abababab') flow.send('decide', predicted('fist', { stream }));
  flow.send('decide', { kind: 'end' });
  await until(() => flow.payloads('out').some(({ reason }) => reason === 'ended'));
  assert.deepEqual(flow.payloads('out').map(wordOf), ['starting', 'mixed', 'ended']);
});

test("rest has no strength under the cue's name for it, nor where only its amplitude tells", async (t) => {
  const flow = await startFlow(t, [
    { id: 'cue', type: 'emg-cue', restLabel: 'Ruhe', wires: [[], []] },
    decision({ votes: 1 }),
  ]);
  const send = (gesture, weakest, level) => {
    const amplitudeRanges = [
      [level, 1.5 * level],
      [100, 200],
      [150, 300],
    ];
    const gestures = [weakest, 'Faust', 'Offen'];
    flow.send('decide', predicted(gesture, { gestures, amplitudeRanges, amplitude: 200 }));
  };
  send('Ruhe', 'Ruhe', 60);
  send('repos', 'repos', 10);
  send('pinch', 'pinch', 60);
  const strengths = () => flow.payloads('out').flatMap(({ safe, strength }) => (safe ? [] : strength));
  await until(() => strengths().length === 3);
  assert.deepEqual(strengths(), [0, 0, 1]);
});

test("after the clock is set forward, another machine's old prediction is stale and a fresh one is not", async (t) => {
  const flow = await startFlow(t, [decision({ votes: 1, timeoutMs: 30_000 })]);
  const { now } = Date;
  t.mock.method(Date, 'now', () => now() + 3_600_000);
  flow.send('decide', predicted('fist', { receivedAt: Date.now() - 60_000 }));
  flow.send('decide', predicted('open', { receivedAt: Date.now() }));
  await until(() => flow.payloads('out').at(-1)?.gesture === 'open');
  assert.deepEqual(flow.payloads('out').map(wordOf).slice(-2), ['stale', 'open']);
});

test('in Node-RED, nothing is commanded during a deploy, and a stop outlasts a deploy and a restart', async (t) => {
  const settings = { myographDataDir: temporaryFolder(t), functionExternalModules: true };
  const example = probedExample('calibrate');
  const { flow, add } = example;
  flow.splice(0, flow.length, ...flow.filter(({ id, type }) => type === 'tab' || /^(probe|errors)/.test(id)));
  const inject = (id, payload, payloadType, more) =>
    add({ id, type: 'inject', payload, payloadType, wires: [['decide']], ...more });
  inject('fists', JSON.stringify(predicted('fist')), 'json', { repeat: '0.02' });
  for (const command of ['stop', 'start']) inject(command, command, 'str');
  for (let count = 1; count < 12; count++) add({ id: `idle-${count}`, type: 'emg-decision', wires: [[]] });
  add(decision({ name: 'decide', wires: [[]] }));
  example.tap('decide', 'words', 'msg.payload.reason ?? msg.payload.gesture');
  // Its close takes as long as many predictions, and it marks when that is over.
  const closing = `node.on('close', (done) => timers.setTimeout(() => { (global.get('taps').words ??= []).push('closed'); done(); }, 500));`;
  add({
    id: 'slow',
    type: 'function',
    name: 'slow',
    func: closing,
    libs: [{ var: 'timers', module: 'timers' }],
    outputs: 0,
  });
  inject('arm', '', 'str', { wires: [['slow']] });
  let nodeRed = await startNodeRed(t, { flow, settings });
  const wordsUntil = async (last) => (await gather(nodeRed, ({ words }) => words?.at(-1) === last)).words;
  const press = (id) => nodeRed.request(`inject/${id}`, { body: {} });
  await press('arm');
  await wordsUntil('fist');

  example.set('slow', { outputs: 1, wires: [[]] });
  await nodeRed.redeploy(flow, 'nodes');
  assert.deepEqual([...new Set(await wordsUntil('fist'))], ['closing', 'closed', 'starting', 'fist']);

  await press('arm');
  await press('stop');
  await wordsUntil('stopped');
  await nodeRed.deploy(flow);
  const { words } = await gather(nodeRed, (seen) => seen.words?.slice(0, -1).includes('closed'));
  assert.deepEqual([...new Set(words)], ['stopped', 'closed']);
  assert.doesNotMatch(nodeRed.log(), /MaxListeners/);
  await nodeRed.stop();
  nodeRed = await startNodeRed(t, { flow, settings });
  assert.deepEqual(await wordsUntil('stopped'), ['stopped']);
  await press('start');
  assert.deepEqual(await wordsUntil('fist'), ['starting', 'fist']);
});
