// An LSL outlet on loopback that behaves as liblsl 1.16.2 does, written apart from the product's.
const dgram = require('node:dgram');
const { once } = require('node:events');
const { startServer } = require('./devices');
const { hex } = require('./frames');

const TEST_TIME = '02 c976be9f0c24fe40';
/** For two channels, and for one of text. */
const TEST_SAMPLES = {
  float32: hex(`${TEST_TIME} 00008040 0000a0c0 ${TEST_TIME} 00000040 000040c0`),
  int16: hex(`${TEST_TIME} 0501 fafe ${TEST_TIME} 0301 fcfe`),
  string: hex(`${TEST_TIME} 01 02 3130 ${TEST_TIME} 01 02 3130`),
};

const headOf = (time) =>
  time === undefined ? Buffer.of(1) : Buffer.concat([Buffer.of(2), Buffer.from(Float64Array.of(time).buffer)]);
const sample = (values, time) => Buffer.concat([headOf(time), Buffer.from(Float32Array.from(values).buffer)]);
const marker = (text, time) => Buffer.concat([headOf(time), Buffer.of(1, text.length), Buffer.from(text)]);

/** `twins` are the source ids of other streams with the same name. `answer` and `desc` replace what it would send. */
async function startOutlet(t, options = {}) {
  const { name = 'S', format = 'float32', unit = 'microvolts', clockAhead = 0, twins = [] } = options;
  const [channels, rate] = format === 'string' ? [1, 0] : [2, 2000];
  const udp = dgram.createSocket('udp4');
  await once(udp.bind(0, '127.0.0.1'), 'listening');
  t.after(() => udp.close());
  const feeds = [];
  const outlet = { hostname: 'lab', sourceId: 'amp-1' };
  const xml = (desc, sourceId = outlet.sourceId) =>
    `<?xml version="1.0"?>\n<info>\n<name>${name}</name><type>EMG</type><channel_count>${channels}</channel_count>
<channel_format>${format}</channel_format><source_id>${sourceId}</source_id><nominal_srate>${rate}.000</nominal_srate>
<uid>uid-${sourceId}</uid><hostname>${outlet.hostname}</hostname><v4address></v4address><v4data_port>${tcp.port}</v4data_port>
<v4service_port>${udp.address().port}</v4service_port><desc>${desc}</desc>\n</info>\n`;
  const tcp = await startServer(t, (socket) =>
    socket.once('data', (request) => {
      const desc = options.desc ?? `<channels>${`<channel><unit>${unit}</unit></channel>`.repeat(channels)}</channels>`;
      if (String(request).startsWith('LSL:fullinfo')) return socket.end(xml(desc));
      const head = 'LSL/110 200 OK\r\nByte-Order: 1234\r\nData-Protocol-Version: 110\r\n\r\n';
      socket.write(options.answer ?? Buffer.concat([Buffer.from(head), TEST_SAMPLES[format]]));
      if (/Max-Buffer-Length: [1-9]/.test(request)) feeds.push(socket);
    }),
  );
  udp.on('message', (bytes, sender) => {
    const [method, first, second] = String(bytes).split('\r\n');
    const now = Number(process.hrtime.bigint()) / 1e9 + clockAhead;
    if (method === 'LSL:timedata') return udp.send(` ${first} ${now} ${now}`, sender.port, sender.address);
    const [port, id] = second.split(' ');
    for (const sourceId of [outlet.sourceId, ...twins])
      udp.send(`${id}\r\n${xml('', sourceId)}`, Number(port), sender.address);
  });
  return Object.assign(outlet, { address: `127.0.0.1:${udp.address().port}`, feeds });
}

module.exports = { TEST_SAMPLES, startOutlet, sample, marker };
