const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { parseOptions } = require('../../dist/src/base/options');
const { Cue } = require('../../dist/src/control/cue');
const { cueSchema } = require('../../dist/src/control/cue-options');
const { Decider } = require('../../dist/src/control/decider');
const { decisionSchema } = require('../../dist/src/control/decision-options');
const { readPrediction } = require('../../dist/src/control/read-prediction');
const { bufferOf, floatsOf } = require('../../dist/src/signal/signal');
const { assertClose } = require('../support/signals');

function deciding(options) {
  const sent = [];
  const decider = new Decider(
    parseOptions(decisionSchema, options),
    (decision) => sent.push(decision),
    () => 0,
    () => () => undefined,
  );
  const predict = (outputs, more) => {
    decider.predict({ gesture: 'flex', confidence: 1, stepMs: 50, outputs, ...more });
    return sent.at(-1);
  };
  return { sent, decider, predict };
}

test('outputs are smoothed, then stretched beyond the dead zone', () => {
  const { predict } = deciding({ smoothingMs: 50 / Math.LN2, deadZone: 0.2 });
  const seen = [1, 1, 0, 0].map((x) => predict({ x: -x, y: 0.19 }));
  assert.deepEqual(
    seen.map(({ outputs }) => outputs),
    [-0.375, -0.688, -0.219, 0].map((x) => ({ x, y: 0 })),
  );
  assert.deepEqual(
    seen.map(({ gesture }) => gesture),
    ['flex', 'flex', 'flex', 'rest'],
  );
});

test('every doubt sets all outputs to zero at once, and they rise from zero again', () => {
  const doubts = [
    ({ predict }) => predict({ x: 1, y: 1 }, { unknown: true }),
    ({ predict }) => predict({ x: 1, y: 1 }, { withheld: 'refitting' }),
    ({ predict }) => predict({ x: 1, y: 1 }, { leadOff: [1] }),
    ({ decider }) => decider.fallBack('silence'),
    ({ decider }) => [decider.hold('stopped'), decider.release('stopped')],
  ];
  for (const doubt of doubts) {
    const rig = deciding();
    const first = rig.predict({ x: 1, y: -1 });
    rig.predict({ x: 1, y: -1 });
    doubt(rig);
    assert.deepEqual(rig.sent.at(-1).outputs, { x: 0, y: 0 });
    assert.deepEqual(rig.predict({ x: 1, y: -1 }), first);
  }
});

test('an output that a new model lacks is set to zero before it is forgotten', () => {
  const { sent, predict } = deciding({ smoothingMs: 0, deadZone: 0 });
  for (const outputs of [{ x: 1 }, { grip: 0.5 }, { grip: 0.5 }]) predict(outputs);
  assert.deepEqual(
    sent.map(({ outputs }) => outputs),
    [{ x: 1 }, { x: 0 }, { grip: 0.5 }],
  );
});

test('outputs that are no numbers from -1 to 1 are refused', () => {
  for (const x of [2, Number.NaN, '1', null]) {
    assert.throws(
      () => readPrediction({ kind: 'prediction', gesture: 'a', confidence: 1, outputs: { x } }),
      /payload.outputs.x/,
    );
  }
});

const cueWith = (directions) =>
  new Cue(parseOptions(cueSchema, { directions, repetitions: 1, holdMs: 120, restMs: 40, transitionMs: 20 }));

test('a cue ramps each direction up and down, however the signal comes in blocks', () => {
  const ramp = [0.125, 0.375, 0.625, 0.875, 1, 1, 0.875, 0.625, 0.375, 0.125];
  const hold = (x, grip) => [0, 0, 0, 0, ...ramp.flatMap((effort) => [x * effort, grip * effort])];
  const follows = (samples) => {
    const cue = cueWith('x: flex / extend; grip: fist');
    const block = { kind: 'block', data: bufferOf(new Float32Array(samples)), channels: 1, samples, sampleRate: 100 };
    const outputs = cue.start();
    while (cue.isUnderWay) outputs.push(...cue.process({ ...block, firstSample: 0 }));
    const targets = outputs.flatMap((output) => (output.targets ? [...floatsOf(output.targets)] : []));
    assertClose(targets, [...hold(-1, 0), ...hold(1, 0), ...hold(0, 1)], 1e-6);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 60 }), follows), { seed: 1, numRuns: 20 });
});

test('directions that make no sense are refused with an example', () => {
  for (const text of ['flex / extend', 'x:', 'x: a / b / c', 'x: a, x: b', 'x: a, y: a', 'x: rest / a', 'x: / a']) {
    assert.throws(() => cueWith(text), /Option directions .* Write it as/, text);
  }
});
