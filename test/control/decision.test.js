const assert = require('node:assert/strict');
const { test } = require('node:test');
const { parseOptions } = require('../../dist/src/base/options');
const { Decider } = require('../../dist/src/control/decider');
const { decisionSchema } = require('../../dist/src/control/decision-options');
const { startFlow, until } = require('../support/flows');
const { assertClose } = require('../support/signals');

const prediction = (gesture, fields) => ({
  kind: 'prediction',
  gesture,
  confidence: 0.9,
  gestures: ['rest', 'a', 'b'],
  amplitude: 140,
  amplitudeRanges: [
    [0, 10],
    [100, 200],
    [500, 900],
  ],
  ...fields,
});

/** A decider on a clock that only `wait` moves. `vote` takes a letter a window; a capital is an unsure one. */
function start(t, options) {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  let now = 0;
  const sent = [];
  const decider = new Decider(parseOptions(decisionSchema, options), sent.push.bind(sent), () => now);
  return {
    decider,
    sent,
    words: () => sent.map(({ reason, gesture, rejected }) => reason ?? (rejected ? '?' : gesture)).join(' '),
    vote(letters, fields) {
      for (const letter of letters) {
        const confidence = letter === letter.toLowerCase() ? 0.9 : 0.4;
        decider.predict(prediction(letter.toLowerCase(), { confidence, receivedAt: now, ...fields }));
      }
    },
    wait(ms) {
      now += ms;
      t.mock.timers.tick(ms);
    },
  };
}

test('rejection comes before the vote, and a tie changes nothing', (t) => {
  const { vote, words, sent } = start(t, { votes: 4, changesOnly: false });
  vote('aaabbbBBBB');
  assert.equal(words(), 'starting starting a a a b b b ? ?');
  assert.deepEqual([sent.at(-1).gesture, sent.at(-1).strength, sent.at(-1).safe], ['rest', 0, false]);
});

test('only changes are sent, and a lone window is none', (t) => {
  const { vote, words } = start(t);
  vote('aaaabaaAaabbbbb');
  assert.equal(words(), 'starting a b');
});

test('strength spans 10 to 70 % of the range in training, in steps, and always returns to 0', (t) => {
  const { vote, sent } = start(t, { votes: 1, strengthStep: 0.2 });
  for (const amplitude of [50, 140, 146, 170, 400, 116, 110]) vote('a', { amplitude });
  assertClose(
    sent.map(({ strength }) => strength),
    [0, 0.5, 1, 0.1, 0],
    1e-9,
  );
  assert.equal(sent.length, 5);
});

test('a stronger gesture that follows does not drive the outgoing one harder', (t) => {
  const { vote, decider } = start(t);
  vote('aaaaa');
  vote('bb', { amplitude: 800 });
  assert.equal(decider.current.gesture, 'a');
  assertClose([decider.current.strength], [0.5], 1e-9);
});

test('silence brings the safe state in time, counted from the last sample, and votes do not survive it', (t) => {
  const { vote, wait, words, sent } = start(t, { safeGesture: 'open' });
  wait(100);
  vote('aaaaa', { receivedAt: 0 });
  wait(149);
  assert.equal(words(), 'starting a');
  wait(1);
  const safe = { kind: 'decision', gesture: 'open', strength: 0, confidence: 0, safe: true, reason: 'silence' };
  assert.deepEqual(sent.at(-1), safe);
  wait(5000);
  vote('aa');
  assert.equal(words(), 'starting a silence');
  vote('a');
  assert.equal(words(), 'starting a silence a');
});

test('lead-off and old predictions bring it at once, but a replay is never old', (t) => {
  const { vote, wait, words } = start(t, { votes: 1, maxLeadOff: 1 });
  wait(1000);
  vote('a', { leadOff: [3] });
  vote('aa', { leadOff: [3, 4] });
  vote('aa', { receivedAt: 700 });
  vote('b', { receivedAt: 0, replay: true });
  vote('a', { receivedAt: 1e12 });
  wait(300);
  assert.equal(words(), 'a lead-off stale b a silence');
});

test('from a machine whose clock is ahead, a backlog is stale, and setting the clock costs five seconds', (t) => {
  const { vote, wait, words } = start(t, { votes: 1 });
  const hourMs = 3_600_000;
  vote('a', { receivedAt: hourMs });
  wait(60_000);
  vote('bb', { receivedAt: hourMs + 25 });
  vote('a', { receivedAt: hourMs + 60_000 });
  vote('b');
  wait(4999);
  vote('b');
  assert.equal(words(), 'a silence stale a stale');
  wait(1);
  vote('b');
  assert.equal(words(), 'a silence stale a stale b');
});

test('a withheld prediction is a safe state, an unknown one no gesture, and a channel left out may be off', (t) => {
  const { vote, words } = start(t, { votes: 1 });
  vote('a');
  vote('a', { withheld: 'calibrating' });
  vote('a', { unknown: true });
  vote('b', { leadOff: [3], badChannels: [3] });
  assert.equal(words(), 'a calibrating ? b');
});

test('stop holds the safe state until start, and repeats go on until the close', (t) => {
  const { decider, vote, wait, words } = start(t, { votes: 1, repeatMs: 100 });
  vote('a');
  wait(100);
  decider.hold('stopped');
  vote('aa');
  wait(100);
  decider.release('stopped');
  vote('b');
  decider.close();
  wait(1000);
  assert.equal(words(), 'a a stopped stopped starting b');
});

test('the node starts safe, survives bad messages, takes JSON, and keeps the topic to its last word', async (t) => {
  const flow = await startFlow(t, [
    { id: 'decide', type: 'emg-decision', votes: 1, timeoutMs: 600_000, wires: [['out']] },
  ]);
  await until(() => flow.node('decide').behaviour.view().safeReason === 'starting');
  await new Promise(setImmediate);
  const damage = [{ confidence: Number.NaN }, { confidence: '1' }, { leadOff: 3 }, { amplitudeRanges: [] }];
  const bad = [null, 'a', [[1]], prediction('c'), ...damage.map((fields) => prediction('a', fields))];
  for (const payload of bad) flow.send('decide', payload);
  const good = JSON.parse(JSON.stringify(prediction('a')));
  for (const payload of [good, { kind: 'notice', event: 'interrupted', reason: '' }, good, { kind: 'end' }, good]) {
    flow.send('decide', payload, payload === good ? { topic: 'hand' } : {});
  }
  await until(() => flow.payloads('out').filter(({ safe }) => !safe).length === 3);
  assert.equal(flow.errors().length, bad.length);
  await flow.stop();
  const words = flow.received.out.filter(({ topic }) => topic === 'hand').map(({ payload }) => payload.reason ?? 'a');
  assert.deepEqual(words.slice(0, 6), ['a', 'interrupted', 'a', 'ended', 'a', 'closing']);
});
