const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { buildSync } = require('esbuild');

// The page is only built as one bundle for the browser.
const entryPoints = [path.join(__dirname, '../../../nodes/screen/page/early-end.ts')];
const [{ text }] = buildSync({
  entryPoints,
  format: 'iife',
  globalName: 'page',
  bundle: true,
  write: false,
}).outputFiles;
const { EarlyEnds } = new Function(`${text} return page;`)();

const testing = (state) => ({ 'control-test': { state } });
const adapting = (state, number) => ({ trainer: { adapting: state && { state }, versions: [{ number }] } });

function stepsTold(...states) {
  const ends = new EarlyEnds();
  return states.flatMap(({ id = 'first', ...views }) => ends.notice({ person: { id }, views })?.step ?? []);
}

test('work that a deploy cut short is told once, also if the page asked while the nodes were absent', () => {
  for (const between of [[], [{}], [{}, {}]]) {
    assert.deepEqual(stepsTold(testing('running'), ...between, testing('idle'), testing('idle')), ['tests']);
    assert.deepEqual(stepsTold(adapting('listening', 1), ...between, adapting(undefined, 1)), ['calibrate']);
  }
});

test("finished work, and another person's, is not told as cut short", () => {
  assert.deepEqual(stepsTold(testing('running'), {}, testing('done')), []);
  assert.deepEqual(stepsTold(adapting('listening', 1), {}, adapting('done', 2)), []);
  assert.deepEqual(stepsTold(testing('running'), { id: 'second' }, { id: 'second', ...testing('idle') }), []);
});
