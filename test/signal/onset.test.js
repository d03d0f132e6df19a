const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { range } = require('../../dist/src/base/arrays');
const { onsetStage } = require('../../dist/src/pipeline/stages/onset');
const { blockOf, windowFrom } = require('../support/signals');
const { cutInto, runStage, stageOf } = require('../support/stages');

/** Parts are [samples, size, label]. The size swings by 1 either way, so rest at 10 has SD 1 and a threshold of 13. */
function recording(parts, fields = {}) {
  let firstSample = 0;
  return parts.map(([samples, size, label]) => {
    const rows = range(samples).map((i) => [1, -1].map((sign) => sign * (size + (i % 2 ? 1 : -1))));
    firstSample += samples;
    return blockOf(rows, { firstSample: firstSample - samples, ...(label && { label }), ...fields });
  });
}

/** Unbroken stretches of like signal, as [from, to, active, label]. */
function runsOf(blocks) {
  const runs = [];
  for (const { firstSample, samples, active, label } of blocks) {
    const last = runs.at(-1);
    if (last?.[1] === firstSample && last[2] === active && last[3] === label) last[1] += samples;
    else runs.push([firstSample, firstSample + samples, active, ...(label ? [label] : [])]);
  }
  return runs;
}

const unsmoothed = (options) => stageOf(onsetStage, { smoothMs: 0, ...options });
const found = (options, parts) => runsOf(runStage(unsmoothed(options), recording(parts)));
const burst = [
  [1500, 10],
  [3000, 50],
  [500, 10],
];
const told = (stage) => [...stage.notes].join('\n');

test('the threshold is the resting mean plus k SD, and marks follow after the minimum duration', () => {
  const stage = unsmoothed();
  assert.deepEqual(runsOf(runStage(stage, recording(burst))), [
    [0, 1599, false],
    [1599, 4599, true],
    [4599, 5000, false],
  ]);
  assert.ok(Math.abs(stage.latest.threshold - 13) < 1e-9);
  assert.match(told(stage), /first 1000 ms as rest/);
});

test('a gate passes whole contractions, bridges short pauses and ignores short bursts', () => {
  const parts = [
    [1200, 10],
    [98, 50],
    [302, 10],
    [400, 50],
    [60, 10],
    [400, 50],
    [300, 10],
  ];
  assert.deepEqual(found({ mode: 'gate' }, parts), [[1600, 2460, true]]);
});

test('hysteresis holds a contraction at a level that would not start one', () => {
  const parts = [
    [1000, 10],
    [399, 12.75],
    [401, 50],
    [400, 12.75],
    [400, 10],
  ];
  assert.deepEqual(found({ mode: 'gate', hysteresis: 0.5 }, parts), [[1399, 2200, true]]);
});

test('part of each contraction is kept: the middle, or from the onset', () => {
  assert.deepEqual(found({ mode: 'keep' }, burst), [[2500, 3500, true]]);
  assert.deepEqual(found({ mode: 'keep', keepMs: 4000 }, burst), [[1500, 4500, true]]);
  assert.deepEqual(found({ mode: 'keep', part: 'start', skipMs: 200, keepMs: 300 }, burst), [[1700, 2000, true]]);
});

test('gestures with no rest between each give their middle, and so does rest', () => {
  const parts = [
    [2000, 10, 'rest'],
    [3000, 50, 'fist'],
    [2000, 40, 'open'],
  ];
  const gestures = [
    [3000, 4000, true, 'fist'],
    [5500, 6500, true, 'open'],
  ];
  assert.deepEqual(found({ mode: 'keep' }, parts), [[500, 1500, false, 'rest'], ...gestures]);
  assert.deepEqual(found({ mode: 'keep', keepRest: false }, parts), gestures);
  const restless = [...parts, [2000, 50, 'rest']];
  assert.deepEqual(found({ mode: 'keep', keepRest: false }, restless), gestures, 'rest above the threshold goes too');
});

