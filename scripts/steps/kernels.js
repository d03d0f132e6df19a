// Compiles each file of src/engine/assembly/ into two WebAssembly modules: plain SIMD and relaxed SIMD.
const fs = require('node:fs');
const path = require('node:path');
const { buildModule } = require('../assembly');

const FLAGS = '-O3 --runtime stub --noAssert --importMemory --noExportMemory --use abort='.split(' ');
const VARIANTS = { simd: ['--enable', 'simd'], relaxed: ['--enable', 'simd,relaxed-simd'] };

module.exports = async (root) => {
  const folder = path.join(root, 'src/engine/assembly');
  const output = path.join(root, 'dist/src/engine/kernels');
  for (const name of fs.readdirSync(folder).filter((entry) => entry.endsWith('.ts'))) {
    for (const [variant, features] of Object.entries(VARIANTS)) {
      const target = path.join(output, name.replace(/ts$/, `${variant}.wasm`));
      await buildModule(root, path.join(folder, name), [...FLAGS, ...features], target);
    }
  }
};
