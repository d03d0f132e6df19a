const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { parseOptions } = require('../../dist/src/base/options');
const { simulatorSchema } = require('../../dist/src/simulator/options');
const { protocolBlocks } = require('../../dist/src/simulator/protocol');
const { inspectRecording } = require('../../dist/src/recordings/summary');
const { myograph, myographJson, assertRefusal, commandFile } = require('../support/cli');
const { until } = require('../support/flows');
const { rowsOf } = require('../support/signals');
const { needsSocat, startCable } = require('./cable');
const { framesOf, rowsOfCodes, without } = require('./frames');

const ADS1198_MICROVOLTS = 2.4e6 / (6 * 32767);
const CYTON_MICROVOLTS = 4.5e6 / (24 * 8388607);

/** The start command tells a test that the port is open. */
async function setUp(t, name = 'take.csv') {
  const cable = await startCable(t);
  const out = path.join(cable.folder, name);
  return {
    cable,
    out,
    args: (more) => ['record', '--port', cable.port, '--out', out, '--start-command', 'go', ...more.split(' ')],
    opened: () => until(() => cable.heard().includes('go')),
    async saved(microvoltsPerCode = ADS1198_MICROVOLTS) {
      const { head, ...summary } = await inspectRecording(out, {}, 100_000);
      return { ...summary, codes: head.map((row) => row.map((value) => Math.round(value / microvoltsPerCode) + 0)) };
    },
  };
}

for (const [protocol, channels, samples, name, microvoltsPerCode] of [
  ['raw', 128, 2000, 'take.csv'],
  ['daisy', 128, 300, 'take.bdf'],
  ['cyton', 16, 300, 'take.csv', CYTON_MICROVOLTS],
]) {
  test(`every sample of ${channels} channels as ${protocol} is saved exactly`, needsSocat, async (t) => {
    const { cable, args, opened, saved } = await setUp(t, name);
    const rows = rowsOfCodes(samples, channels);
    const recording = myographJson(
      args(`--protocol ${protocol} --channels ${channels} --rate 2000 --samples ${samples}`),
    );
    await opened();
    await cable.write(Buffer.concat(framesOf(protocol, rows)));
    const result = await recording;
    assert.deepEqual([result.samples, result.gaps], [samples, 0]);
    const file = await saved(microvoltsPerCode);
    assert.deepEqual([file.sampleRate, file.unit], [2000, 'uV']);
    assert.deepEqual(file.codes, rows);
  });
}

test('a lost byte costs its frame, and an unplug leaves a file that opens', needsSocat, async (t) => {
  const { cable, out, args, opened, saved } = await setUp(t);
  const rows = rowsOfCodes(100, 128);
  const refused = assertRefusal(
    args('--channels 128 --samples 500 --wait 600'),
    /ended after 99 of 500 samples, saved in/,
  );
  await opened();
  await cable.write(without(Buffer.concat(framesOf('raw', rows)), 50 * 304 + 100));
  await until(() => fs.existsSync(out) && fs.readFileSync(out, 'latin1').split('\n').length > 100);
  await cable.unplug();
  await refused;
  const file = await saved();
  assert.deepEqual([file.codes, file.gaps], [rows.toSpliced(50, 1), 1]);
});

test('Ctrl-C ends a recording and stops the board', needsSocat, async (t) => {
  const { cable, out, args, opened, saved } = await setUp(t);
  const child = execFile(process.execPath, [commandFile, ...args('--protocol text --channels 4')]);
  await opened();
  const rows = rowsOfCodes(5, 4);
  await cable.write(Buffer.concat(framesOf('text', rows)));
  await until(() => fs.existsSync(out));
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [0, null]);
  assert.deepEqual((await saved()).codes, rows);
  await until(() => cable.heard().endsWith('0,0\n'));
});

test('emulate sends the simulator to record, to the nearest code', needsSocat, async (t) => {
  const { cable, args, opened, saved } = await setUp(t);
  const board = '--protocol daisy --channels 16 --rate 1000 --samples 200';
  const recording = myographJson(args(`${board} --wait 600`));
  await opened();
  assert.equal((await myograph(['emulate', '--port', cable.boardPort, ...board.split(' ')])).code, 0);
  await recording;
  const simulated = [];
  for (const block of protocolBlocks(parseOptions(simulatorSchema, { rows: 2, columns: 8 }))) {
    if (simulated.push(...rowsOf(block)) === 200) break;
  }
  const nearest = simulated.map((row) => row.map((value) => Math.round(value / ADS1198_MICROVOLTS) + 0));
  assert.deepEqual((await saved()).codes, nearest);
});

test('a missing port leaves no file, and a taken name is kept', needsSocat, async (t) => {
  const { cable, out, args } = await setUp(t);
  await cable.unplug();
  await assertRefusal(args('--samples 5'), /cannot be opened.*Plug the board in/);
  fs.writeFileSync(out, 'mine', { flag: 'wx' });
  await assertRefusal(args('--samples 5'), /take\.csv/);
  assert.equal(fs.readFileSync(out, 'utf8'), 'mine');
});
