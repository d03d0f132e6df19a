const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { builtNodes, examples } = require('../../support/examples');

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

test('every node has a dialog that the scorecard can read, help, and an icon of its own', () => {
  const icons = new Set();
  for (const [type, folder] of builtNodes) {
    assert.ok(read(folder, 'node.html').includes(`RED.nodes.registerType("${type}", {`), type);
    assert.ok(read(folder, 'locales/en-US/node.html').includes(`data-help-name="${type}"`), type);
    icons.add(read(folder, `icons/${type}.svg`));
  }
  assert.equal(icons.size, builtNodes.size);
});

test('every node is in an example', () => {
  const used = new Set(examples.flatMap(({ flow }) => flow.map(({ type }) => type)));
  assert.deepEqual(
    [...builtNodes.keys()].filter((type) => !used.has(type)),
    [],
  );
});

test('every example has a comment, a version on our nodes, and no wire to nowhere', () => {
  for (const { name, flow } of examples) {
    const ids = new Set(flow.map(({ id }) => id));
    assert.ok(
      flow.some(({ type }) => type === 'comment'),
      name,
    );
    for (const { id, type, version, wires = [] } of flow) {
      if (builtNodes.has(type)) assert.equal(version, 1, `${name}: ${id}`);
      assert.ok(
        wires.flat().every((target) => ids.has(target)),
        `${name}: ${id}`,
      );
    }
  }
});
