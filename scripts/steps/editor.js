// Builds what the editor loads: the bundles in resources/, and the html, icon and locale files beside each built node.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const RESOURCES = 'resources/@myograph/node-red';
/** The editor draws a filter's response, but runs no filter, and could not read the kernels' files. */
const withoutKernels = {
  name: 'without-kernels',
  setup: (build) => build.onLoad({ filter: /numeric.streams\.ts$/ }, () => ({ contents: 'module.exports = {};' })),
};
const browser = {
  plugins: [withoutKernels],
  bundle: true,
  target: 'es2020',
  format: 'iife',
  logLevel: 'warning',
  loader: { '.css': 'text' },
};

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** "redisPassword" becomes "Redis password". */
const titleOf = (name) => name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (c) => ` ${c.toLowerCase()}`);

function catalogueOf({ schema, credentials = {} }, shared, own) {
  const options = Object.entries(schema.properties).map(([name, { title, description, placeholder, enumTitles }]) => [
    name,
    { title, description, placeholder, choices: enumTitles },
  ]);
  const secrets = Object.keys(credentials).map((name) => [name, { title: titleOf(name) }]);
  return { dialog: shared, options: Object.fromEntries([...options, ...secrets]), ...own };
}

/** Only the rows that Node-RED fills and saves itself; the form adds the others when it opens. */
function templateOf({ type, schema, credentials = {} }, isConfig) {
  const row = (name, { key = `options.${name}.title`, input = 'text', kind = '', hint }) => {
    const id = `${isConfig ? 'node-config-input' : 'node-input'}-${name}`;
    return `<div class="myograph-row ${kind}" data-option="${name}"><label for="${id}" data-i18n="${key}"></label>
<div class="myograph-control"><input type="${input}" id="${id}" style="width: 100%"></div>
${hint ? `<p class="myograph-hint" data-i18n="options.${name}.description"></p>` : ''}</div>`;
  };
  const configNodes = Object.entries(schema.properties).filter(([, option]) => option.configNode);
  const rows = [
    row('name', { key: 'dialog.name' }),
    ...configNodes.map(([name, option]) => row(name, { hint: option.description })),
    ...Object.entries(credentials).map(([name, { type: input }]) => row(name, { input, kind: 'myograph-credential' })),
  ];
  return `<div class="myograph-form" id="myograph-form-${type}">\n${rows.join('\n')}\n</div>`;
}

function descriptionOf(root, { type, schema, credentials }) {
  if (!schema.properties.model?.enum) return { type, schema, credentials };
  const kinds = Object.entries(require(path.join(root, 'dist/src/models/kinds')).modelKinds);
  const modelDefaults = Object.fromEntries(kinds.map(([name, { defaults }]) => [name, defaults]));
  return { type, schema, credentials, modelDefaults };
}

function copyLocales(root, name) {
  const locales = path.join(root, 'nodes', name, 'locales');
  if (fs.existsSync(locales)) fs.cpSync(locales, path.join(root, 'dist/nodes', name, 'locales'), { recursive: true });
}

async function buildNode(root, name, texts) {
  const built = path.join(root, 'dist/nodes', name);
  const { definition } = require(path.join(built, 'node.js'));
  const entryPoints = [path.join(root, 'nodes', name, 'editor.ts')];
  const [{ text: script }] = (await esbuild.build({ ...browser, entryPoints, absWorkingDir: root, write: false }))
    .outputFiles;
  const isConfig = /category: "config"/.test(script);
  write(
    path.join(built, 'node.html'),
    `<script src="${RESOURCES}/dialogs.js"></script>
<script type="text/javascript">
myograph.describe(${JSON.stringify(descriptionOf(root, definition)).replaceAll('<', '\\u003c')});
${script}</script>
<script type="text/html" data-template-name="${definition.type}">
${templateOf(definition, isConfig)}
</script>
`,
  );
  copyLocales(root, name);
  const catalogue = catalogueOf(definition, texts.dialog, texts.nodes[name]);
  write(path.join(built, 'locales/en-US/node.json'), JSON.stringify(catalogue));
  const icon = `icons/${definition.type}.svg`;
  write(path.join(built, icon), fs.readFileSync(path.join(root, icon)));
}

function bundle(root, entry, name, options) {
  const entryPoints = [path.join(root, 'nodes/editor', entry)];
  return esbuild.build({
    ...browser,
    entryPoints,
    outfile: path.join(root, 'resources', name),
    minify: true,
    ...options,
  });
}

module.exports = async (root) => {
  const texts = require(path.join(root, 'nodes/editor/locales/en-US/dialogs.json'));
  const built = path.join(root, 'dist/nodes');
  const names = fs.readdirSync(built).filter((name) => fs.existsSync(path.join(built, name, 'node.js')));
  write(path.join(built, 'admin/plugin.html'), `<script src="${RESOURCES}/sidebar.js"></script>\n`);
  copyLocales(root, 'admin');
  // uPlot is bundled, so its licence must travel with it.
  write(path.join(root, 'resources/uplot.LICENSE.txt'), fs.readFileSync(require.resolve('uplot/LICENSE')));
  await Promise.all([
    // Every node's html loads this file, since any of them may be disabled; it runs once.
    bundle(root, 'dialog/main.ts', 'dialogs.js', {
      banner: { js: 'if (!globalThis.myograph) {' },
      footer: { js: '}' },
    }),
    bundle(root, 'sidebar/main.ts', 'sidebar.js'),
    ...names.map((name) => buildNode(root, name, texts)),
  ]);
};
