// Kills a process that is saving models, and checks what it left. Run as a program, this file is that process.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { Random } = require('../../../dist/src/base/random');
const { loadModel, previousPathOf, saveModel } = require('../../../dist/src/models/model-file');

/** Every weight of a model is its number. */
const modelNumbered = (number) => ({
  kind: 'lda',
  input: { channels: 4, samples: 50, context: 1, sampleRate: 1000, unit: 'uV', stages: [] },
  gestures: ['a', 'b'],
  amplitudeRanges: [
    [0, 1],
    [0, 1],
  ],
  options: {},
  settings: {},
  parameters: number,
  history: [],
  tensors: { weights: { shape: [2 ** 20], data: new Float32Array(2 ** 20).fill(number) } },
});

async function saveForEver(file) {
  for (let number = 1; ; number++) {
    await saveModel(file, modelNumbered(number));
    if (number === 2) console.log('saving');
  }
}

/** Throws unless the model and the one that it replaced both open whole. */
async function killWhileSaving(file, seed) {
  const child = spawn(process.execPath, [__filename, file], { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), closed]);
  await sleep(new Random(seed).between(0, 200));
  child.kill('SIGKILL');
  await closed;
  for (const { parameters, tensors } of await Promise.all([file, previousPathOf(file)].map(loadModel))) {
    assert.ok(tensors.weights.data.every((weight) => weight === parameters));
  }
}

if (require.main === module) saveForEver(process.argv[2]);

module.exports = { killWhileSaving, modelNumbered };
