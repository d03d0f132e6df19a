// Fetches ONNX Runtime for the benchmark alone, and exports the PyTorch peers for it.
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const VERSION = '1.31.1';
const FOLDER = path.join(__dirname, `../../node_modules/.cache/myograph-onnx-${VERSION}`);
const PACKAGE = path.join(FOLDER, 'node_modules/onnxruntime-node');

/** Installs it at the first call. Its install script, which downloads libraries for graphics cards, does not run. */
function hasOnnxRuntime() {
  try {
    if (!fs.existsSync(PACKAGE)) {
      console.error(`Installing onnxruntime-node ${VERSION} into ${FOLDER}.`);
      fs.mkdirSync(FOLDER, { recursive: true });
      execSync(`npm install --prefix . --ignore-scripts onnxruntime-node@${VERSION}`, { cwd: FOLDER, stdio: 'pipe' });
    }
    require(PACKAGE);
    return true;
  } catch {
    console.error(`Skipping ONNX Runtime: npm could not supply an onnxruntime-node ${VERSION} that loads here.`);
    return false;
  }
}

/** Gives the arguments of onnx-runtime.js, or nothing if this PyTorch cannot export the model. */
function exportPeer(python, peerFolder, model) {
  const [modelFile, caseFile] = ['onnx', 'json'].map((ending) => path.join(FOLDER, `${model}.${ending}`));
  try {
    const script = path.join(__dirname, 'onnx_export.py');
    const options = { stdio: 'pipe', maxBuffer: 2 ** 26 };
    fs.writeFileSync(caseFile, execFileSync(python, [script, peerFolder, model, modelFile], options));
    return [PACKAGE, modelFile, caseFile];
  } catch (error) {
    console.error(`Skipping ONNX Runtime for ${model}: ${error.message.trim().split('\n').at(-1)}`);
    return undefined;
  }
}

module.exports = { hasOnnxRuntime, exportPeer };
