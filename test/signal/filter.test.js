const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { parseOptions } = require('../../dist/src/base/options');
const { writeGraphFile } = require('../../dist/src/graph/graph-file');
const { filterStage } = require('../../dist/src/pipeline/stages/filter');
const { windowStage } = require('../../dist/src/pipeline/stages/window');
const { magnitudeResponse } = require('../../dist/src/signal/filters/design');
const { medianInPlace } = require('../../dist/src/signal/filters/median');
const { floatsOf } = require('../../dist/src/signal/signal');
const reference = require('../fixtures/signal/reference.json');
const { temporaryFolder } = require('../support/files');
const { assertClose, blockOf, rowsOf, windowFrom } = require('../support/signals');
const { cutInto, runStage, stageOf } = require('../support/stages');

const { rows } = reference;
const filtered = (options, signal) => stageOf(filterStage, options).process(signal)[0];
const streamOptions = [...reference.linear.map(({ options }) => options), { kind: 'rectify' }, { kind: 'rescale' }];

for (const { options, values, response } of reference.linear) {
  test(`${JSON.stringify(options)} matches SciPy on a stream, on a window and in its response`, () => {
    assertClose(floatsOf(filtered(options, blockOf(rows))), values, 1e-5);
    assertClose(floatsOf(filtered(options, windowFrom(rows))), values, 1e-5);
    assertClose(
      magnitudeResponse(parseOptions(filterStage.schema, options), 1000, reference.frequenciesHz),
      response,
      1e-6,
    );
  });
}

for (const { options, values } of reference.perWindow) {
  test(`${JSON.stringify(options)} on ${values.length / 2} samples matches NumPy and PyWavelets`, () => {
    assertClose(floatsOf(filtered(options, windowFrom(rows.slice(0, values.length / 2)))), values, 1e-5);
    assert.throws(() => filtered(options, blockOf(rows)), /after emg-window/);
  });
}

test('the median equals that found by sorting', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9), { minLength: 1, maxLength: 40 }), (values) => {
      const sorted = Float64Array.from(values).sort();
      assert.equal(
        medianInPlace(Float64Array.from(values)),
        (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2,
      );
    }),
    { seed: 1 },
  );
});

test('rescale spans 0 to 1 at each sample, and rectify drops the sign', () => {
  const block = blockOf([
    [-2, 0, 6],
    [3, 3, 3],
  ]);
  assert.deepEqual([...floatsOf(filtered({ kind: 'rescale' }, block))], [0, 0.25, 1, 0, 0, 0]);
  assert.deepEqual([...floatsOf(filtered({ kind: 'rectify' }, block))], [2, 0, 6, 3, 3, 3]);
});

test('results do not depend on how a stream is cut, and the input is never written to', () => {
  const block = blockOf([...rows, ...rows, ...rows, ...rows]);
  const original = Buffer.from(block.data);
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.constantFrom(...streamOptions), sizes, (options, sizes) => {
      const pieces = runStage(stageOf(filterStage, options), cutInto([block], sizes));
      assert.deepEqual(Buffer.concat(pieces.map(({ data }) => data)), filtered(options, block).data);
    }),
    { seed: 1 },
  );
  assert.deepEqual(block.data, original);
});

test('an offset causes no transient, after a gap either, and streams keep apart', () => {
  const stage = stageOf(filterStage);
  const steady = (value, fields) => blockOf(Array(20).fill([value]), fields);
  const blocks = [
    steady(5e4),
    steady(-7, { stream: 'other' }),
    steady(5e4, { firstSample: 20 }),
    steady(9, { firstSample: 41 }),
  ];
  assertClose(runStage(stage, blocks).flatMap(rowsOf).flat(), Array(80).fill(0), 1e-9);
});

