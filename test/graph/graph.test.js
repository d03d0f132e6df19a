const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const fc = require('fast-check');
const { edgeCount, edgesOf } = require('../../dist/src/signal/graph-edges');
const { readGraphFile, writeGraphFile } = require('../../dist/src/graph/graph-file');
const { graphStage } = require('../../dist/src/pipeline/stages/graph');
const reference = require('../fixtures/signal/reference.json');
const { temporaryFolder } = require('../support/files');
const { assertClose, blockOf, windowFrom } = require('../support/signals');
const { stageOf } = require('../support/stages');

const silent = (channels, fields) => windowFrom([Array(channels).fill(0)], fields);
const attached = (options, channels, fields) => stageOf(graphStage, options).process(silent(channels, fields))[0];
const pairsOf = ({ graph }) =>
  edgesOf(graph)
    .map(({ source, target }) => `${source}>${target}`)
    .sort()
    .join(' ');

/** [target, source] */
function matrixOf({ graph }) {
  const matrix = Array(graph.nodes ** 2).fill(0);
  for (const { source, target, weight } of edgesOf(graph)) matrix[target * graph.nodes + source] = weight;
  return matrix;
}

test('two stacked 8 x 8 grids give 884 edges, or 840 when apart', () => {
  const count = (options) => edgeCount(attached({ kind: 'grid', ...options }, 128).graph);
  assert.equal(count({ rows: 16, columns: 8 }), 884);
  assert.equal(count({ rows: 8, columns: 8, grids: 2 }), 884);
  assert.equal(count({ rows: 8, columns: 8, grids: 2, joinGrids: false }), 840);
});

