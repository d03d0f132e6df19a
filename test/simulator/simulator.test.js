const assert = require('node:assert/strict');
const { test } = require('node:test');
const { groupBy, mean, range, sum } = require('../../dist/src/base/arrays');
const { parseOptions } = require('../../dist/src/base/options');
const { Follower } = require('../../dist/src/simulator/follower');
const { simulatorSource } = require('../../dist/src/pipeline/sources/simulator');
const { filterStage } = require('../../dist/src/pipeline/stages/filter');
const { windowStage } = require('../../dist/src/pipeline/stages/window');
const { floatsOf } = require('../../dist/src/signal/signal');
const { runStage, stageOf } = require('../support/stages');

const optionsWith = (given) =>
  parseOptions(simulatorSource.schema, { rows: 2, columns: 8, repetitions: 2, gestureMs: 500, restMs: 100, ...given });
const simulate = (given) => [...simulatorSource.blocks(optionsWith(given))];
const bytesOf = (given) => Buffer.concat(simulate(given).map(({ data }) => data));

/** Each window's mean absolute value in each channel. */
function amplitudes(blocks) {
  const stages = [stageOf(filterStage), stageOf(windowStage, { lengthMs: 100, stepMs: 100 })];
  return stages
    .reduce((signals, stage) => runStage(stage, signals), blocks)
    .map((window) => {
      const sizes = Array(window.channels).fill(0);
      floatsOf(window).forEach((value, i) => {
        sizes[i % window.channels] += Math.abs(value) / window.samples;
      });
      return { label: window.label, sizes };
    });
}

function nearestMeanClassifier(training, featuresOf) {
  const centres = [...groupBy(training, ({ label }) => label)].map(([label, group]) => {
    const features = group.map(({ sizes }) => featuresOf(sizes));
    return { label, centre: features[0].map((_, i) => mean(features.map((row) => row[i]))) };
  });
  return ({ sizes }) => {
    const distance = ({ centre }) => sum(featuresOf(sizes).map((value, i) => (value - centre[i]) ** 2));
    return centres.toSorted((a, b) => distance(a) - distance(b))[0].label;
  };
}
const pattern = (sizes) => sizes.map(Math.log);

test('the protocol is labelled, unbroken and as long as asked', () => {
  const blocks = simulate({ gestures: 'a, b', subject: 3, subjects: 2, blockMs: 1000 });
  const expected = [3, 4].flatMap((subject) =>
    [1, 2].flatMap((repetition) =>
      ['rest 100', 'a 500', 'rest 100', 'b 500'].map((part) => `${subject} ${repetition} ${part}`),
    ),
  );
  assert.deepEqual(
    blocks.map(({ subject, repetition, label, samples }) => `${subject} ${repetition} ${label} ${samples}`),
    expected,
  );
  assert.deepEqual(
    blocks.slice(6, 10).map(({ firstSample }) => firstSample),
    [1800, 1900, 0, 100],
  );
  assert.deepEqual([blocks[0].unit, blocks[0].layout], ['uV', { kind: 'grid', rows: 2, columns: 8, cells: range(16) }]);
});

test('the signal depends on seed, subject and session, but not on block length', () => {
  const plain = bytesOf({});
  assert.ok(plain.equals(bytesOf({ blockMs: 7 })) && plain.equals(bytesOf({ speed: 'full' })));
  for (const name of ['seed', 'subject', 'session']) assert.ok(!plain.equals(bytesOf({ [name]: 2 })), name);
});

test('the pattern over the grid tells gestures apart in a new session; overall amplitude does not', () => {
  const [training, testing] = [1, 2].map((session) => amplitudes(simulate({ session, repetitions: 5, restMs: 0 })));
  const accuracy = (featuresOf) => {
    const classify = nearestMeanClassifier(training, featuresOf);
    return mean(testing.map((window) => Number(classify(window) === window.label)));
  };
  assert.ok(accuracy(pattern) > 0.95);
  assert.ok(accuracy((sizes) => [Math.log(sum(sizes))]) < 0.7);
});

test('hum lies at the mains frequency', () => {
  const blocks = simulate({ gestures: 'rest', mainsHz: 60, hum: 100, noise: 0, gestureMs: 1000 });
  const left = (frequencyHz) =>
    amplitudes(runStage(stageOf(filterStage, { kind: 'notch', frequencyHz }), blocks)).at(-1).sizes[0];
  assert.ok(left(60) < 0.1 && left(50) > 30);
});

test('a follower holds what it is told, unlabelled, then cycles through it with labels', () => {
  const classify = nearestMeanClassifier(amplitudes(simulate({})), pattern);
  const follower = new Follower(optionsWith({ session: 2, blockMs: 100 }));
  const stream = follower.blocks();
  const take = (count) => range(count).map(() => stream.next().value);
  const seen = (count) => amplitudes(take(count)).map((window) => classify(window) + (window.label ?? ''));
  assert.deepEqual(seen(1), ['rest']);
  follower.tell({ kind: 'prompt', state: 'running', gesture: 'open' });
  assert.deepEqual(seen(1), ['rest']);
  follower.tell('open');
  assert.deepEqual(seen(3), ['rest', 'open', 'open']);
  follower.tell('wave');
  follower.tell({ kind: 'prompt', state: 'done' });
  assert.deepEqual([...new Set(take(20).map(({ label }) => label))], [undefined, 'rest', 'open', 'wave']);
  for (const bad of [null, undefined, '', 7, {}, { kind: 'prompt', gesture: 7 }])
    assert.throws(() => follower.tell(bad), /cannot use/);
  assert.throws(() => range(200).map((i) => follower.tell(`gesture ${i}`)), /at most 128/);
});

test('impossible options are refused', () => {
  assert.throws(() => simulate({ rows: 33 }), /at most 256 electrodes/);
  for (const gestures of [' , ', 'a, a']) assert.throws(() => simulate({ gestures }), /different names/);
});
