const assert = require('node:assert/strict');
const { test } = require('node:test');
const { noteCommand, whenStill } = require('../../dist/nodes/shared/stillness');

test('work waits until every device has had time to stop, and is then done once', (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const work = t.mock.fn();
  const callsAfter = (ms) => {
    t.mock.timers.tick(ms);
    return work.mock.callCount();
  };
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
  assert.equal(callsAfter(200), 1, 'its stop may be on its way');
  noteCommand('left', true);
  assert.equal(callsAfter(1000), 1, 'the left hand moves again');

  noteCommand('left', false);
  assert.equal(callsAfter(250), 2);
  noteCommand('left', true);
  noteCommand('left', false);
  assert.equal(callsAfter(1000), 2);
});
