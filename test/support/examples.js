// The shipped example flows, and the node types that this package has built.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '../..');

const examples = fs.readdirSync(path.join(root, 'examples')).map((file) => ({
  name: path.basename(file, '.json'),
  flow: JSON.parse(fs.readFileSync(path.join(root, 'examples', file), 'utf8')),
}));

/** By type, the folder of its built node.js. */
const builtNodes = new Map(
  Object.entries(require('../../package.json')['node-red'].nodes)
    .filter(([, file]) => fs.existsSync(path.join(root, file)))
    .map(([type, file]) => [type, path.dirname(path.join(root, file))]),
);

module.exports = { examples, builtNodes };
