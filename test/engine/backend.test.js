const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const { commandFile, myographJson } = require('../support/cli');
const { temporaryFolder } = require('../support/files');

const quoted = (name) => JSON.stringify(require.resolve(name));

/** Stands in for tfjs-node: a backend named "tensorflow" with the stock wasm kernels on a heap of its own. */
const standIn = (extra = '') => `
  const tf = require(${quoted('@tensorflow/tfjs-core')});
  tf.registerBackend('tensorflow', tf.findBackendFactory('wasm'));
  for (const config of tf.getKernelsForBackend('wasm')) tf.registerKernel({ ...config, backendName: 'tensorflow' });
  ${extra}`;

/** Runs `body` in a new process in which @tensorflow/tfjs-node has this source, and gives what it returns. */
async function withNativePackage(t, source, body, version = '4.22.0') {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'myograph-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  if (source) {
    fs.mkdirSync(path.join(folder, '@tensorflow/tfjs-node'), { recursive: true });
    fs.writeFileSync(path.join(folder, '@tensorflow/tfjs-node/index.js'), source);
    fs.writeFileSync(path.join(folder, '@tensorflow/tfjs-node/package.json'), JSON.stringify({ version }));
  }
  const script = `
    const { startEngine } = require(${quoted('../../dist/src/engine/backend')});
    (async () => { ${body} })().then((result) => console.log(JSON.stringify(result)));`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['-e', script], {
    env: { ...process.env, NODE_PATH: folder },
  });
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

const WRONG_RELU = `
  tf.unregisterKernel('Relu', 'tensorflow');
  tf.registerKernel({ ...tf.getKernel('Identity', 'wasm'), kernelName: 'Relu', backendName: 'tensorflow' });`;

for (const [name, source, reason, version] of [
  ['is absent', undefined, /is not installed/],
  [
    'does not load',
    'throw new Error("tfjs_binding.node is missing\\nand more")',
    /failed \(tfjs_binding.node is missing\)/,
  ],
  ['is another version', 'process.exit(1)', /is version 4.20.0, where 4.22.0 is needed/, '4.20.0'],
  ['computes wrongly', standIn(WRONG_RELU), /wrong results/],
]) {
  test(`when tfjs-node ${name}, auto falls back and says why once`, async (t) => {
    const { backends, warnings, refusal, handlers } = await withNativePackage(
      t,
      source,
      `
      const warnings = [];
      const start = () => startEngine('auto', (text) => warnings.push(text));
      const refusal = await startEngine('tensorflow').catch((error) => error.message);
      const before = process.listenerCount('uncaughtException');
      const backends = [await start(), await start()];
      return { backends, warnings, refusal, handlers: process.listenerCount('uncaughtException') - before };`,
      version,
    );
    assert.deepEqual(backends, ['wasm', 'wasm']);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], reason);
    assert.match(refusal, reason);
    assert.equal(handlers, 0, 'the engine leaves no handler on the process');
  });
}

test('a working native backend trains the plain form, and its model runs on wasm', async (t) => {
  const found = await withNativePackage(
    t,
    standIn(),
    `
    const { accuracyOf, fitted, toyDataset } = require(${quoted('../models/networks/support')});
    const data = toyDataset({ size: 60 });
    const options = { model: 'emg-gnn', width: 6, depth: 2, epochs: 2 };
    const native = await fitted(data, { ...options, backend: 'auto' }, { threads: 2 });
    const backend = require(${quoted('@tensorflow/tfjs-core')}).getBackend();
    const accuracies = [await accuracyOf(native, data), await accuracyOf({ ...native, options: { backend: 'wasm' } }, data)];
    return { backend, accuracies, losses: [native, await fitted(data, options)].map(({ history }) => history[1].loss) };`,
  );
  assert.equal(found.backend, 'tensorflow');
  assert.equal(found.accuracies[0], found.accuracies[1]);
  assert.ok(Math.abs(found.losses[0] - found.losses[1]) < 1e-3, String(found.losses));
});

/** As in tfjs-node's source, these kernels take only "valid" and "same". */
const PADDING_LIMITS = `
  for (const kernelName of ['MaxPool', 'MaxPoolGrad', 'AvgPool', 'Conv2D']) {
    const config = tf.getKernel(kernelName, 'tensorflow');
    tf.unregisterKernel(kernelName, 'tensorflow');
    tf.registerKernel({ ...config, kernelFunc(call) {
      if (!['valid', 'same'].includes(call.attrs.pad)) throw new Error(kernelName + ' takes no numeric padding');
      return config.kernelFunc(call);
    } });
  }`;

test("resnet50 trains within the native backend's limits on padding", async (t) => {
  const losses = await withNativePackage(
    t,
    standIn(PADDING_LIMITS),
    `
    const { fitted, toyDataset } = require(${quoted('../models/networks/support')});
    const options = { model: 'resnet50', width: 2, depth: 14, epochs: 1 };
    const lossOn = async (backend) => (await fitted(toyDataset({ size: 24 }), { ...options, backend })).history[0].loss;
    return [await lossOn('tensorflow'), await lossOn('wasm')];`,
  );
  assert.ok(Math.abs(losses[0] - losses[1]) < 1e-2, String(losses));
});

const canDisableSimd = { skip: process.arch !== 'x64' && 'SIMD can be switched off only on x64' };

test('without WebAssembly SIMD, every model says so and none advises another', canDisableSimd, async (t) => {
  const cwd = temporaryFolder(t);
  await myographJson('simulate --out a.bdf --rows 1 --columns 4 --gestures fist --repetitions 2'.split(' '), { cwd });
  for (const flow of ['emg-gnn', 'connectivity']) {
    const args = ['--no-enable-sse4-1', commandFile, 'train', flow, 'a.bdf', '--out', 'model'];
    const { stderr } = await promisify(execFile)(process.execPath, args, { cwd }).catch((error) => error);
    assert.match(stderr, /myograph: .*WebAssembly SIMD.*64-bit/);
    assert.doesNotMatch(stderr, /connectivity/);
  }
});

test('without WebAssembly SIMD, signal is still simulated and filtered, to the same bits', canDisableSimd, async () => {
  const script = `
    const { Pipeline } = require(${quoted('../../dist/src/pipeline/pipeline')});
    const { simulate } = require(${quoted('../support/guards')});
    const steps = [{ type: 'filter', options: { kind: 'notch' } }, { type: 'window', options: {} }];
    (async () => {
      const hash = crypto.createHash('sha256');
      for await (const { data } of new Pipeline(steps).windows(simulate({ repetitions: 1 }))) hash.update(data);
      console.log(hash.digest('hex'));
    })();`;
  const outputWith = async (...flags) => (await promisify(execFile)(process.execPath, [...flags, '-e', script])).stdout;
  assert.equal(await outputWith('--no-enable-sse4-1'), await outputWith());
});
