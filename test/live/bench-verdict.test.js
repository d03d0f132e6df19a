const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assess } = require('../../dist/src/live/bench/verdict');

/** Ten seconds of windows every 25 ms, in which each part took this share of a core. */
function assessed({ filter = 0.05, model = 0.1, guards = 0.05, cores = 4, ...changes } = {}) {
  const effort = (share) => ({ spentMs: 10_000 * share, signalMs: 10_000 });
  const run = {
    stages: [effort(filter), effort(0.01)],
    ...{ model: effort(model), guards: effort(guards), decision: effort(0.01) },
    ...{ latenciesMs: Array(400).fill(4), dropped: 0, stale: 0, signalMs: 10_000, busyMs: 10_000 * (filter + 0.05) },
    ...changes,
  };
  return assess(run, { stageNames: ['high-pass', 'window'], stepMs: 25, cores });
}

const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-9, `${actual} is not ${expected}`);

test('the fuller thread sets the margin, or both together on one core', () => {
  const easy = assessed();
  assert.deepEqual([easy.verdict, easy.limitedBy, easy.reasons, easy.advice], ['keeps up', 'model', [], []]);
  assertNear(easy.margin, 1 / 0.15);
  assertNear(easy.shares.handover, 0.03);
  assertNear(easy.shares.total, 0.25);

  const heavy = { filter: 0.55, model: 0.6 };
  assert.equal(assessed({ ...heavy, cores: 2 }).verdict, 'tight');
  const alone = assessed({ ...heavy, cores: 1 });
  assert.deepEqual([alone.verdict, alone.limitedBy], ['falls behind', 'cores']);
  assertNear(alone.margin, 1 / 1.25);
});

test('a model that drops windows is judged by all that it should have done, and gets a step that fits', () => {
  const half = { latenciesMs: Array(200).fill(140), dropped: 200 };
  const { verdict, margin, reasons, advice } = assessed({ ...half, model: 1.9, guards: 0.08 });
  assert.equal(verdict, 'falls behind');
  assertNear(margin, 1 / 1.98);
  assert.match(reasons.join(' '), /200 of 400 windows were dropped/);
  assert.match(advice[0], /window\.stepMs=100\b/);
});

test('stages that are too heavy are named', () => {
  const { verdict, limitedBy, advice } = assessed({ filter: 1.2 });
  assert.deepEqual([verdict, limitedBy], ['falls behind', 'stages']);
  assert.match(advice[0], /fewer channels or a lower sample rate.*"high-pass"/);
});

test('late or lost windows count against a wide margin', () => {
  assert.equal(assessed({ latenciesMs: [...Array(390).fill(4), ...Array(10).fill(30)] }).verdict, 'tight');
  assert.equal(assessed({ dropped: 1 }).verdict, 'tight');
  assert.equal(assessed({ stale: 100 }).verdict, 'falls behind');
});
