// Fails on an import that points up the layers, or on a circle of imports. Type-only and dynamic imports count too.
const fs = require('node:fs');
const path = require('node:path');

/** A folder may import only those before it. docs/architecture.md says what each holds. */
const LAYERS = [
  'src/base',
  'src/numeric',
  'src/signal',
  'src/graph',
  'src/engine',
  'src/control',
  'src/devices',
  'src/simulator',
  'src/recordings',
  'src/datasets',
  'src/models',
  'src/evaluation',
  'src/training',
  'src/adaptation',
  'src/guards',
  'src/benchmark',
  'src/jobs',
  'src/tasks',
  'src/pipeline',
  'src/calibration',
  'src/people',
  'src/transfer',
  'src/flow',
  'src/live',
  'src/study',
  'src/report',
  'src/reproduce',
  'src/cli',
  'src/index.ts',
  'nodes',
];

/** What `from`, `import`, `require` and `require.resolve` name, in any kind of quotes and behind any comment. */
const IMPORT = /\b(?:from|import|require(?:\.resolve)?)(?:[\s(]|\/\*.*?\*\/|\/\/.*\n)*(['"`])(.*?)\1/g;

const PACKAGE = require('../package.json').name;

/** Each source file's path from the root, with the source files that it imports. */
function readImports(root) {
  const files = ['src', 'nodes']
    .filter((folder) => fs.existsSync(path.join(root, folder)))
    .flatMap((folder) =>
      fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => /\.[cm]?ts$/.test(file));
  const known = new Set(files);
  const resolve = (file, specifier) => {
    if (specifier === PACKAGE) return 'src/index.ts';
    // Node-RED and its types count as the top layer.
    if (/^(node-red$|@node-red\/)/.test(specifier)) return file.startsWith('src/') ? 'nodes' : [];
    if (!specifier.startsWith('.')) return [];
    const stem = path.posix.join(path.posix.dirname(file), specifier).replace(/^dist\/|\.[cm]?[jt]s$|\/$/g, '');
    // A path that is put together at run time may name any file that it begins.
    if (stem.includes('${')) return files.filter((other) => other.startsWith(stem.split('${')[0]));
    const candidates = ['.ts', '.mts', '.cts', '.d.ts', '/index.ts'].map((ending) => stem + ending);
    return candidates.find((candidate) => known.has(candidate)) ?? [];
  };
  return new Map(
    files.map((file) => {
      const matches = [...fs.readFileSync(path.join(root, file), 'utf8').matchAll(IMPORT)];
      return [file, [...new Set(matches.flatMap(([, , specifier]) => resolve(file, specifier)))]];
    }),
  );
}

const layerIndex = (file) => LAYERS.findIndex((layer) => file === layer || file.startsWith(`${layer}/`));

function findUpwardImports(imports) {
  return [...imports].flatMap(([file, targets]) => {
    if (layerIndex(file) < 0) return `${file} is in no layer. Add its folder to LAYERS in scripts/check-layers.js.`;
    return targets
      .filter((target) => layerIndex(target) > layerIndex(file))
      .map((target) => `${file} imports ${target}, which is in a higher layer. Move what they share down.`);
  });
}

function findCycles(imports) {
  const cycles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (finished.has(file)) return;
    if (trail.includes(file)) {
      cycles.push(`These files import each other: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}.`);
      return;
    }
    for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

const imports = readImports(path.resolve(process.argv[2] ?? path.join(__dirname, '..')));
const faults = [...findUpwardImports(imports), ...findCycles(imports)];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log(`The imports of ${imports.size} files point one way.`);