test('any grid has the edges that counting gives', () => {
  const side = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(side, side, fc.boolean(), (rows, columns, diagonals) => {
      const pairs = rows * (columns - 1) + columns * (rows - 1) + (diagonals ? 2 * (rows - 1) * (columns - 1) : 0);
      assert.equal(edgeCount(attached({ kind: 'grid', rows, diagonals }, rows * columns).graph), 2 * pairs);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('channels lie as the map or the numbering says', () => {
  const cellsOf = (options, channels) => attached({ kind: 'grid', ...options }, channels).layout.cells;
  assert.deepEqual(cellsOf({ channelMap: '3-1\n4 0 5' }, 5), [2, 1, 0, 3, -1, 4]);
  assert.deepEqual(
    cellsOf({ rows: 2, columns: 3, grids: 2, numbering: 'columns' }, 12),
    [0, 2, 4, 1, 3, 5, 6, 8, 10, 7, 9, 11],
  );
  assert.equal(attached({ kind: 'grid', channelMap: '6-1', columns: 2 }, 6).layout.rows, 3);
  assert.equal(pairsOf(attached({ kind: 'ring', channelMap: '1 3 2 4' }, 4)), '0>2 0>3 1>2 1>3 2>0 2>1 3>0 3>1');
});

test("auto takes the recording's layout, and otherwise says what it assumes", () => {
  const stage = stageOf(graphStage);
  const layout = { kind: 'grid', rows: 1, columns: 6, cells: [1, 0, -1, -1, -1, 2] };
  assert.equal(pairsOf(stage.process(silent(3, { layout }))[0]), '0>1 0>2 1>0 2>0');
  assert.equal(stage.notes.size, 0);
  const shapes = [1, 8, 16, 17, 32, 64, 128, 256].map((channels) => {
    const { kind, rows, columns } = stage.process(silent(channels))[0].layout;
    return `${kind} ${rows}x${columns}`;
  });
  assert.equal(shapes.join(), 'ring 1x1,ring 1x8,grid 4x4,grid 4x5,grid 4x8,grid 8x8,grid 16x8,grid 16x16');
  assert.match([...stage.notes][1], /assumes a ring of 8/);
});

test('a fixed graph is made once, and is no stage', () => {
  const stage = stageOf(graphStage, { kind: 'complete' });
  const [first, second] = [silent(5), silent(5)].flatMap((window) => stage.process(window));
  assert.equal(first.graph, second.graph);
  assert.equal(edgeCount(first.graph), 20);
  assert.deepEqual(first.stages, []);
});

test('distance and correlation weights match NumPy', () => {
  assertClose(matrixOf(attached({ kind: 'distance', rows: 3 }, 6)), reference.distance3x2, 1e-6);
  const stage = stageOf(graphStage, { kind: 'correlation' });
  const [window] = stage.process(windowFrom(reference.correlation.rows));
  assertClose(matrixOf(window), reference.correlation.weights, 1e-6);
  assert.equal(window.graph.neighbours, 2);
  assert.equal(
    pairsOf(
      stage.process(
        windowFrom([
          [1, 7, 5],
          [2, 7, 3],
          [4, 7, 0],
        ]),
      )[0],
    ),
    '0>2 2>0',
  );
});

test('typed edges count from 1', () => {
  assert.deepEqual(matrixOf(attached({ kind: 'edges', edges: '1 - 2\n3>1: 0.5' }, 3)), [0, 1, 0.5, 1, 0, 0, 0, 0, 0]);
});

test('graphs that do not fit are refused with the fix', () => {
  assert.throws(() => attached({ kind: 'grid', rows: 8, columns: 8 }, 32), /32 channels do not fill a grid of 8 x 8/);
  assert.throws(() => attached({ kind: 'grid', channelMap: '1-3\n4' }, 4), /differ in length/);
  assert.throws(() => attached({ kind: 'grid', channelMap: '1-5' }, 4), /channel 5.*has 4/);
  assert.throws(() => attached({ kind: 'edges', edges: '1-5' }, 4), /channel 5.*has 4/);
  assert.throws(() => attached({ kind: 'correlation' }, 2), /only 2 channels/);
  assert.throws(() => stageOf(graphStage, { kind: 'edges', edges: '0-1' }), /channels from 1/);
  assert.throws(() => stageOf(graphStage, { kind: 'pruned' }), /needs option file/);
  assert.throws(() => stageOf(graphStage).process(blockOf([[1]])), /after emg-window/);
});

test('a pruned graph follows its file', async (t) => {
  const folder = temporaryFolder(t);
  const stage = stageOf(graphStage, { kind: 'pruned', file: 'graph.json' }, folder);
  const save = (source, target) =>
    writeGraphFile(path.join(folder, 'graph.json'), { nodes: 3, edges: [{ source, target, score: 0.7 }] });
  assert.throws(() => stage.process(silent(3)), /graph\.json does not exist yet/);
  await save(0, 1);
  const [first] = stage.process(silent(3));
  assert.deepEqual(edgesOf(first.graph), [{ source: 0, target: 1, weight: 1 }]);
  assert.equal(stage.process(silent(3))[0].graph, first.graph);
  await save(2, 1);
  assert.equal(pairsOf(stage.process(silent(3))[0]), '2>1');
  assert.throws(() => stage.process(silent(4)), /3 nodes.*4 channels/);
});

test('a graph file reads back as written, and a bad one is refused', async (t) => {
  const file = path.join(temporaryFolder(t), 'graph.json');
  const layout = { kind: 'ring', rows: 1, columns: 2, cells: [0, 1] };
  const good = { format: 'myograph-graph', version: 1, nodes: 2, layout, edges: [], electrodes: [1] };
  await writeGraphFile(file, good);
  assert.deepEqual(readGraphFile(file), good);
  for (const [change, pattern] of [
    [{ format: 'other' }, /not a Myograph graph/],
    [{ version: 2 }, /newer Myograph/],
    [{ edges: [{ source: 0 }] }, /damaged/],
    [{ electrodes: [2] }, /beyond its 2 nodes/],
    [{ layout: { ...layout, rows: 2 } }, /cells missing/],
  ]) {
    fs.writeFileSync(file, JSON.stringify({ ...good, ...change }));
    assert.throws(() => readGraphFile(file), pattern);
  }
  fs.writeFileSync(file, '{');
  assert.throws(() => readGraphFile(file), /not JSON/);
  assert.throws(() => readGraphFile(path.dirname(file)), /not a plain file/);
});
