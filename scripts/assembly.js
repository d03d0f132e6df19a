// Compiles AssemblyScript to WebAssembly, and keeps each result under a hash of what it was made from.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const DATA_SECTION = 11;
const FLAGS = '-O3 --runtime stub --noAssert'.split(' ');
const VARIANTS = { scalar: [], simd: ['--enable', 'simd'], relaxed: ['--enable', 'simd,relaxed-simd'] };

/** A source file and all that it imports, by path. */
function sourcesOf(file, sources = new Map()) {
  if (sources.has(file)) return sources;
  sources.set(file, fs.readFileSync(file, 'utf8'));
  for (const [, name] of sources.get(file).matchAll(/from '(\.[^']+)'/g)) {
    sourcesOf(path.join(path.dirname(file), `${name}.ts`), sources);
  }
  return sources;
}

function hasStaticData(binary) {
  for (let at = 8; at < binary.length; ) {
    if (binary[at++] === DATA_SECTION) return true;
    let size = 0;
    for (let shift = 0; shift === 0 || binary[at - 1] & 0x80; shift += 7) size |= (binary[at++] & 0x7f) << shift;
    at += size;
  }
  return false;
}

async function compile(file, flags) {
  const asc = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main(
    [path.basename(file), '--baseDir', path.dirname(file), '-o', 'out.wasm', ...flags],
    {
      // TypeScript's tools refuse a decorator on a function, so the sources keep it in a comment.
      readFile: (name, folder) => {
        const source = path.resolve(folder, name);
        return fs.existsSync(source) ? fs.readFileSync(source, 'utf8').replaceAll('// @inline', '@inline') : null;
      },
      writeFile: (_name, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`${file} does not compile.\n${stderr}`);
  if (hasStaticData(binary)) {
    throw new Error(
      `${file} has static data (a string, an array or a Math table), which would overwrite the backend's.`,
    );
  }
  return binary;
}

async function buildModule(root, file, flags, target) {
  const cache = path.join(root, 'node_modules/.cache/myograph-kernels');
  for (const made of [path.dirname(target), cache]) fs.mkdirSync(made, { recursive: true });
  const { version } = require('assemblyscript/package.json');
  const recipe = JSON.stringify([version, flags, ...sourcesOf(file).values()]);
  const cached = path.join(cache, `${createHash('sha256').update(recipe).digest('hex')}.wasm`);
  if (!fs.existsSync(cached)) {
    fs.writeFileSync(`${cached}.${process.pid}`, await compile(file, flags));
    fs.renameSync(`${cached}.${process.pid}`, cached);
  }
  fs.copyFileSync(cached, target);
}

/** Makes a module in `folder` for each variant: by default one for plain SIMD and one for relaxed SIMD. */
async function buildVariants(root, file, flags, folder, variants = ['simd', 'relaxed']) {
  for (const variant of variants) {
    const target = path.join(folder, path.basename(file).replace(/ts$/, `${variant}.wasm`));
    await buildModule(root, file, [...FLAGS, ...flags, ...VARIANTS[variant]], target);
  }
}

module.exports = { buildVariants };
