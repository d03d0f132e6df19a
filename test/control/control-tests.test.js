// Scripted trials, with figures worked out by hand.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { parseOptions } = require('../../dist/src/base/options');
const { Random } = require('../../dist/src/base/random');
const { planTest } = require('../../dist/src/control/plan-test');
const { parseDirections } = require('../../dist/src/control/directions');
const { driveOf, gesturesOfWays } = require('../../dist/src/control/steering');
const { controlTestSchema } = require('../../dist/src/control/test-options');
const { TestRun } = require('../../dist/src/control/test-run');
const { figuresOf } = require('../../dist/src/control/trial');

const STEP_MS = 50;
const gestures = ['rest', 'fist', 'open', 'flex', 'extend'];

/** A test whose first trial has just begun. */
function scripted(name, given, model = {}) {
  const options = parseOptions(controlTestSchema, { restMs: 0, ...given });
  const run = new TestRun(planTest(name, options, { gestures, ...model }, new Random(1)), options.restMs, 0);
  let nowMs = 0;
  const script = {
    run,
    predict(gesture, count = 1, findings = {}) {
      for (let i = 0; i < count && !run.isDone; i++) {
        nowMs += STEP_MS;
        run.predicted({ gesture, ...findings }, nowMs);
      }
    },
    /** Holds a decision, while predictions keep coming. */
    steer(gesture, strength, durationMs, fields) {
      run.decided({ gesture, strength, safe: false, ...fields }, nowMs);
      script.predict('fist', durationMs / STEP_MS);
    },
    wait(durationMs) {
      nowMs += durationMs;
      run.advance(nowMs);
    },
    figures: () => figuresOf(run.plan, run.results),
  };
  script.predict('rest');
  return script;
}

function assertClose(actual, expected, tolerance = 1e-9) {
  for (const [name, value] of Object.entries(expected)) {
    assert.ok(Math.abs(actual[name] - value) <= tolerance, `${name} is ${actual[name]}, not ${value}`);
  }
}

test('the Motion Test gives the figures of a perfect, a faulty and a failed trial', () => {
  const { run, predict, figures } = scripted('motion', { gestures: 'fist' });
  predict('rest', 6);
  predict('fist', 20);
  // 3 wrong, 10 right, 2 of rest and 10 right: 25 predictions, over 24 steps.
  predict('rest', 5);
  predict('open', 3);
  predict('fist', 10);
  predict('rest', 2);
  predict('fist', 10);
  // 200 predictions fit into 10 s.
  predict('rest');
  predict('fist', 19);
  predict('open', 500);
  const row = { gesture: 'fist', completed: true, right: 20 };
  assert.deepEqual(run.results, [
    { ...row, selectionTimeS: 0, completionTimeS: 0.95, accuracy: 1, predictions: 20 },
    { ...row, selectionTimeS: 0.15, completionTimeS: 1.2, accuracy: 0.8, predictions: 25 },
    {
      ...row,
      completed: false,
      selectionTimeS: 0,
      completionTimeS: null,
      accuracy: 0.095,
      predictions: 200,
      right: 19,
    },
  ]);
  assertClose(figures(), { completionRate: 2 / 3, selectionTimeS: 0.075, completionTimeS: 1.075, accuracy: 0.9 });
});

test('what the guards reject is never right, and without a completed trial there are no means', () => {
  const { predict, figures } = scripted('motion', { gestures: 'fist', repetitions: 1 });
  predict('fist', 300, { unknown: true });
  assert.deepEqual(figures(), { completionRate: 0, selectionTimeS: null, completionTimeS: null, accuracy: null });
});

test('each round asks for every gesture, and only from rest', () => {
  const { run, predict } = scripted('motion', { rightPredictions: 1, repetitions: 2 });
  while (!run.isDone) {
    const { gesture } = run.progress();
    predict(gesture, 10);
    if (!run.isDone) assert.equal(run.progress().phase, 'rest');
    predict('rest');
  }
  const asked = run.results.map(({ gesture }) => gesture);
  for (const round of [asked.slice(0, 4), asked.slice(4)]) assert.deepEqual(round.sort(), gestures.slice(1).sort());
});

test('a trial in which the signal is lost is asked for again, and not counted as failed', () => {
  const { run, predict, wait, figures } = scripted('motion', { gestures: 'fist', repetitions: 1 });
  predict('fist', 10);
  wait(60_000);
  predict('rest', 5, { withheld: 'bad-electrodes' });
  assert.deepEqual([run.progress().phase, run.results], ['paused', []]);
  predict('rest', 2);
  predict('fist', 20);
  assert.deepEqual([run.repeated, figures().completionRate, figures().completionTimeS], [1, 1, 0.95]);
});

/** From (0, 0.5) down to (0, -0.5) and back, so the distance is 1. The edges lie between two steps of 1 ms. */
const TWO_TARGETS = { targets: 2, ringRadius: 0.5, targetWidth: 0.2005, speedPerS: 1 };
const BITS = Math.log2(1 / 0.2005 + 1);

