const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runningNodes } = require('../../dist/nodes/shared/running-nodes');
const { noteCommand, whenStill } = require('../../dist/nodes/shared/stillness');

let nowMs = 0;

function mockTime(t) {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  t.mock.method(performance, 'now', () => nowMs);
  const work = t.mock.fn();
  const callsAfter = (ms, stepMs = 10) => {
    for (let passed = 0; passed < ms; passed += stepMs) {
      nowMs += stepMs;
      t.mock.timers.tick(stepMs);
    }
    return work.mock.callCount();
  };
  return { work, callsAfter };
}

test('work waits until every device has had time to stop, and is then done once', (t) => {
  const { work, callsAfter } = mockTime(t);
  noteCommand('left', false);
  whenStill(work);
  assert.equal(callsAfter(0), 1, 'nothing has moved');

  noteCommand('left', true);
  noteCommand('right', true);
  whenStill(work);
  noteCommand('left', false);
  assert.equal(callsAfter(1000), 1, 'the right hand still moves');

  noteCommand('right', false);
  whenStill(work);
  assert.equal(callsAfter(240), 1, 'its stop may be on its way');
  noteCommand('left', true);
  assert.equal(callsAfter(1000), 1, 'the left hand moves again');

  noteCommand('left', false);
  assert.equal(callsAfter(400, 400), 1, 'a blocked process has passed nothing on');
  assert.equal(callsAfter(100), 2);
  assert.equal(callsAfter(6000), 2);
});

test('work is given up after five seconds, and so is a node that was deleted while it moved', (t) => {
  const { work, callsAfter } = mockTime(t);
  runningNodes.set('kept', {});
  noteCommand('kept', true);
  noteCommand('deleted', true);
  whenStill(work);
  assert.equal(callsAfter(5100), 0);
  whenStill(work);
  assert.equal(callsAfter(1000), 0, 'the node that was kept still moves');
  noteCommand('kept', false);
  assert.equal(callsAfter(400), 1);
});
