// Compiles each file of src/engine/assembly/ to WebAssembly, on the memory of TensorFlow.js's backend.
const fs = require('node:fs');
const path = require('node:path');
const { buildVariants } = require('../assembly');

const FLAGS = '--importMemory --noExportMemory --use abort='.split(' ');

module.exports = async (root) => {
  const folder = path.join(root, 'src/engine/assembly');
  for (const name of fs.readdirSync(folder).filter((entry) => entry.endsWith('.ts'))) {
    await buildVariants(root, path.join(folder, name), FLAGS, path.join(root, 'dist/src/engine/kernels'));
  }
};
