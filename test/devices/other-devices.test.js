// The Trigno, the Myo, the BITalino and lines of numbers, against published bytes and stand-ins that are written here.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bitalinoDecoder, encodeBitalino } = require('../../dist/src/devices/protocols/bitalino');
const { linesCodec } = require('../../dist/src/devices/protocols/lines');
const { myoDecoder } = require('../../dist/src/devices/protocols/myo');
const { trignoDecoder } = require('../../dist/src/devices/protocols/trigno');
const { assertClose } = require('../support/signals');
const { until } = require('../support/until');
const { needsSocat, startCable } = require('./cable');
const { assertAtEverySplit, decodeWith, freePorts, startDevice, startServer } = require('./devices');
const { hex, rowsOfCodes, without } = require('./frames');

/** Column c holds c + 1 times 100 µV. */
const TRIGNO_SAMPLE = Buffer.from(Float32Array.from({ length: 16 }, (_, column) => (column + 1) * 1e-4).buffer);

async function startTrigno(t, answers) {
  const port = await freePorts();
  const data = await startServer(t, undefined, port + 3);
  const answer = (socket) => {
    socket.write('Delsys Trigno System Digital Protocol Version 3.6.0 \r\n\r\n');
    socket.on('data', (bytes) => socket.write(`${answers(String(bytes).trim()) ?? 'INVALID COMMAND'}\r\n\r\n`));
  };
  const commands = await startServer(t, answer, port);
  const device = startDevice(t, { protocol: 'trigno', address: commands.address });
  const send = async (samples) => {
    await until(() => String(commands.heard()).includes('START\r\n') && data.sockets[0]);
    data.sockets[0].write(Buffer.concat(Array(samples).fill(TRIGNO_SAMPLE)));
    await until(() => device.rows().length === samples);
  };
  return { device, send, heard: () => String(commands.heard()) };
}

test('a Trigno sample is read at every split', () => {
  const bytes = Buffer.concat([hex('17 b7 d1 38'), Buffer.alloc(60)]);
  const row = [Math.fround(1e-4), 0];
  assertAtEverySplit((sink) => trignoDecoder([0, 15], sink), Buffer.concat([bytes, bytes]), { rows: [row, row] });
});

test('a Trigno gives the columns of its paired sensors, at the rate that it states', async (t) => {
  const known = {
    'SENSOR 2 PAIRED?': 'YES',
    'SENSOR 2 EMGCHANNELCOUNT?': 1,
    'SENSOR 2 STARTINDEX?': 1,
    'SENSOR 7 PAIRED?': 'YES',
    'SENSOR 7 EMGCHANNELCOUNT?': 2,
    'SENSOR 7 STARTINDEX?': 5,
    'BACKWARDS COMPATIBILITY?': 'NO',
    'MAX SAMPLES EMG?': 26,
    'FRAME INTERVAL?': 0.0135,
    START: 'OK',
    STOP: 'OK',
  };
  const { device, send, heard } = await startTrigno(
    t,
    (command) => known[command] ?? (command.includes('PAIRED') ? 'NO' : undefined),
  );
  await send(19);
  assertClose(device.rows()[0], [100, 500, 600], 1e-6);
  assert.equal(device.blocks[0].sampleRate.toFixed(2), '1925.93');
  await device.stop();
  await until(() => heard().endsWith('MASTER\r\n\r\nSTART\r\n\r\nSTOP\r\n\r\nQUIT\r\n\r\n'));
});

test('a Trigno that knows no questions gives all columns, and one that will not start says so', async (t) => {
  const plain = await startTrigno(t, (command) => (command === 'START' ? 'OK' : undefined));
  await plain.send(20);
  assert.deepEqual([plain.device.blocks[0].channels, plain.device.blocks[0].sampleRate], [16, 2000]);
  const { device } = await startTrigno(t, (command) => (command === 'START' ? 'CANNOT COMPLETE' : undefined));
  assert.match(await until(() => device.errors[0]), /does not start \("CANNOT COMPLETE"\). Close other programs/);
});

const MYO_ROWS = [
  [1, -1, 127, -128, 0, 5, 6, 7],
  [-8, 9, 10, 11, 12, 13, 14, 15],
];
const myoPacket = (handle, connection = '00') =>
  Buffer.concat([hex(`80 15 04 05 ${connection} ${handle} 00 01 10`), Buffer.from(MYO_ROWS.flat())]);

test("a Myo's packets are read at every split, and a skipped handle is a gap", () => {
  const bytes = Buffer.concat([
    myoPacket('34'),
    hex('80 05 04 01 00 00 00 19 00'),
    myoPacket('2B'),
    myoPacket('2E', '01'),
    myoPacket('31'),
  ]);
  assertAtEverySplit((sink) => myoDecoder(0, sink), bytes, {
    rows: [...MYO_ROWS, ...MYO_ROWS, ...MYO_ROWS],
    gaps: [2],
  });
});

