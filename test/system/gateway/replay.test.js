const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, before, test } = require('node:test');
const { assertRefusal, myograph, myographJson } = require('../../support/cli');
const { startNodeRed } = require('../../support/node-red');
const { gather, probedExample } = require('../../support/probe');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
const [calibration, model, use, good] = ['calibration.csv', 'model', 'use', 'use/1.csv'].map((name) =>
  path.join(folder, name),
);
const simulate = (out, ...flags) =>
  myographJson(['simulate', '--out', out, '--rows', '1', '--gestures', 'fist,open', '--ramp-ms', '200', ...flags]);
const replay = (...args) => myographJson(['replay', 'calibrate', ...args, '--model', model]);

before(async () => {
  const later = ['--session', '2', '--repetitions', '2'];
  await Promise.all([
    simulate(calibration),
    simulate(good, ...later),
    simulate(path.join(use, '2.csv'), ...later, '--bad-channels', '3'),
    simulate(path.join(use, '3.csv'), ...later, '--unknown-movements'),
  ]);
  await myographJson(['train', 'calibrate', calibration, '--out', model, '--threads', '1']);
});
after(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));

test('replay gives the decisions of the same flow in Node-RED, through troubles too', async (t) => {
  const example = probedExample('calibrate');
  example.replay('emg-simulator', use);
  example.set('emg-recording', { autoStart: true });
  example.set('emg-model', { path: model });
  // Every decision then answers one prediction, and a busy machine is no silence.
  example.set('emg-decision', { changesOnly: false, timeoutMs: 600_000 });
  example.tap('emg-classifier', 'samples', 'msg.payload.kind === "prediction" && msg.payload.firstSample + 149');
  example.tap('emg-decision', 'decisions');
  const [nodeRed, { decisions }] = await Promise.all([startNodeRed(t, { flow: example.flow }), replay(use)]);
  const seen = await gather(nodeRed, (tapped) => tapped.decisions?.at(-1).reason === 'ended');
  assert.deepEqual(seen.errors, []);

  const keyOf = ({ gesture, reason, unknown } = {}) => `${gesture} ${reason} ${unknown}`;
  const changes = seen.decisions.filter((decision, at) => keyOf(decision) !== keyOf(seen.decisions[at - 1]));
  assert.deepEqual(
    changes,
    decisions.map(({ stream: _, sample: __, ...decision }) => ({ kind: 'decision', ...decision })),
  );
  // The first decision is the announcement, which no prediction caused.
  const first = seen.decisions.findIndex(({ gesture }) => gesture === 'fist');
  assert.equal(seen.samples.filter(Boolean)[first - 1], decisions.find(({ gesture }) => gesture === 'fist').sample);
});

test('replay scores the commands, takes --set, and writes a report', async () => {
  const report = path.join(folder, 'report.html');
  const [{ stdout }, usual, patient] = await Promise.all([
    myograph(['replay', 'calibrate', good, '--model', model, '--each']),
    replay(good, '--report', report),
    replay(good, '--set', 'decision.evidenceMs=300', '--set', 'trainer.epochs=1'),
  ]);
  assert.deepEqual([usual.commands, usual.contractions.length, usual.wrongCommands, usual.held], [4, 3, 0, 1]);
  assert.ok(usual.delayMs < 300 && patient.delayMs >= usual.delayMs + 175, `${usual.delayMs} ${patient.delayMs}`);
  assert.match(fs.readFileSync(report, 'utf8'), new RegExp(`All</th><td>3</td><td>${usual.delayMs}</td>`));
  assert.match(stdout, /1\.csv\t\d+\tfist\n.*Wrong commands in each: 0\.00/s);
  const rows = fs.readFileSync(path.join(folder, 'report.decisions.csv'), 'utf8').trim().split('\n');
  assert.equal(rows.length, 1 + usual.decisions.length);
});

test('replay is causal, and a gap brings the safe state at the sample at which it would live', async () => {
  const lines = fs.readFileSync(good, 'utf8').split('\n');
  const header = lines.findIndex((line) => line.includes('label')) + 1;
  const column = lines[header - 1].split(',').findIndex((name) => name.startsWith('ch'));
  const blank = (line) => line.split(',').with(column, '').join(',');
  const gapped = path.join(folder, 'gapped.csv');
  fs.writeFileSync(
    gapped,
    lines.map((line, at) => (at - header >= 2000 && at - header < 2500 ? blank(line) : line)).join('\n'),
  );
  const [whole, broken] = await Promise.all([replay(good), replay(gapped, '--missing', 'skip')]);
  const early = ({ decisions }) =>
    decisions.filter(({ sample }) => sample < 2000).map(({ stream: _, ...rest }) => rest);
  assert.equal(early(whole).at(-1).gesture, 'fist');
  assert.deepEqual(early(broken), early(whole));
  assert.equal(broken.decisions.find(({ reason }) => reason === 'silence').sample, 1999 + 250);
});

test('replay refuses in words what it cannot run', async () => {
  const refused = (flow, pattern, ...flags) =>
    assertRefusal(['replay', flow, good, ...flags], pattern, { cwd: folder });
  await Promise.all([
    refused('compare', /no enabled emg-decision/, '--model', model),
    refused('calibrate', /calibrate\.safetensors/),
    refused('calibrate', /lengthMs 250, not 150/, '--model', model, '--set', 'window.lengthMs=250'),
    refused('calibrate', /also reads it/, '--model', model, '--report', good),
  ]);
});
