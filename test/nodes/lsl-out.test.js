const assert = require('node:assert/strict');
const dgram = require('node:dgram');
const { once } = require('node:events');
const net = require('node:net');
const { test } = require('node:test');
const { matchesQuery, parseStreamInfo } = require('../../dist/src/devices/lsl/stream-info');
const { freePorts, startServer } = require('../devices/devices');
const { TEST_SAMPLES } = require('../devices/lsl-stand-in');
const { startFlow, until } = require('../support/flows');

const NAME = 'Hand & <wrist>';
const decision = (gesture) => ({ kind: 'decision', gesture, strength: 0.5, confidence: 1, safe: false });

async function ask(t, port, question) {
  const socket = dgram.createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  t.after(() => socket.close());
  let answer;
  socket.on('message', (bytes) => (answer = String(bytes)));
  return until(() => answer ?? socket.send(question(socket.address().port), port, '127.0.0.1'));
}

const find = async (t, port) =>
  parseStreamInfo(
    (
      await ask(
        t,
        port,
        (own) => `LSL:shortinfo\r\nsession_id='default' and name='${NAME}'\r\n${own} 15076604947027622492\r\n`,
      )
    ).replace(/^15076604947027622492\r\n/, ''),
  );

/** With the headers that liblsl sends. */
function subscribe(t, { dataPort, uid }) {
  const socket = net.connect(dataPort, '127.0.0.1').on('error', () => undefined);
  t.after(() => socket.destroy());
  socket.write(
    `LSL:streamfeed/110 ${uid}\r\nNative-Byte-Order: 1234\r\nValue-Size: 32\r\nData-Protocol-Version: 110\r\nMax-Buffer-Length: 36000\r\n\r\n`,
  );
  let bytes = Buffer.alloc(0);
  socket.on('data', (chunk) => (bytes = Buffer.concat([bytes, chunk])));
  const markers = () => {
    const texts = [];
    const start = bytes.indexOf(TEST_SAMPLES.string);
    for (let at = start + TEST_SAMPLES.string.length; start >= 0 && at < bytes.length; at += 11 + bytes[at + 10]) {
      texts.push(bytes.toString('utf8', at + 11, at + 11 + bytes[at + 10]));
    }
    return texts;
  };
  return { socket, markers, text: () => String(bytes) };
}

test('an inlet finds the stream, reads its clock, and gets the latest marker and all after it', async (t) => {
  const port = await freePorts();
  const flow = await startFlow(t, [{ id: 'out', type: 'emg-lsl-out', stream: NAME, port }]);
  for (const gesture of ['open', 'Faust ✊']) flow.send('out', decision(gesture));
  const info = await find(t, port);
  assert.deepEqual(
    [info.name, info.type, info.format, info.rateHz, info.sourceId],
    [NAME, 'Markers', 'string', 0, 'myograph-out'],
  );
  assert.match(
    await ask(t, info.servicePort, () => 'LSL:timedata\r\n1804289383 1224.669613707\r\n'),
    /^ 1804289383 1224.669613707 [\d.]+ [\d.]+$/,
  );

  const [inlet, stranger] = [subscribe(t, info), subscribe(t, { ...info, uid: 'old' })];
  await until(() => inlet.markers().length === 1 && stranger.text() === 'LSL/110 404 Not found');
  const bad = [null, {}, [1], { kind: 'decision', gesture: 5 }, 'x'.repeat(70_000)];
  for (const payload of [...bad, { kind: 'prompt', gesture: 'rest' }, 7, { kind: 'prompt', state: 'done' }])
    flow.send('out', payload);
  await until(() => flow.errors().length === bad.length);
  await flow.stop();
  await until(() => inlet.socket.destroyed);
  assert.deepEqual(inlet.markers(), ['Faust ✊', 'rest', '7', '']);
});

test('a taken port is named and tried again, an oversized request is dropped, and JSON holds the strength', async (t) => {
  const rival = await startServer(t, undefined, await freePorts());
  const flow = await startFlow(t, [
    { id: 'out', type: 'emg-lsl-out', stream: NAME, port: rival.port, content: 'json' },
  ]);
  flow.send('out', decision('fist'));
  assert.match(
    await until(() => flow.errors()[0]),
    /cannot listen on 127.0.0.1:\d+: another program or node uses that port/,
  );
  await rival.close();
  const info = await find(t, rival.port);
  const oversized = subscribe(t, { ...info, uid: 'x'.repeat(20_000) });
  await until(() => oversized.socket.destroyed);
  assert.equal(oversized.text(), '');
  const inlet = subscribe(t, info);
  assert.deepEqual(JSON.parse(await until(() => inlet.markers()[0])), decision('fist'));
});

test('a query matches only if all of its equalities hold', () => {
  const matches = (query) => matchesQuery({ name: 'a and b', type: 'Markers', channel_count: 1 }, query);
  assert.deepEqual(
    ['', 'name=\'a and b\' and (channel_count=1 and type="Markers")', "channel_count='1'"].map(matches),
    [true, true, true],
  );
  assert.deepEqual(["name='a'", "type='Markers' and name='c'", "colour='red'", 'count(desc)>0'].map(matches), [
    false,
    false,
    false,
    false,
  ]);
});
