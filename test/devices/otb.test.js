// OT Bioelettronica's amplifiers, against bytes that are built here, apart from the product's encoders.
const assert = require('node:assert/strict');
const net = require('node:net');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { inspectRecording } = require('../../dist/src');
const { CountedFrames } = require('../../dist/src/devices/framing/counted-frames');
const { myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { until } = require('../support/until');
const { assertAtEverySplit, decodeWith, freePorts, settingsWith, startDevice, startServer } = require('./devices');
const { hex, rowsOfCodes } = require('./frames');

const command = (first, input, crc) => hex(`${first} 00 00 ${`00 00 ${input} `.repeat(12)} ${crc}`);
const STOP = command('80', '14', 'CB');
const codesOf = (rows, microvolts) => rows.map((row) => row.map((value) => Math.round(value / microvolts) + 0));

/** Each row gets a counter that is about to wrap. */
function framesOf(rows, { counterAt, wordBytes = 2, order = 'BE' }) {
  return rows.map((row, index) => {
    const bytes = Buffer.alloc(wordBytes * row.length);
    for (const [word, code] of row.entries()) bytes[`writeInt${order}`](code, wordBytes * word, wordBytes);
    bytes[`writeUInt${order}`]((65_530 + index) % 65_536, wordBytes * counterAt, wordBytes);
    return bytes;
  });
}

/** Was left running, so it first sends part of a frame. */
function startQuattrocento(t, frames, { hangsUpOnStop } = {}) {
  return startServer(t, (socket) => {
    if (!hangsUpOnStop) socket.write(frames[0].subarray(7));
    socket.on('data', (bytes) => {
      if (bytes.at(-40) & 1) socket.write(Buffer.concat(frames));
      else if (hangsUpOnStop) socket.end();
    });
  });
}

test('record stops a Quattrocento, starts it, and takes the first two MULTIPLE IN', async (t) => {
  const rows = rowsOfCodes(50, 216);
  const amplifier = await startQuattrocento(t, framesOf(rows, { counterAt: 208, order: 'LE' }));
  const out = path.join(temporaryFolder(t), 'take.csv');
  const flags = `--protocol quattrocento --address ${amplifier.address} --channels 128 --samples 50`.split(' ');
  const result = await myographJson(['record', ...flags, '--out', out]);
  assert.deepEqual([result.sampleRate, result.unit, result.gaps], [2048, 'uV', 0]);
  const { head } = await inspectRecording(out, {}, 100);
  assert.deepEqual(
    codesOf(head, 0.508626),
    rows.map((row) => row.slice(64, 192)),
  );
  await until(() => amplifier.heard().length === 120);
  assert.deepEqual(amplifier.heard(), Buffer.concat([STOP, command('CB', '14', '91'), STOP]));
});

test('filters, detection and the first input reach a Quattrocento that hangs up when stopped', async (t) => {
  const rows = rowsOfCodes(20, 216);
  const amplifier = await startQuattrocento(t, framesOf(rows, { counterAt: 208, order: 'LE' }), {
    hangsUpOnStop: true,
  });
  const options = { lowPassHz: 900, detection: 'differential', firstInput: 'in2', channels: 32, useChannels: '2-32' };
  const device = startDevice(t, { protocol: 'quattrocento', address: amplifier.address, ...options });
  await until(() => device.rows().length === 20);
  assert.deepEqual(
    codesOf(device.rows(), 0.508626),
    rows.map((row) => row.slice(17, 48)),
  );
  assert.deepEqual(amplifier.heard().subarray(-40), command('CB', '19', '2A'));
});

for (const [what, options, words, start, stop, microvolts] of [
  ['a Sessantaquattro', { protocol: 'sessantaquattro' }, 68, '5841', '5840', 0.2861],
  ['a Sessantaquattro+', { protocol: 'sessantaquattro' }, 72, '5841', '5840', 0.2861],
  [
    '24 bits, bipolar',
    { protocol: 'sessantaquattro', highResolution: true, gain: 6, channels: 8, rateHz: 500, detection: 'bipolar' },
    12,
    '09e1',
    '09e0',
    0.0954,
  ],
  ['a Muovi', { protocol: 'muovi' }, 38, '09', '08', 0.2861],
  ['a Muovi+', { protocol: 'muovi', channels: 64 }, 70, '09', '08', 0.2861],
]) {
  test(`${what} calls in, is started, read and stopped`, async (t) => {
    const port = await freePorts();
    const device = startDevice(t, { ...options, address: `127.0.0.1:${port}` });
    const socket = await until(
      () =>
        new Promise((resolve) => {
          const attempt = net.connect(port, '127.0.0.1', () => resolve(attempt)).on('error', () => resolve());
        }),
    );
    let heard = '';
    socket.on('data', (bytes) => (heard += bytes.toString('hex')));
    await until(() => heard === start);
    const wordBytes = options.highResolution ? 3 : 2;
    const rows = rowsOfCodes(40, words, 1, (random) => random.below(2 ** (7 * wordBytes)) - 2 ** (7 * wordBytes - 1));
    socket.write(Buffer.concat(framesOf(rows, { counterAt: words - 1, wordBytes })));
    await until(() => device.rows().length === 40);
    const channels = options.channels ?? (options.protocol === 'muovi' ? 32 : 64);
    assert.deepEqual(
      codesOf(device.rows(), microvolts),
      rows.map((row) => row.slice(0, channels)),
    );
    await device.stop();
    await until(() => heard === start + stop);
  });
}

test('after a loss, an amplifier from another address is not taken', async (t) => {
  const port = await freePorts();
  const device = startDevice(t, { protocol: 'muovi', address: `127.0.0.1:${port}` });
  const isStarted = (localAddress) =>
    new Promise((resolve) => {
      const socket = net.connect({ port, host: '127.0.0.1', localAddress }).on('error', () => undefined);
      socket.on('data', () => resolve(socket.destroy())).on('close', () => resolve(false));
    });
  await until(() => isStarted('127.0.0.1'));
  await until(async () => {
    assert.equal(await isStarted('127.0.0.2'), false);
    return device.errors.some((error) => /calls from 127.0.0.2, but the one in use was 127.0.0.1/.test(error));
  });
  await until(() => isStarted('127.0.0.1'));
});

const small = { wordBytes: 2, frameWords: [12, 16], counterFromEnd: 1, channelWords: [0, 1, 2, 3, 4, 5, 6, 7] };
const emgOf = (rows) => rows.map((row) => row.slice(0, 8));

test('frames are read at every split, and the counter sizes a gap', () => {
  for (const [format, frames] of [
    [small, { counterAt: 15 }],
    [
      { ...small, wordBytes: 3 },
      { counterAt: 15, wordBytes: 3 },
    ],
    [
      { ...small, littleEndian: true, frameWords: [16], counterFromEnd: 8 },
      { counterAt: 8, order: 'LE' },
    ],
  ]) {
    const rows = rowsOfCodes(20, 16);
    const bytes = Buffer.concat(framesOf(rows, frames).toSpliced(12, 5));
    assertAtEverySplit((sink) => new CountedFrames(format, sink), bytes, {
      rows: emgOf(rows.toSpliced(12, 5)),
      gaps: [5],
    });
  }
});

test('bytes that are lost or added never give a wrong sample, and reading goes on', () => {
  const rows = rowsOfCodes(60, 16);
  const bytes = Buffer.concat(framesOf(rows, { counterAt: 15 }));
  const known = new Set(emgOf(rows).map(String));
  const damage = fc.tuple(fc.integer({ min: 0, max: 30 * 32 }), fc.integer({ min: 1, max: 31 }), fc.boolean());
  fc.assert(
    fc.property(damage, ([at, count, added]) => {
      const damaged = Buffer.concat([
        bytes.subarray(0, at),
        Buffer.alloc(added ? count : 0, 0x55),
        bytes.subarray(added ? at : at + count),
      ]);
      const decoded = decodeWith((sink) => new CountedFrames(small, sink), [damaged]);
      assert.deepEqual(
        decoded.rows.filter((row) => !known.has(String(row))),
        [],
      );
      assert.deepEqual(decoded.rows.at(-1), emgOf(rows).at(-1));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a grid gives each channel its place, and two grids do not touch', () => {
  const layoutOf = (options) => {
    const settings = settingsWith({ protocol: 'quattrocento', address: '127.0.0.1', ...options });
    return settings.device.format(settings).layout;
  };
  const rowOf = ({ cells, columns }, row) =>
    cells.slice(row * columns, (row + 1) * columns).map((channel) => channel + 1);
  const two = layoutOf({ grid: '13x5', channels: 128 });
  assert.deepEqual(
    [0, 12, 13, 15].map((row) => rowOf(two, row)),
    [
      [0, 25, 26, 51, 52],
      [12, 13, 38, 39, 64],
      [0, 0, 0, 0, 0],
      [65, 88, 91, 114, 117],
    ],
  );
  assert.deepEqual(rowOf(layoutOf({ grid: '8x8' }), 0), [8, 16, 24, 32, 40, 48, 56, 64]);
  assert.throws(() => layoutOf({ grid: '8x8', channels: 96 }), /96 channels do not fill it/);
});

test('options that an amplifier lacks are refused with its choices', () => {
  const refuses = (options, pattern) =>
    assert.throws(() => settingsWith({ address: '127.0.0.1', ...options }), pattern);
  refuses({ protocol: 'quattrocento', rateHz: 2000 }, /no sample rate of 2000. Choose one of 512, 2048, 5120, 10240/);
  refuses({ protocol: 'quattrocento', channels: 408 }, /up to 384 EMG channels/);
  refuses({ protocol: 'quattrocento', address: 'http://amplifier' }, /Type HOST or HOST:PORT/);
  refuses({ protocol: 'quattrocento', address: '' }, /No address is chosen/);
  refuses({ protocol: 'sessantaquattro', gain: 2 }, /no gain of 2/);
  refuses({ protocol: 'muovi', channels: 8 }, /32 channels, or 64/);
});
