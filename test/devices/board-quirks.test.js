// Where a board's firmware, or serialport, behaves otherwise than one would assume.
const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { myograph } = require('../support/cli');
const { startFlow, until } = require('../support/flows');
const { rowsOf } = require('../support/signals');
const { needsSocat, startCable } = require('./cable');
const { framesOf, rowsOfCodes } = require('./frames');

const CYTON_MICROVOLTS = 4.5e6 / (24 * 8388607);

async function startBoard(t, cable, options) {
  const node = { id: 'board', type: 'emg-ads1198', port: cable.port, silenceMs: 600_000, wires: [['out']] };
  const flow = await startFlow(t, [{ ...node, ...options }]);
  return {
    ...flow,
    rows: () => flow.payloads('out').flatMap((block) => (block.kind === 'block' ? rowsOf(block) : [])),
  };
}

/** As in OpenBCI's firmware: a Daisy that is there is in use until "c", and "C" is answered with the channel count. */
async function playCyton(cable, rows, { hasDaisy }) {
  await until(() => /[Cb]/.test(cable.heard()));
  if (cable.heard().includes('C')) await cable.write(hasDaisy ? '16$$$' : 'no daisy to attach!8$$$');
  await until(() => cable.heard().includes('b') || !hasDaisy);
  const channels = hasDaisy && !cable.heard().includes('c') ? 16 : 8;
  const sent = rows.map((row) => row.slice(0, channels));
  await cable.write(Buffer.concat(framesOf('cyton', sent)));
}

for (const channels of [8, 16]) {
  test(`a Cyton with a Daisy board gives its first ${channels} channels, unmixed`, needsSocat, async (t) => {
    const cable = await startCable(t);
    const board = await startBoard(t, cable, { protocol: 'cyton', channels });
    const rows = rowsOfCodes(40, 16);
    await playCyton(cable, rows, { hasDaisy: true });
    await until(() => board.rows().length >= rows.length);
    assert.deepEqual(
      board.rows().map((row) => row.map((value) => Math.round(value / CYTON_MICROVOLTS) + 0)),
      rows.map((row) => row.slice(0, channels)),
    );
  });
}

test('16 channels from a Cyton without a Daisy board are refused', needsSocat, async (t) => {
  const cable = await startCable(t);
  const board = await startBoard(t, cable, { protocol: 'cyton', channels: 16 });
  await playCyton(cable, rowsOfCodes(40, 16), { hasDaisy: false });
  await until(() => board.errors().length > 0 || board.rows().length > 0);
  assert.deepEqual(board.rows(), []);
  assert.match(board.errors()[0], /finds no Daisy board.*set 8 channels/);
});

test('an unplug while Node is busy is noticed at once, not after the silence', needsSocat, async (t) => {
  const cable = await startCable(t);
  const board = await startBoard(t, cable, { startCommand: 'go' });
  await until(() => cable.heard().includes('go'));
  // A block is sent between two reads, so the next read meets a port that has hung up.
  const { send } = board.node('board');
  board.node('board').send = function (messages) {
    this.send = send;
    cable.unplugNow();
    this.send(messages);
  };
  await cable.write(Buffer.concat(framesOf('raw', rowsOfCodes(40, 8))));
  await until(() => board.errors().length > 0, 'the error', 20_000);
  assert.match(board.errors()[0], /connection to .* is lost/);
});

test('text says that its usual firmware sets gain 1, until a gain is given', async () => {
  const port = path.join(__dirname, 'no-such-port');
  const record = (...more) =>
    myograph(['record', '--protocol', 'text', '--port', port, '--out', `${port}.csv`, ...more]);
  assert.match((await record()).stderr, /examples set gain 1, but an empty gain means 6/);
  assert.doesNotMatch((await record('--gain', '6')).stderr, /gain 1/);
  const { byChoice } = require('../../dist/nodes/ads1198/node').definition.schema.properties.protocol;
  assert.match(byChoice.text.hint, /set the gain to 1/);
});