test('without rest nothing is judged, and a gesture that is dropped is named', () => {
  const stage = unsmoothed({ mode: 'gate' });
  const parts = [
    [2000, 50, 'fist'],
    [1000, 10, 'rest'],
    [500, 10, 'pinch'],
  ];
  assert.deepEqual(runsOf(runStage(stage, recording(parts))), [
    [0, 2000, undefined, 'fist'],
    [2000, 3000, false, 'rest'],
  ]);
  assert.match(told(stage), /no threshold until.*\n.*"pinch" never rose/);
  assert.deepEqual(
    found({ mode: 'keep' }, [
      [400, 50],
      [2000, 50, 'fist'],
      [900, 50],
    ]),
    [
      [900, 1900, undefined, 'fist'],
      [2400, 3300, undefined],
    ],
  );
});

test('each subject has a threshold, which later recordings and unnamed signal use', () => {
  const stage = unsmoothed({ minimumMs: 0 });
  const activity = (stream, subject, part) => runStage(stage, recording([part], { stream, subject })).at(-1).active;
  activity('1', 'quiet', [1000, 10, 'rest']);
  activity('2', 'loud', [1000, 100, 'rest']);
  assert.equal(activity('3', 'quiet', [10, 50, 'fist']), true);
  assert.equal(activity('4', 'new', [10, 50, 'fist']), undefined);
  assert.equal(activity('5', undefined, [10, 50]), false);
  assert.equal(activity('6', undefined, [10, 500]), true);
});

test('recalibration takes the next rest', () => {
  const stage = unsmoothed({ mode: 'gate' });
  const blocks = recording([
    [1000, 10],
    [2000, 30],
    [500, 90],
  ]);
  stage.process(blocks[0]);
  stage.recalibrate();
  assert.deepEqual(runsOf(runStage(stage, blocks.slice(1))), [[3000, 3500, true]]);
});

test('an electrode that is off does not look like a contraction', () => {
  const stage = unsmoothed({ mode: 'gate' });
  const loose = blockOf(Array(500).fill([10, 9999]), { firstSample: 1000, leadOff: [1] });
  assert.deepEqual(runStage(stage, [...recording([[1000, 10]]), loose]), []);
});

test('a held contraction is sent at a gap, at 60 s, and when its stream is forgotten', () => {
  const stage = unsmoothed({ mode: 'keep' });
  const [rest, held, , afterGap] = recording([
    [1000, 10],
    [2000, 50],
    [2, 50],
    [61000, 50],
  ]);
  assert.deepEqual(
    [rest, held].flatMap((block) => stage.process(block)),
    [],
  );
  assert.deepEqual(runsOf(stage.process(afterGap)), [
    [1500, 2500, true],
    [32502, 33502, true],
  ]);
  assert.match(told(stage), /over 60 s/);
  const others = range(16).flatMap((stream) => stage.process({ ...rest, stream: String(stream) }));
  assert.deepEqual(runsOf(others), [[63002, 64002, true]]);
});

test('results do not depend on how the stream is cut', () => {
  const part = fc.tuple(
    fc.integer({ min: 1, max: 200 }),
    fc.constantFrom(10, 11, 50),
    fc.constantFrom(undefined, undefined, 'rest', 'fist'),
  );
  const options = fc.record({
    mode: fc.constantFrom('mark', 'gate', 'keep'),
    part: fc.constantFrom('middle', 'start'),
    restFrom: fc.constantFrom('auto', 'labels', 'start'),
    minimumMs: fc.constantFrom(0, 30),
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 70 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(part, { minLength: 4 }), options, sizes, (parts, options, sizes) => {
      const run = (blocks) =>
        runsOf(runStage(stageOf(onsetStage, { restMs: 80, smoothMs: 9, keepMs: 50, ...options }), blocks));
      assert.deepEqual(run(cutInto(recording(parts), sizes)), run(recording(parts)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('windows and too short a rest are refused', () => {
  assert.throws(() => unsmoothed().process(windowFrom([[1]])), /before emg-window/);
  assert.throws(() => stageOf(onsetStage, { restMs: 60 }), /twice smoothMs/);
});
