const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { range } = require('../../dist/src/base/arrays');
const { windowStage } = require('../../dist/src/pipeline/stages/window');
const { blockOf, rowsOf, windowFrom } = require('../support/signals');
const { cutInto, runStage, stageOf } = require('../support/stages');

const ramp = (firstSample, samples, fields) =>
  blockOf(
    range(samples).map((i) => [firstSample + i, -1 - firstSample - i]),
    { firstSample, ...fields },
  );
const windowsOf = (options, blocks) => runStage(stageOf(windowStage, options), blocks);

test('windows hold the right samples for any length, step, context and cut', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(
      upTo(20),
      upTo(25),
      upTo(4),
      fc.array(upTo(60), { minLength: 1 }),
      (lengthMs, stepMs, context, sizes) => {
        const windows = windowsOf({ lengthMs, stepMs, context }, cutInto([ramp(7, 120)], sizes));
        assert.equal(windows.length, Math.floor((120 - lengthMs) / stepMs) + 2 - context);
        windows.forEach((window, index) => {
          assert.equal(window.firstSample, 7 + index * stepMs);
          assert.deepEqual(
            rowsOf(window),
            range(context).flatMap((at) => rowsOf(ramp(window.firstSample + at * stepMs, lengthMs))),
          );
        });
      },
    ),
    { seed: 1 },
  );
});

test('32 ms at 2048 Hz is 65 samples', () => {
  const [window] = windowsOf({ lengthMs: 32, stepMs: 32 }, [ramp(0, 65, { sampleRate: 2048 })]);
  assert.deepEqual([window.samples, window.step], [65, 65]);
  assert.deepEqual(window.stages, [{ type: 'window', options: { lengthMs: 32, stepMs: 32, context: 1 } }]);
});

test('labels do not move the grid, and a window across a change has none', () => {
  const blocks = [
    ramp(0, 9, { label: 'fist', repetition: 1, subject: 'a' }),
    ramp(9, 9, { label: 'fist', repetition: 2, subject: 'a' }),
    ramp(18, 10, { label: 'open', repetition: 2, subject: 'a' }),
  ];
  const summary = (context) =>
    windowsOf({ lengthMs: 4, stepMs: 4, context }, blocks).map(
      ({ label = '', repetition = '', subject }) => label + repetition + subject,
    );
  assert.deepEqual(summary(1), ['fist1a', 'fist1a', 'a', 'fist2a', 'a', 'open2a', 'open2a']);
  assert.deepEqual(summary(2), ['fist1a', 'a', 'a', 'a', 'a', 'open2a']);
});

test('a gap starts the grid again, and streams keep apart', () => {
  const blocks = [ramp(0, 6), ramp(0, 3, { stream: 'b' }), ramp(7, 5), ramp(3, 1, { stream: 'b' })];
  const starts = windowsOf({ lengthMs: 4, stepMs: 4 }, blocks).map(
    ({ stream, firstSample }) => `${stream} ${firstSample}`,
  );
  assert.deepEqual(starts, ['test 0', 'test 7', 'b 0']);
});

test('flags are joined over the blocks that a window touches', () => {
  const [first, second] = windowsOf({ lengthMs: 4, stepMs: 4 }, [
    ramp(0, 2, { leadOff: [1], clipped: [1], active: false, receivedAt: 1 }),
    ramp(2, 2, { leadOff: [0, 1], active: true, receivedAt: 2 }),
    ramp(4, 4, { active: true, receivedAt: 3 }),
  ]);
  assert.deepEqual([first.leadOff, first.clipped, first.active, first.receivedAt], [[0, 1], [1], false, 2]);
  assert.deepEqual([second.leadOff, second.clipped, second.active, second.receivedAt], [undefined, undefined, true, 3]);
});

test('impossible windows are refused with the fix', () => {
  assert.throws(() => windowsOf({ stepMs: 5 }, [ramp(0, 9, { sampleRate: 100 })]), /stepMs is 5.*at least 10/);
  assert.throws(() => windowsOf({}, [windowFrom([[1]])]), /needs a stream/);
  assert.throws(() => windowsOf({ lengthMs: 60000 }, [ramp(0, 1, { sampleRate: 1e6 })]), /64 MB/);
  assert.throws(() => windowsOf({ lengthMs: 60000, stepMs: 1 }, [ramp(0, 3000)]), /1 GB/);
});
