const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { parseOptions } = require('../../dist/src/base/options');
const { Decider } = require('../../dist/src/control/decider');
const { decisionSchema } = require('../../dist/src/control/decision-options');

const GESTURES = ['.', 'a', 'b'];

/** A letter a window: '.' is rest, a capital is unsure, and '?' is an unknown movement. '-' comes out for no gesture. */
function decide(letters, { amplitudeAt = () => 100, stepMs = 25, amplitudeRanges, ...options } = {}) {
  const settings = {
    ...parseOptions(decisionSchema, { method: 'evidence', safeGesture: '-', ...options }),
    restLabels: ['.'],
  };
  const decider = new Decider(
    settings,
    () => undefined,
    undefined,
    () => () => undefined,
  );
  const commands = [...letters].map((letter, at) => {
    const gesture = letter === '?' ? 'a' : letter.toLowerCase();
    const confidence = /[A-Z]/.test(letter) ? 0.7 : 0.9999;
    const probabilities = GESTURES.map((name) => (name === gesture ? confidence : (1 - confidence) / 2));
    const window = { gestures: GESTURES, probabilities, stepMs, amplitude: amplitudeAt(at), unknown: letter === '?' };
    decider.predict({ gesture, confidence, amplitudeRanges, ...window });
    return decider.current.gesture;
  });
  return commands.join('');
}

test('sure windows start a command after 70 ms, unsure ones later, and a brief wrong gesture never', () => {
  assert.equal(decide('....aaaaa'), '--....aaa');
  assert.equal(decide('....AAAAAAAAA'), '--.........aa');
  assert.equal(decide('....bbaaaa'), '--......aa');
  assert.equal(decide('aaa', { stepMs: 500 }), '-aa');
});

test('a command outlasts a short lapse, ends within three windows of rest, and at once on an unknown movement', () => {
  assert.equal(decide('aaaaaaaabbaaaaaa....'), '--aaaaaaaaaaaaaaaa..');
  assert.equal(decide('aaaaa??aaa'), '--aaa---aa');
});

test('another gesture needs more just after a command, and none starts while the amplitude falls', () => {
  assert.equal(decide(`aaaaaaaa${'b'.repeat(13)}`), '--aaaaaaaa---------bb');
  assert.equal(decide(`aaaa${'.'.repeat(40)}bbbb`).slice(-4), '..bb');
  assert.doesNotMatch(decide(`aaaa${'b'.repeat(30)}`, { amplitudeAt: (at) => 100 * 0.9 ** Math.max(0, at - 4) }), /b/);
});

test('a gesture weaker than it ever was in training takes twice as long to start, and is then held', () => {
  const amplitudeRanges = [
    [0, 10],
    [150, 300],
    [50, 300],
  ];
  assert.match(decide('a'.repeat(40), { amplitudeRanges }), /^-{5}a+$/);
  assert.equal(decide('bbbb', { amplitudeRanges }), '--bb');
});

test('windows below minConfidence start nothing, and wear a command down', () => {
  assert.match(decide(`aaaaaaaa${'A'.repeat(100)}`, { minConfidence: 0.9 }), /^--a+-+$/);
});

test('a prediction with no probabilities is enough, and a saved node without the option still votes', () => {
  const decider = new Decider(parseOptions(decisionSchema, { method: 'evidence' }), () => undefined);
  for (const gesture of ['fist', 'fist']) decider.predict({ gesture, confidence: 1 });
  decider.close();
  assert.deepEqual([decider.current.gesture, decider.current.strength], ['fist', 1]);
  assert.equal(parseOptions(decisionSchema, {}).method, 'vote');
});

test('whatever came before, a command starts only on its own window, and four windows of rest end it', () => {
  const sequences = fc.array(fc.constantFrom('a', 'aaaa', 'b', 'bbbbbb', 'A', 'B', '.', '?'), { maxLength: 40 });
  fc.assert(
    fc.property(sequences, (parts) => {
      const letters = `${parts.join('')}....`;
      const commands = decide(letters);
      const starts = [...commands.matchAll(/a+|b+/g)];
      return (
        commands.endsWith('.') && starts.every(({ 0: [gesture], index }) => letters[index].toLowerCase() === gesture)
      );
    }),
    { seed: 1 },
  );
});
