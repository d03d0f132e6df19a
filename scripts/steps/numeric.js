// Compiles the classical models' kernels to WebAssembly.
const path = require('node:path');
const { buildVariants } = require('../assembly');

module.exports = (root) =>
  buildVariants(root, path.join(root, 'src/numeric/assembly/kernels.ts'), [], path.join(root, 'dist/src/numeric'));
