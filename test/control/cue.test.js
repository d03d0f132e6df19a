const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { parseOptions } = require('../../dist/src/base/options');
const { Cue } = require('../../dist/src/control/cue');
const { cueSchema } = require('../../dist/src/control/cue-options');
const { startFlow, until } = require('../support/flows');
const { blockOf, rowsOf, windowFrom } = require('../support/signals');

const SHORT = { gestures: 'a, b', repetitions: 2, holdMs: 5, restMs: 3, transitionMs: 2, restLabel: 'r' };
const cueOf = (options) => new Cue(parseOptions(cueSchema, { ...SHORT, ...options }));
const counting = (samples, first = 0) => Array.from({ length: samples }, (_, i) => [first + i]);
const ofKind = (outputs, kind) => outputs.filter((output) => output.kind === kind);
const feed = (cue, samples, fields) => cue.process(blockOf(counting(samples), fields));

/** One character a sample. */
const spell = (outputs, field = 'label') =>
  ofKind(outputs, 'block')
    .map((block) => String(block[field] ?? '.').repeat(block.samples))
    .join('');

test('labels fall on the same samples however the stream is cut, and every sample passes', () => {
  const labelsExactly = (size) => {
    const cue = cueOf();
    const outputs = cue.start();
    for (let first = 0; first < 36; first += size) {
      const rows = counting(Math.min(size, 36 - first), first);
      outputs.push(...cue.process(blockOf(rows, { firstSample: first, label: 'x', repetition: 9 })));
    }
    assert.equal(spell(outputs), '..r..aaa..r..bbb..r..aaa..r..bbb....');
    assert.equal(spell(outputs, 'repetition'), '..1..111..1..111..2..222..2..222....');
    assert.deepEqual(ofKind(outputs, 'block').flatMap(rowsOf), counting(36));
    for (const block of ofKind(outputs, 'block')) assert.equal(block.firstSample, rowsOf(block)[0][0]);
    assert.deepEqual(
      ofKind(outputs, 'prompt').map(({ gesture, state }) => gesture ?? state),
      [...'rarbrarb', 'done'],
    );
    assert.deepEqual(outputs[0], { kind: 'notice', event: 'restart' });
    assert.deepEqual(ofKind(outputs, 'end'), [{ kind: 'end' }]);
    assert.equal(spell(outputs.slice(outputs.findIndex(({ kind }) => kind === 'end'))), '....');
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 36 }), labelsExactly), { seed: 1, numRuns: 40 });
});

test('an interruption pauses; resuming repeats the transition and keeps the amount of labelled signal', () => {
  const cue = cueOf();
  cue.start();
  assert.equal(spell(feed(cue, 6)), '..r..a');
  const notice = { kind: 'notice', event: 'interrupted', reason: 'Unplugged.' };
  const [passed, prompt] = cue.notice(notice);
  assert.equal(passed, notice);
  assert.deepEqual([prompt.state, prompt.gesture, prompt.next, prompt.reason], ['paused', 'r', 'a', 'Unplugged.']);
  assert.equal(spell(feed(cue, 4)), '....');
  assert.equal(cue.resume()[0].gesture, 'a');
  assert.equal(spell(feed(cue, 7)), '..aa..r');
});

test('redo voids the current repetition and asks for it again, also after the end', () => {
  const cue = cueOf();
  assert.throws(() => cue.redo(), /nothing to redo/);
  cue.start();
  for (const samples of [22, 0]) {
    feed(cue, samples + 1, { subject: 'S1' });
    assert.deepEqual(cue.redo()[0], { kind: 'notice', event: 'discard', repetition: 2, subject: 'S1' });
    assert.equal(spell(feed(cue, 17), 'repetition'), '..2..222..2..222.');
    assert.equal(cue.prompt().state, 'done');
  }
});

test('a stop, or the end of the source, is not the end that starts training', () => {
  const cue = cueOf();
  cue.start();
  assert.deepEqual(ofKind(cue.sourceEnded(), 'end'), [{ kind: 'end', aborted: true }]);
  assert.equal(cue.prompt().state, 'paused');
  assert.deepEqual(ofKind(cue.stop(), 'end'), [{ kind: 'end', aborted: true }]);
  assert.equal(spell(feed(cue, 4, { label: 'x' })), '....');
});

test('a protocol that would label nothing is refused', () => {
  assert.throws(() => cueOf({ transitionMs: 3 }), /leaves nothing to label/);
  assert.throws(() => cueOf({ gestures: ' , r' }), /nothing but rest/);
});

test('the node survives bad messages, and sends signal and prompts on their own outputs', async (t) => {
  const flow = await startFlow(t, [{ id: 'cue', type: 'emg-cue', ...SHORT, wires: [['signal'], ['prompts']] }]);
  const bad = [null, 'go', { kind: 'block' }, windowFrom([[1]]), 'redo'];
  for (const payload of [...bad, 'start']) flow.send('cue', payload);
  flow.send('cue', counting(4), { sampleRate: 1000, topic: 'arm' });
  await until(() => flow.received.prompts.length === 2 && flow.received.signal.length === 4);
  await until(() => flow.errors().length === bad.length);
  assert.equal(spell(flow.payloads('signal')), '..r.');
  assert.equal(flow.received.signal[1].topic, 'arm');
  const view = { state: 'running', prompt: 'a', next: 'r', secondsLeft: 0.004, repetition: 1, repetitions: 2 };
  assert.deepEqual(flow.node('cue').behaviour.view(), { ...view, fraction: 4 / 32 });
});
