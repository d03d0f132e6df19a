// Fills in every option of our nodes in flow files, and formats them. Run `npm run build` first.
// Usage: node scripts/tidy-examples.js [FILE...]; without files, every example.
const fs = require('node:fs');
const path = require('node:path');
const { parseOptions } = require('../dist/src/base/options');
const { CONFIG_VERSION } = require('../dist/src/flow/config-version');

const LEADING = ['id', 'type', 'z', 'g', 'd', 'name'];
const TRAILING = ['inputLabels', 'outputLabels', 'icon', 'l', 'info', 'x', 'y', 'wires'];

const pick = (node, keys) => Object.fromEntries(keys.filter((key) => key in node).map((key) => [key, node[key]]));

function tidyNode(node) {
  if (!node.type.startsWith('emg-')) return node;
  const { schema } = require(`../dist/nodes/${node.type.slice(4)}/node`).definition;
  const given = Object.keys(node).filter((key) => ![...LEADING, ...TRAILING, 'version'].includes(key));
  const values = parseOptions(schema, pick(node, given));
  const options = Object.fromEntries(Object.keys(schema.properties).map((name) => [name, values[name] ?? '']));
  return { ...pick({ name: '', ...node }, LEADING), version: CONFIG_VERSION, ...options, ...pick(node, TRAILING) };
}

/** One property a line, so that a change to an option is a change to one line. */
function format(flow) {
  const lines = (node) => Object.entries(node).map(([key, value]) => `    "${key}": ${JSON.stringify(value)}`);
  return `[\n${flow.map((node) => `  {\n${lines(node).join(',\n')}\n  }`).join(',\n')}\n]\n`;
}

function tidy(file) {
  try {
    fs.writeFileSync(file, format(JSON.parse(fs.readFileSync(file, 'utf8')).map(tidyNode)));
  } catch (error) {
    console.error(`${file}: ${error.message}`);
    process.exitCode = 1;
  }
}

const examples = path.join(__dirname, '../examples');
const named = process.argv.slice(2);
for (const file of named.length > 0 ? named : fs.readdirSync(examples).map((name) => path.join(examples, name))) {
  tidy(file);
}
