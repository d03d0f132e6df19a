// Makes the command runnable from a clone; npm does this only for installed packages.
const fs = require('node:fs');
const path = require('node:path');

module.exports = (root) => fs.chmodSync(path.join(root, 'dist/src/cli/main.js'), 0o755);
