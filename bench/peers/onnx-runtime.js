// Times ONNX Runtime on one thread on request: a line in, a JSON list of milliseconds out.
// Usage: onnx-runtime.js PACKAGE_FOLDER MODEL_FILE CASE_FILE
const { createInterface } = require('node:readline');
const { timesMs } = require('../../dist/src/benchmark/stopwatch');

const [packageFolder, modelFile, caseFile] = process.argv.slice(2);
const { InferenceSession, Tensor } = require(packageFolder);
const { shape, window, logits } = require(caseFile);

async function main() {
  const session = await InferenceSession.create(modelFile, {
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
  for await (const _request of createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await timesMs(() => session.run(feeds), 5, 150)));
  }
}

main();
