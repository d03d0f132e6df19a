// Builds the wearer's page. It lies beside its node, and not in resources/, which Node-RED would always serve.
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

module.exports = async (root) => {
  const [source, outdir] = ['nodes', 'dist/nodes'].map((folder) => path.join(root, folder, 'screen/page'));
  const entryPoints = ['main.ts', 'page.css'].map((file) => ({ in: path.join(source, file), out: 'page' }));
  await esbuild.build({ entryPoints, outdir, bundle: true, minify: true, target: 'es2020', logLevel: 'warning' });
  fs.copyFileSync(path.join(source, 'index.html'), path.join(outdir, 'index.html'));
};
