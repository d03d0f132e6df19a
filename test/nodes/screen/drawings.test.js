const assert = require('node:assert/strict');
const { test } = require('node:test');
const { DRAWINGS, drawingFor, parseDrawings } = require('../../../dist/nodes/screen/drawings');

test('a gesture is drawn under its own name and its usual others, and never by a guess', () => {
  assert.deepEqual(DRAWINGS.map(drawingFor), DRAWINGS);
  const usual = ['Close Hand', 'wrist_flexion', 'Wave-Out', 'Side Grip', 'No Motion'];
  assert.deepEqual(usual.map(drawingFor), ['fist', 'flex', 'extend', 'key', 'rest']);
  for (const other of ['index flexion', 'open and pronate', '3', 'constructor']) {
    assert.equal(drawingFor(other), undefined, other);
  }
});

test('the option gives drawings to other names, and refuses what it cannot draw', () => {
  assert.deepEqual(parseDrawings('Faust = fist, 2=Thumbs Up,'), [
    ['Faust', 'fist'],
    ['2', 'thumbs up'],
  ]);
  for (const text of ['fist', '= fist', 'a = claw']) assert.throws(() => parseDrawings(text), /one of rest, fist/);
});
