// Compiles the kernels of the classical models, and those of a stream, to WebAssembly.
const path = require('node:path');
const { buildVariants } = require('../assembly');

module.exports = async (root) => {
  const [sources, folder] = [path.join(root, 'src/numeric/assembly'), path.join(root, 'dist/src/numeric')];
  await buildVariants(root, path.join(sources, 'kernels.ts'), [], folder);
  await buildVariants(root, path.join(sources, 'streams.ts'), [], folder, ['scalar', 'simd']);
};
