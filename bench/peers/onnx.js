// ONNX Runtime as a peer: fetched for the benchmarks alone, and running the PyTorch peers.
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { sharedPath } = require('../../test/support/shared');

const PYTHON = process.env.MYOGRAPH_PYTHON ?? '/usr/bin/python3';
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

const fileOf = (model, ending) => path.join(FOLDER, `${model}.${ending}`);

/** Whether it worked. `sizes` are those of onnx_export.py; without them the model has its paper's. */
function exportPeer(model, sizes = []) {
  try {
    const given = [path.join(__dirname, 'onnx_export.py'), sharedPath('peer'), model, fileOf(model, 'onnx')];
    const example = execFileSync(PYTHON, [...given, ...sizes.map(String)], { stdio: 'pipe', maxBuffer: 2 ** 26 });
    fs.writeFileSync(fileOf(model, 'json'), example);
    return true;
  } catch (error) {
    console.error(`Skipping ONNX Runtime, as ${model} was not exported: ${error.message.trim().split('\n').at(-1)}`);
    return false;
  }
}

/** One prediction of the model that was last exported, on one thread and with every optimisation. */
async function onnxPrediction(model) {
  const { InferenceSession, Tensor } = require(PACKAGE);
  const { shape, window, logits } = require(fileOf(model, 'json'));
  const session = await InferenceSession.create(fileOf(model, 'onnx'), {
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    executionMode: 'sequential',
    graphOptimizationLevel: 'all',
  });
  const feeds = { window: new Tensor('float32', Float32Array.from(window), shape) };
  const { data } = (await session.run(feeds)).logits;
  if (!logits.every((expected, index) => Math.abs(data[index] - expected) < 1e-3)) {
    throw new Error("ONNX Runtime's answer is not PyTorch's, so the export went wrong.");
  }
  return () => session.run(feeds);
}

module.exports = { PYTHON, hasOnnxRuntime, exportPeer, onnxPrediction };