test("a Myo is found among other devices, and after a loss another person's is not taken", needsSocat, async (t) => {
  const cable = await startCable(t);
  const device = startDevice(t, { protocol: 'myo', port: cable.port });
  let read = 0;
  const expect = async (command, events = '') => {
    const bytes = hex(command);
    await until(() => cable.heard().length >= read + bytes.length);
    assert.deepEqual(Buffer.from(cable.heard().slice(read, read + bytes.length), 'latin1'), bytes);
    read += bytes.length;
    await cable.write(Buffer.concat([Buffer.from([0, 3, bytes[2], bytes[3], 0, 0, 0]), hex(events)]));
  };
  const scanned = (address, end = '4248124A7F2C4847B9DE04A9010006D5') => `80 1B 06 00 C4 00 ${address} 00 FF 10 ${end}`;
  const [ours, other] = ['AF 88 E5 84 2F C8', '01 02 03 04 05 06'];
  const find = async (events) => {
    await expect('00 00 06 04');
    for (const connection of ['00', '01', '02']) await expect(`00 01 03 00 ${connection}`);
    await expect('00 01 06 02 01', events);
    await expect('00 00 06 04');
    await expect(`00 0F 06 03 ${ours} 00 06 00 06 00 40 00 00 00`, `80 10 03 00 00 05 ${ours} 00 06 00 40 00 00 00 FF`);
  };
  await find(scanned(other, '00'.repeat(16)) + scanned(ours));
  const written = '80 05 04 01 00 00 00 19 00';
  for (const handle of ['2C', '2F', '32', '35']) await expect(`00 06 04 05 00 ${handle} 00 02 01 00`, written);
  await expect('00 07 04 05 00 19 00 03 09 01 01', written);
  await expect('00 09 04 05 00 19 00 05 01 03 02 00 00', `${written} ${myoPacket('2B').toString('hex')}`);
  await until(() => device.rows().length === 2);
  const [{ unit, sampleRate, layout, clipped }] = device.blocks;
  assert.deepEqual([device.rows(), unit, sampleRate, layout.kind, clipped], [MYO_ROWS, 'a.u.', 200, 'ring', [2, 3]]);
  assert.match(device.warnings[0], /Using the Myo C8:2F:84:E5:88:AF/);

  await cable.write(hex('80 03 03 04 00 08 02'));
  assert.match(await until(() => device.errors[0]), /dongle has lost the Myo/);
  read += hex('00 01 03 00 00').length;
  await find(scanned(other) + scanned(ours));
});

test("a BITalino's frames are read at every split, and written as its firmware does", () => {
  for (const [bytes, codes, firstCounter] of [
    ['00 08 0e 00 08 1d', [[512], [512]], 0],
    ['ff 03 08 03', [[512, 1023]], 0],
    ['7f c5 6b 00 ff 03 08 05', [[512, 1023, 1, 700, 21 * 16, 63 * 16]], 0],
  ]) {
    const rows = codes.map((row) => row.map((code) => code - 512));
    assertAtEverySplit((sink) => bitalinoDecoder(rows[0].length, sink), hex(bytes), { rows });
    assert.deepEqual(Buffer.concat(rows.map((row, index) => encodeBitalino(row, firstCounter + index))), hex(bytes));
  }
});

test('a BITalino loses few samples to a lost byte, gives no wrong one, and counts lost frames', () => {
  const rows = rowsOfCodes(40, 4, 1, (random) => random.below(1024) - 512);
  const frames = rows.map(encodeBitalino);
  const decode = (bytes) => decodeWith((sink) => bitalinoDecoder(4, sink), [bytes]);
  assert.deepEqual(decode(Buffer.concat(frames.toSpliced(10, 3))), { rows: rows.toSpliced(10, 3), gaps: [3] });
  for (let at = 70; at < 140; at++) {
    const { rows: read, gaps } = decode(without(Buffer.concat(frames), at));
    assert.ok(gaps.length === 1 && gaps[0] <= 3, `byte ${at}: ${gaps}`);
    const first = read.findIndex((row, index) => String(row) !== String(rows[index]));
    assert.deepEqual(read, rows.toSpliced(first, gaps[0]));
  }
});

test(
  'a BITalino is stopped, asked for its version and started, and a queued frame is dropped',
  needsSocat,
  async (t) => {
    const cable = await startCable(t);
    const device = startDevice(t, { protocol: 'bitalino', port: cable.port, channels: 2 });
    await until(() => cable.heard() === '\x00\x07');
    await cable.write(Buffer.concat([hex('0a 0a 08 f3'), Buffer.from('BITalino_v5.2\n')]));
    await until(() => cable.heard() === '\x00\x07\xc3\x0d');
    await cable.write(hex('ff 03 08 03'));
    await until(() => device.rows().length === 1);
    assertClose(device.rows()[0], [0, ((1023 / 1024 - 0.5) * 3.3e6) / 1009], 1e-6);
    await device.stop();
    await until(() => cable.heard().endsWith('\x0d\x00'));
  },
);

test('lines of decimals are read at every split, with or without names, among banners', () => {
  const text = 'MyoWare ready\r\n512,3.25\r\n-.5\t1e2\nflexor:7 extensor:8\n1.5,2.5,3.5\nnan,ovf\n9, 10\n11,1';
  const rows = [
    [512, 3.25],
    [-0.5, 100],
    [7, 8],
    [9, 10],
  ];
  assertAtEverySplit((sink) => linesCodec.decoder({ channels: 2 }, sink), Buffer.from(text), { rows, gaps: [2] });
});
