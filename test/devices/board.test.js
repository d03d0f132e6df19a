// A board behind serialport's mock binding.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { SerialPortMock } = require('serialport');
const { parseOptions } = require('../../dist/src/base/options');
const { Device } = require('../../dist/src/devices/device');
const { warningsAbout, deviceSchema, settingsOf } = require('../../dist/src/devices/device-options');
const { listPorts } = require('../../dist/src/devices/links/ports');
const { RateMeter } = require('../../dist/src/devices/rate-meter');
const { until } = require('../support/flows');
const { rowsOf, assertClose } = require('../support/signals');
const { framesOf, rowsOfCodes, without } = require('./frames');

const mock = SerialPortMock.binding;
const baudWarning = (settings) => warningsAbout(settings).find((warning) => warning.includes('baud'));
const PORT = '/mock/board';
const settingsWith = (options) => settingsOf(parseOptions(deviceSchema, { port: PORT, ...options }));

function startBoard(t, options) {
  const seen = { ports: [], blocks: [], errors: [] };
  const binding = { open: async (how) => seen.ports[seen.ports.push(await mock.open(how)) - 1] };
  const listener = {
    block: (block) => seen.blocks.push(block),
    warn: assert.fail,
    lost: (error) => seen.errors.push(error.message),
  };
  const board = new Device(settingsWith(options), listener, binding);
  t.after(() => board.stop().then(() => mock.reset()));
  board.start();
  return { ...seen, board, rows: () => seen.blocks.flatMap(rowsOf) };
}

for (const [protocol, start, stop, microvoltsPerCode] of [
  ['cyton', 'cb', 's', 4.5e6 / (24 * 8388607)],
  ['text', '1,0\n', '0,0\n', 2.4e6 / (6 * 32767)],
]) {
  test(`${protocol} is started, scaled and stopped as its firmware expects`, async (t) => {
    mock.createPort(PORT, { record: true });
    const { ports, rows, board } = startBoard(t, { protocol });
    const port = await until(() => ports[0]);
    await until(() => String(port.recording).startsWith(start));
    const codes = rowsOfCodes(30, 8);
    port.emitData(Buffer.concat(framesOf(protocol, codes)));
    await until(() => rows().length === 30);
    assertClose(
      rows().flat(),
      codes.flat().map((code) => code * microvoltsPerCode),
      1e-6,
    );
    await board.stop();
    assert.ok(String(port.recording).endsWith(stop));
    assert.equal(port.isOpen, false);
  });
}

test('a late board is waited for, a silent one is reopened, and bytes that do not fit are named', async (t) => {
  const { ports, rows, blocks, errors } = startBoard(t, { silenceMs: 500 });
  await until(() => errors.length === 1);
  assert.match(errors[0], /cannot be opened.*Plug the board in/);
  mock.createPort(PORT);
  const bytes = Buffer.concat(framesOf('raw', rowsOfCodes(30, 8)));
  (await until(() => ports[0])).emitData(without(bytes, 15 * 19 + 9));
  await until(() => ports[1]);
  assert.match(errors[1], /has gone silent/);
  assert.deepEqual(
    blocks.map(({ firstSample, samples }) => firstSample + samples).at(-1) - rows().length,
    1,
    'firstSample jumps by the lost frame',
  );

  ports[1].emitData(Buffer.concat([bytes, ...framesOf('text', rowsOfCodes(300, 6))]));
  await until(() => errors.length === 3);
  assert.match(errors[2], /do not fit protocol raw with 8 channels. They look like text with 6 channels/);
});

test('impossible options are refused, and too low a baud rate is a warning', () => {
  assert.throws(() => settingsWith({ channels: 12 }), /8 channels a chip/);
  assert.throws(() => settingsWith({ protocol: 'cyton', channels: 24 }), /16 with the Daisy board/);
  assert.throws(() => settingsWith({ gain: 24 }), /no gain of 24/);
  assert.equal(baudWarning(settingsWith({ rateHz: 500, baudRate: 115_200 })), undefined);
  assert.match(baudWarning(settingsWith({ rateHz: 1000, baudRate: 115_200 })), /need about 190000 baud/);
  for (const protocol of ['raw', 'daisy', 'text', 'cyton'])
    assert.equal(baudWarning(settingsWith({ protocol })), undefined);
});

test('a lasting difference in rate is noticed, and one stall is not', () => {
  const meterAfter = (samplesEachSpan) => {
    const meter = new RateMeter(1000);
    for (const [span, samples] of [0, ...samplesEachSpan].entries()) meter.count(samples, 2000 * span);
    return [meter.measuredHz, meter.isOff];
  };
  assert.deepEqual(meterAfter([2000, 1500, 2500, 1500, 2010]), [1005, false]);
  assert.deepEqual(meterAfter([1000, 1000, 1000]), [500, true]);
});

test('USB ports are listed first, on Linux by the name that survives a replug', async () => {
  const usb = { path: '/dev/ttyACM0', vendorId: '2341', manufacturer: 'Arduino', pnpId: 'usb-Arduino-if00' };
  const ports = await listPorts({ list: async () => [{ path: '/dev/ttyS0' }, usb] });
  const first = process.platform === 'linux' ? '/dev/serial/by-id/usb-Arduino-if00' : usb.path;
  assert.deepEqual(
    ports.map(({ path }) => path),
    [first, '/dev/ttyS0'],
  );
});
