// The papers' examples as the editor draws them.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { launchBrowser, needsChromium, openEditor } = require('../../support/browser');
const { examples } = require('../../support/examples');
const { startNodeRed } = require('../../support/node-red');

const PAPERS = ['emg-gnn', 'emg-gnn-pruned', 'stgcn-gr', 'cnn-mstgcn', 'cnn-mstgcn-transfer', 'pcs-emgnet'];

/** Runs in the page. Names each node that a wire crosses, and each pair of groups that overlap. */
function clashesOn(tab) {
  const named = (node) => node.name || node.type;
  const nodes = RED.nodes.filterNodes({ z: tab });
  const crossed = [...document.querySelectorAll('.red-ui-flow-link-line')].flatMap((line) => {
    const { source, target, link } = line.parentNode.__data__;
    if (link) return [];
    const points = Array.from({ length: 100 }, (_, at) => line.getPointAtLength((at * line.getTotalLength()) / 100));
    return nodes
      .filter((node) => node !== source && node !== target)
      .filter(({ x, y, w, h }) =>
        points.some((point) => Math.abs(point.x - x) < w / 2 && Math.abs(point.y - y) < h / 2),
      )
      .map((node) => `${named(source)} to ${named(target)} crosses ${named(node)}`);
  });
  const groups = RED.nodes.groups(tab);
  const overlap = (a, b) => a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
  const overlapping = groups.flatMap((a, at) =>
    groups.slice(at + 1).flatMap((b) => (overlap(a, b) ? `${a.name} overlaps ${b.name}` : [])),
  );
  return [...crossed, ...overlapping];
}

test('no wire crosses a node, and no group another', needsChromium, async (t) => {
  const nodeRed = await startNodeRed(t);
  const { page, problems } = await openEditor(await launchBrowser(t), nodeRed.url, {
    viewport: { width: 2300, height: 1050 },
  });
  const clashes = [];
  for (const { name, flow } of examples.filter((example) => PAPERS.includes(example.name))) {
    const { id: tab } = flow.find(({ type }) => type === 'tab');
    await page.evaluate((nodes) => {
      const imported = RED.nodes.import(nodes);
      RED.workspaces.show(imported.workspaces[0].id);
    }, flow);
    const wires = flow.flatMap((node) => node.wires?.flat() ?? []).length;
    await page.waitForFunction(
      ([id, count]) =>
        [...document.querySelectorAll('.red-ui-flow-link')].filter((line) => line.__data__.source.z === id).length >=
        count,
      [tab, wires],
    );
    clashes.push(...(await page.evaluate(clashesOn, tab)).map((clash) => `${name}: ${clash}`));
  }
  assert.deepEqual([...clashes, ...problems], []);
});