test('each window of a context is filtered by itself, even when one is skipped or comes twice', () => {
  const windows = runStage(stageOf(windowStage, { lengthMs: 40, stepMs: 15, context: 3 }), [blockOf(rows)]);
  for (const kind of ['fir', 'highpass', 'wavelet', 'demean']) {
    const stage = stageOf(filterStage, { kind });
    for (const window of [0, 1, 2, 4, 4, 5].map((index) => windows[index])) {
      const alone = [0, 40, 80].map((from) => filtered({ kind }, windowFrom(rowsOf(window).slice(from, from + 40))));
      assert.deepEqual(stage.process(window)[0].data, Buffer.concat(alone.map(({ data }) => data)));
    }
  }
});

test('a description holds only what applies, and makes the same stage again', () => {
  assert.deepEqual(filtered({ quality: 5 }, blockOf(rows)).stages, [
    { type: 'filter', options: { kind: 'highpass', cutoffHz: 20, order: 4 } },
  ]);
  for (const kind of filterStage.schema.properties.kind.enum) {
    const output = filtered({ kind, channels: '2' }, windowFrom(rows));
    assert.deepEqual(filtered(output.stages[0].options, windowFrom(rows)), output);
  }
});

test('minmax only describes itself, and a bypassed filter does nothing', () => {
  const block = blockOf(rows, { sampleRate: 100 });
  assert.deepEqual(filtered({ kind: 'minmax' }, block), {
    ...block,
    stages: [{ type: 'filter', options: { kind: 'minmax' } }],
  });
  assert.equal(filtered({ kind: 'notch', bypass: true }, block), block);
});

test('impossible filters are refused with the fix', () => {
  const slow = blockOf(rows, { sampleRate: 100 });
  assert.throws(() => filtered({ kind: 'notch' }, slow), /Nyquist.*--set mains\.bypass=true/);
  for (const kind of ['lowpass', 'bandpass']) assert.throws(() => filtered({ kind }, slow), /450 Hz.*Nyquist/);
  assert.throws(() => filtered({ kind: 'fir', cutoffHz: 50 }, slow), /Nyquist/);
  assert.throws(() => stageOf(filterStage, { kind: 'fir', order: 51 }), /even order/);
  assert.throws(() => stageOf(filterStage, { kind: 'bandpass', lowHz: 500 }), /below highHz/);
  assert.throws(() => stageOf(filterStage, { order: 50 }), /at most 16/);
  assert.throws(() => stageOf(filterStage, { kind: 'channels' }), /No channels/);
  assert.throws(() => stageOf(filterStage, { kind: 'channels', channels: '0-3' }), /from 1/);
  assert.throws(() => stageOf(filterStage, { kind: 'channels', channels: '1-3, 2' }), /2 twice/);
  assert.throws(() => filtered({ kind: 'channels', channels: '3' }, slow), /channel 3.*has 2/);
});

test('kept channels take their layout and flags along', () => {
  const layout = { kind: 'grid', rows: 2, columns: 2, cells: [0, 1, 2, 3] };
  const output = filtered(
    { kind: 'channels', channels: '4-3, 1' },
    blockOf([[10, 20, 30, 40]], { layout, leadOff: [0, 3], clipped: [1] }),
  );
  assert.deepEqual(rowsOf(output), [[40, 30, 10]]);
  assert.deepEqual([output.layout.cells, output.leadOff, output.clipped], [[2, -1, 1, 0], [0, 2], undefined]);
});

test('channels from a file are described as the list itself', async (t) => {
  const folder = temporaryFolder(t);
  const stage = stageOf(filterStage, { kind: 'channels', file: 'best.json' }, folder);
  const block = blockOf([[10, 20, 30]]);
  assert.throws(() => stage.process(block), /does not exist yet/);
  await writeGraphFile(path.join(folder, 'best.json'), { nodes: 3, edges: [], electrodes: [0, 2] });
  assert.deepEqual(stage.process(block)[0], filtered({ kind: 'channels', channels: '1, 3' }, block));
  assert.throws(() => stage.process(blockOf([[1, 2, 3, 4]])), /among 3 channels/);
});
