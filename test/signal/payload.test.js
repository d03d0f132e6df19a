const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { Pipeline } = require('../../dist/src/pipeline/pipeline');
const { SignalReader } = require('../../dist/src/signal/payload');
const { labelledBlocks, WINDOW } = require('../support/datasets');
const { blockOf, rowsOf } = require('../support/signals');

test('a window with its graph survives JSON', () => {
  const [window] = new Pipeline([WINDOW, { type: 'graph', options: { kind: 'distance' } }]).process(
    labelledBlocks()[0],
  );
  const read = new SignalReader().read({ payload: JSON.parse(JSON.stringify(window)) });
  assert.deepEqual([read.data, read.graph, read.stages], [window.data, window.graph, window.stages]);
});

test("plain rows, also a function node's, are numbered for each topic, and a refused message is a gap", () => {
  const reader = new SignalReader();
  const read = (topic, payload = vm.runInNewContext('[[1, 2], [3, 4]]')) =>
    reader.read({ payload, topic, sampleRate: 200, label: 7 });
  const first = read('left');
  assert.deepEqual(
    [rowsOf(first), first.label, first.replay],
    [
      [
        [1, 2],
        [3, 4],
      ],
      '7',
      false,
    ],
  );
  assert.deepEqual([read('left').firstSample, read('right').firstSample], [2, 0]);
  assert.throws(() => read('left', [[1, Number.NaN]]), /Sample 4 of channel 2 is NaN/);
  assert.equal(read('left').firstSample, 5);
});

test('a payload that is not what it claims is refused by its fault', () => {
  const read = (payload, rest) => () => new SignalReader().read({ payload, ...rest });
  const block = blockOf([[1, 2]]);
  assert.throws(read([[1]]), /msg.sampleRate/);
  assert.throws(read([[1, 2], [3]], { sampleRate: 1 }), /Row 2/);
  assert.throws(read([[1, '2']], { sampleRate: 1 }), /Row 1, channel 2 is not a number/);
  assert.throws(read({ ...block, samples: 2 }), /8 bytes, but its channels and samples need 16/);
  assert.throws(read({ ...block, sampleRate: 0 }), /payload.sampleRate must be > 0/);
  assert.throws(
    read({ ...block, layout: { kind: 'ring', rows: 1, columns: 2, cells: [0, 2] } }),
    /layout does not fit/,
  );
});

test('memory that a node fills anew for each message is checked each time', () => {
  const values = new Float32Array(4);
  const shape = { kind: 'block', channels: 2, samples: 2, sampleRate: 100, unit: 'uV', stream: 'arm', stages: [] };
  const reader = new SignalReader();
  const read = () => reader.read({ payload: { ...shape, firstSample: 0, data: Buffer.from(values.buffer) } });
  read();
  values[3] = Number.NaN;
  assert.throws(read, /channel 2 is NaN/);
});