test('the target test gives the figures of a straight trial and one with a detour and an overshoot', () => {
  const { run, predict, steer, figures } = scripted('target', TWO_TARGETS);
  steer('fist', 1, 1000);
  steer('rest', 0, 900);
  assertClose(run.results[0], { distance: 1, completionTimeS: 0.9, overshoots: 0, pathEfficiency: 1 });
  predict('rest');
  // 0.2 aside and back in 0.6 s, 1.3 up and through in 1.3 s, and 0.3 down at half speed, of which 0.4 s are outside.
  steer('extend', 1, 200);
  steer('flex', 0.5, 400);
  steer('open', 1, 1300);
  steer('fist', 0.5, 600);
  steer('rest', 0, 800);
  assertClose(run.results[1], { completionTimeS: 2.3, overshoots: 1, travelled: 2, pathEfficiency: 0.5 });
  assertClose(figures(), {
    completionRate: 1,
    completionTimeS: 1.6,
    overshoots: 0.5,
    pathEfficiency: 0.75,
    throughputBitsPerS: (BITS / 0.9 + BITS / 2.3) / 2,
  });
});

test('continuous outputs move the cursor along both axes, and the walls stop it', () => {
  const outputs = { wrist: 0.6, open: 0, fist: 0.8 };
  const { run, steer } = scripted('target', { ...TWO_TARGETS, right: 'wrist' }, { outputs });
  steer('fist', 0.8, 500, { outputs });
  assertClose(run.progress().cursor, { x: 0.3, y: 0.1 });
  steer('flex', 1, 2000, { outputs: { wrist: -1, open: 0, fist: 0 } });
  assertClose(run.progress().cursor, { x: -1, y: 0.1 });
  steer('rest', 0, 12_500);
  assertClose(run.results[0], { travelled: 0.5 + 1.3 });
  assert.deepEqual([run.results[0].completed, run.results[0].throughputBitsPerS], [false, null]);
});

test('outputs named x and y steer without any setting', () => {
  const outputs = { x: -0.5, y: -1 };
  const { run, steer } = scripted('target', TWO_TARGETS, { outputs });
  steer('fist', 1, 400, { outputs });
  assertClose(run.progress().cursor, { x: -0.2, y: 0.1 });
});

test('the safe state does not dwell for the person', () => {
  const { run, steer } = scripted('target', TWO_TARGETS);
  steer('fist', 1, 1000);
  steer('rest', 0, 950, { safe: true });
  assertClose(run.progress(), { dwell: 0.1 });
  steer('rest', 0, 500, { safe: true });
  assert.deepEqual([run.progress().phase, run.results, run.repeated], ['paused', [], 1]);
});

test('the ring is crossed in every trial, and each of its targets is asked for once', () => {
  for (const targets of [2, 3, 8, 9]) {
    const plan = planTest('target', parseOptions(controlTestSchema, { targets }), { gestures });
    const prompts = Array.from({ length: targets }, (_, index) => plan.begin(index).prompt());
    assert.equal(new Set(prompts.map(({ target }) => JSON.stringify(target))).size, targets);
    for (const { cursor, target } of prompts) assert.ok(Math.hypot(cursor.x - target.x, cursor.y - target.y) > 1);
  }
});

test('someone who follows the hints late, at any strength, reaches every target', () => {
  const person = fc.record({ lateSteps: fc.integer({ min: 4, max: 9 }), tenths: fc.integer({ min: 0, max: 10 }) });
  const completes = ({ lateSteps, tenths }) => {
    const { run, steer, predict, figures } = scripted('target', { restMs: 500 });
    const heard = Array(lateSteps).fill('rest');
    while (!run.isDone) {
      heard.push(run.progress().gesture);
      const gesture = heard.shift();
      steer(gesture, tenths / 10, 0);
      predict(gesture);
    }
    return figures().completionRate === 1;
  };
  fc.assert(fc.property(person, completes), { seed: 1, numRuns: 15, examples: [[{ lateSteps: 6, tenths: 0 }]] });
});

test('a test that the model cannot do is refused, with what to change', () => {
  assert.throws(() => scripted('motion', { gestures: 'pinch' }), /does not know "pinch".*fist, open, flex, extend/);
  assert.throws(() => scripted('target', { up: 'pinch' }), /no "pinch". Set option up/);
  assert.throws(() => scripted('target', { up: 'fist' }), /down and up are the same/);
  assert.throws(() => scripted('target', { dwellMs: 20_000 }), /longer than dwellMs/);
  assert.throws(() => scripted('motion', {}, { gestures: ['fist', 'open'] }), /knows rest/);
});

test('the gesture that is shown for a way moves the cursor that way', () => {
  const usual = { left: 'flex', right: 'extend', up: 'open', down: 'fist' };
  const ways = { left: [-1, 0], right: [1, 0], up: [0, 1], down: [0, -1] };
  for (const [text, named] of [
    ['x: extend / flex, y: a / b', {}],
    ['wrist: a / b, grip: c / d', { right: 'wrist', down: 'grip' }],
    ['p: a, q: b, y: c / d', { left: 'p', right: 'q' }],
  ]) {
    const [directions, steering] = [parseDirections(text, 'rest'), { ...usual, ...named }];
    for (const [way, gesture] of Object.entries(gesturesOfWays(steering, directions))) {
      const { output, sign } = directions.ofGesture.get(gesture);
      const outputs = Object.fromEntries(directions.outputs.map((name, at) => [name, at === output ? sign : 0]));
      const { x, y } = driveOf({ gesture, outputs }, steering);
      assert.deepEqual([x, y], ways[way], `${text}: ${way}`);
    }
  }
});
