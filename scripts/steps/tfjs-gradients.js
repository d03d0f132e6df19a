// tfjs-core ships the gradients of its operations only as sources for a bundler. This makes them a module for Node.
const path = require('node:path');
const esbuild = require('esbuild');

module.exports = (root) =>
  esbuild.build({
    entryPoints: [require.resolve('@tensorflow/tfjs-core/dist/register_all_gradients.js')],
    outfile: path.join(root, 'dist/src/engine/tfjs-gradients.js'),
    bundle: true,
    minify: true,
    platform: 'node',
    legalComments: 'eof',
    logLevel: 'error',
  });
