const assert = require('node:assert/strict');
const dgram = require('node:dgram');
const { EventEmitter } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { inspectRecording } = require('../../dist/src');
const { findStreams } = require('../../dist/src/devices/lsl/discovery');
const { announce } = require('../../dist/src/devices/lsl/responder');
const { encodeSample, readMarker, testSamples } = require('../../dist/src/devices/lsl/samples');
const { SignalDecoder } = require('../../dist/src/devices/lsl/signal-decoder');
const { parseStreamInfo } = require('../../dist/src/devices/lsl/stream-info');
const { myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');
const { needsShared, sharedPath } = require('../support/shared');
const { blockOf } = require('../support/signals');
const { until } = require('../support/until');
const { assertAtEverySplit, decodeWith, freePorts, startDevice, startEmulator } = require('./devices');
const { hex } = require('./frames');
const { TEST_SAMPLES, marker, sample, startOutlet } = require('./lsl-stand-in');

const decoderFor = (format) => (sink) => new SignalDecoder({ format, channels: 2, rateHz: 2000 }, sink);
const read = (t, { address }, options) => startDevice(t, { protocol: 'lsl', stream: 'S', address, ...options });
const ROWS = [
  [1, -2],
  [2, -3],
];

test('test samples are those of liblsl, and every format reads what it writes', () => {
  for (const [format, bytes] of Object.entries(TEST_SAMPLES)) {
    assert.deepEqual(testSamples({ format, channels: format === 'string' ? 1 : 2 }), bytes);
  }
  for (const [format, base] of Object.entries({ double64: 16777217, int8: 1, int32: 65537, int64: 2147483649 })) {
    const { rows } = decodeWith(decoderFor(format), [testSamples({ format, channels: 2 })]);
    assert.deepEqual(rows, [
      [base + 4, -base - 5],
      [base + 2, -base - 3],
    ]);
  }
  const fist = hex('02 0000000000002940 01 04 66697374');
  assert.deepEqual(encodeSample('string', ['fist'], 12.5), fist);
  const shape = { format: 'string', channels: 1 };
  assert.deepEqual(readMarker(shape, fist), [{ time: 12.5, values: ['fist'] }, fist.length]);
  for (let cut = 0; cut < fist.length; cut++) assert.equal(readMarker(shape, fist.subarray(0, cut)), undefined);
  assert.throws(() => readMarker(shape, hex('01 04 00000001')), /beyond the limit of 65536 bytes/);
});

test('a feed is read at every split, without the false sample of a closing outlet', () => {
  const bytes = Buffer.concat([
    hex('02 0000000000408f40 0000803f 000000c0 01 00000040 000040c0'),
    sample([9, 9], 1207),
  ]);
  // The link may stay open for a while after it.
  for (const ended of [true, false]) assertAtEverySplit(decoderFor('float32'), bytes, { rows: ROWS }, ended);
});

test('an exchange with the real liblsl is understood', needsShared, () => {
  const lines = fs.readFileSync(sharedPath('data/lsl/liblsl-1.16.2-exchange.txt'), 'utf8').split('\n');
  const after = (word) =>
    lines.filter((line) => line.startsWith(`${word} `)).map((line) => line.slice(word.length + 1));
  const xml = JSON.parse(after('udp<')[0]).replace(/^7\r\n/, '');
  const info = parseStreamInfo(xml.replace(/<desc \/>.*/s, JSON.parse(after('full')[0])));
  assert.deepEqual(
    [info.name, info.rateHz, info.dataPort, info.units],
    ['S', 2000, 16572, ['microvolts', 'microvolts']],
  );
  for (const [format, first] of [
    ['float32', 0],
    ['int16', 5],
  ]) {
    const samples = after('bytes')
      .slice(first, first + 5)
      .map(hex);
    assert.deepEqual(Buffer.concat(samples.slice(0, 2)), testSamples({ format, channels: 2 }));
    assertAtEverySplit(decoderFor(format), Buffer.concat(samples.slice(2)), { rows: ROWS }, true);
  }
});

test('exact times show any gap, and times of arrival only a long one', () => {
  const gapsIn = (periods) =>
    decodeWith(
      decoderFor('float32'),
      periods.map((period) => sample([0, 0], 50 + period / 2000)),
    ).gaps;
  assert.deepEqual(gapsIn([0, 1, 2, 4, 5, 105]), [1, 99]);
  assert.deepEqual(gapsIn([0, 0.3, 40, 40.2, 300, 2301, 2302]), [2000]);
});

/** No datagram leaves these. */
function mockSockets(t) {
  const sockets = [];
  t.mock.method(dgram, 'createSocket', () => {
    const socket = Object.assign(new EventEmitter(), {
      targets: new Set(),
      bind: ({ address }) => setImmediate(() => Object.assign(socket, { bound: address }).emit('listening')),
      address: () => ({ port: 1 }),
      send: (_text, port, host) => socket.targets.add(`${host}:${port}`),
      setBroadcast: (on) => Object.assign(socket, { broadcast: on }),
      groups: [],
      addMembership: (group) => socket.groups.push(group),
      close: () => undefined,
    });
    return sockets[sockets.push(socket) - 1];
  });
  return sockets;
}

test('an outlet hears only this computer, unless the user offers it on the network', async (t) => {
  const sockets = mockSockets(t);
  for (const host of ['127.0.0.1', '0.0.0.0']) await (await announce({ name: 'S' }, host, assert.fail))();
  assert.deepEqual(
    sockets.map(({ bound, groups }) => [bound, groups.length]),
    [
      ['127.0.0.1', 0],
      ['0.0.0.0', 3],
    ],
  );
});

test('only this computer is asked for streams, unless the user chooses the network', async (t) => {
  const sockets = mockSockets(t);
  await Promise.all([findStreams({}), findStreams({ searchNetwork: true })]);
  const local = Array.from({ length: 33 }, (_, index) => `127.0.0.1:${16571 + index}`);
  const [plain, wide] = sockets.toSorted((a, b) => a.targets.size - b.targets.size);
  assert.deepEqual([plain.bound, plain.broadcast, [...plain.targets]], ['127.0.0.1', undefined, local]);
  const everyone = ['255.255.255.255', '224.0.0.1', '224.0.0.183', '239.255.172.215'].map((host) => `${host}:16571`);
  assert.deepEqual([wide.broadcast, [...wide.targets]], [true, [...local, ...everyone]]);
});

describe('with an outlet', { concurrency: true }, () => {
  test('record saves a stream in microvolts, with the labels of markers on another clock', async (t) => {
    const signal = await startOutlet(t, { unit: 'millivolts' });
    const markers = await startOutlet(t, { name: 'Cues', format: 'string', clockAhead: 500 });
    const out = path.join(temporaryFolder(t), 'take.csv');
    const flags = `--protocol lsl --address ${signal.address} --stream S --markers Cues --marker-address ${markers.address}`;
    const recording = myographJson(['record', ...flags.split(' '), '--samples', '4000', '--out', out]);
    (await until(() => markers.feeds[0])).write(
      Buffer.concat([marker('fist', 1500.5), marker('', 1501), marker('fist', 1501.5)]),
    );
    const feed = await until(() => signal.feeds[0]);
    feed.write(
      Buffer.concat(Array.from({ length: 4000 }, (_, index) => sample([index, -1], index ? undefined : 1000))),
    );
    assert.equal((await recording).gaps, 0);
    const { head, unit, sampleRate, labels } = await inspectRecording(out, {}, 2);
    assert.deepEqual(
      [head, unit, sampleRate],
      [
        [
          [0, -1000],
          [1000, -1000],
        ],
        'uV',
        2000,
      ],
    );
    assert.ok(Math.abs(labels.fist - 2000) <= 100, JSON.stringify(labels));
  });

  test("the emulator's labels come through as markers, and repetitions are counted", async (t) => {
    const [address, markerAddress] = [await freePorts(), await freePorts()].map((port) => `127.0.0.1:${port}`);
    const options = { protocol: 'lsl', stream: 'S', markers: 'Cues', channels: 2, address, markerAddress };
    const labels = ['fist', 'rest', 'fist'];
    // Each label lasts until it has been seen, since a late marker labels only what follows it.
    async function* signal() {
      for (const label of labels) {
        while (device.blocks.at(-1)?.label !== label) yield blockOf(Array(10).fill(ROWS[0]), { label });
      }
    }
    const device = startDevice(t, options);
    startEmulator(t, options, signal());
    const takes = () => [
      ...new Set(device.blocks.filter(({ label }) => label).map(({ label, repetition }) => `${label} ${repetition}`)),
    ];
    await until(() => takes().length === 3);
    assert.deepEqual(takes(), ['fist 1', 'rest 1', 'fist 2']);
  });

  test('a closing outlet gives no false sample, and only the same computer may follow it', async (t) => {
    const outlet = await startOutlet(t);
    const device = read(t, outlet);
    const feed = await until(() => outlet.feeds[0]);
    outlet.hostname = 'next-bench';
    feed.end(Buffer.concat([sample(ROWS[0], 1), sample(ROWS[1], 1.0005), sample([9000, 9000], 1.001)]));
    await until(() => device.errors.length === 2);
    assert.deepEqual(device.rows(), ROWS);
    assert.match(device.errors.join(), /is lost: the other end closed it.*no LSL stream "S" on lab/);
    Object.assign(outlet, { hostname: 'lab', sourceId: 'restarted' });
    (await until(() => outlet.feeds[1])).write(sample([5, Number.NaN], 2));
    await until(() => device.rows().length === 3);
    assert.deepEqual([device.rows()[2], device.blocks.at(-1).leadOff], [[5, 0], [1]]);
  });

  test('an unknown unit is not taken for microvolts, unless a scale is given', async (t) => {
    for (const [options, unit, row] of [
      [{}, 'a.u.', [1, -2]],
      [{ scale: 0.5, useChannels: '2' }, 'uV', [-1]],
    ]) {
      const outlet = await startOutlet(t, { unit: 'counts' });
      const device = read(t, outlet, options);
      (await until(() => outlet.feeds[0])).write(Buffer.concat(Array(20).fill(sample(ROWS[0]))));
      await until(() => device.blocks[0]);
      assert.deepEqual(
        [device.blocks[0].unit, device.rows()[0], device.warnings.length],
        [unit, row, unit === 'uV' ? 0 : 1],
      );
    }
  });

  const ok = 'LSL/110 200 OK\r\n';
  for (const [what, outletOptions, complaint, options] of [
    ['an oversized header', { answer: `${ok}X: ${'x'.repeat(20_000)}` }, /beyond the limit of 16384 bytes/],
    ['oversized XML', { desc: '<a/>'.repeat(300_000) }, /beyond the limit of 1048576 bytes/],
    ['a refusal without a line end', { answer: 'LSL/110 404 Not found' }, /is refused \("LSL\/110 404"\)/],
    ['another byte order', { answer: `${ok}Byte-Order: 4321\r\n\r\n` }, /not little-endian/],
    ['an old protocol', { answer: `${ok}Data-Protocol-Version: 100\r\n\r\n` }, /data protocol 100/],
    ['wrong test samples', { answer: `${ok}\r\n${'x'.repeat(40)}` }, /wrong test samples/],
    ['an outlet that never answers', { answer: '' }, /does not answer/],
    ['a stream of text', { format: 'string' }, /holds text, not signal/],
    ['too many channels', {}, /has 2 channels, not 8/, { channels: 8 }],
    ['another name', { name: 'EEG' }, /no LSL stream "S".*choose from "EEG"/],
    ['two streams of one name', { twins: ['amp-2'] }, /Several LSL streams.*"amp-1" on lab, "amp-2" on lab/],
  ]) {
    test(`the error names ${what}`, async (t) => {
      const device = read(t, await startOutlet(t, outletOptions), options);
      await until(() => device.errors.some((error) => complaint.test(error)), what, 20_000).catch(() =>
        assert.fail(device.errors.join('\n')),
      );
    });
  }
});
