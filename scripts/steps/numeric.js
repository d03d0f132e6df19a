// Compiles the float64 linear algebra kernels to WebAssembly.
const path = require('node:path');

module.exports = async function buildNumericKernels(root) {
  const compiler = await import('assemblyscript/asc');
  const files = ['src/numeric/assembly/kernels.ts', '--outFile', path.join('dist', 'src', 'numeric', 'kernels.wasm')];
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--baseDir', root];
  const { error, stderr } = await compiler.main([...files, ...flags]);
  if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
};
