// Times an exported peer in ONNX Runtime on request: a line in, a JSON list of milliseconds out.
const { createInterface } = require('node:readline');
const { timesMs } = require('../../dist/src/benchmark/stopwatch');
const { onnxPrediction } = require('./onnx');

async function main() {
  const predict = await onnxPrediction(process.argv[2]);
  for await (const _request of createInterface({ input: process.stdin })) {
    console.log(JSON.stringify(await timesMs(predict, 5, 150)));
  }
}

main();
