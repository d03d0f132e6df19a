const assert = require('node:assert/strict');
const { test } = require('node:test');
const { range } = require('../../dist/src/base/arrays');
const { scoreCommands } = require('../../dist/src/evaluation/command-scores');
const { assertClose } = require('../support/signals');

const stretches = (...rows) => rows.map(([name, from, to]) => ({ name, from, to }));

/** At 1000 Hz, fist is cued from 3 to 6 s. The muscle starts 300 ms late, after a twitch. */
function score(commands, level = 10) {
  const active = (at) => (at >= 3300 && at < 6200) || (at >= 2900 && at < 2950);
  const rectified = range(9000).map((at) => (active(at) ? level : 1));
  const labels = stretches(['rest', 0, 3000], ['fist', 3000, 6000], ['rest', 6000, 9000]);
  return scoreCommands([{ stream: 's', sampleRate: 1000, labels, commands, rectified }], (name) => name === 'rest');
}

test("delay counts from the muscle's onset, and wrong commands until the contraction has faded", () => {
  const { contractions, byLabel } = score(
    stretches(
      ['open', 3350, 3400],
      ['fist', 3488, 5000],
      ['fist', 5500, 6300],
      ['flex', 6300, 6750],
      ['open', 8000, 8250],
    ),
  );
  // A mean over 50 samples passes a quarter of the step 12 samples before the step itself.
  assert.deepEqual(contractions, [
    { stream: 's', gesture: 'fist', onsetSample: 3288, delayMs: 200, wrongCommands: 2, held: 1712 / 2212 },
  ]);
  const shares = byLabel.flatMap(({ seconds, right, wrong, none }) => [seconds, right, wrong, none]);
  assertClose(shares, [5, 0, 0.1, 0.9, 2.5, 0.8, 0, 0.2], 1e-9);
});

test('a command that never comes has no delay, and a hold hardly above rest is no contraction', () => {
  const { delayMs, held } = score([]);
  assert.deepEqual([delayMs, held], [null, 0]);
  assert.deepEqual(Object.keys(score([], 1.5)), ['contractions', 'byLabel']);
});
