// Compiles the float64 linear algebra kernels to WebAssembly.
const path = require('node:path');
const { buildModule } = require('../assembly');

const FLAGS = '-O3 --runtime stub --noAssert --enable simd'.split(' ');

module.exports = (root) =>
  buildModule(
    root,
    path.join(root, 'src/numeric/assembly/kernels.ts'),
    FLAGS,
    path.join(root, 'dist/src/numeric/kernels.wasm'),
  );
