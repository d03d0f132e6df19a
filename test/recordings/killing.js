// Kills a process that is recording, and checks what it left. Run as a program, this file is that process.
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { Random } = require('../../dist/src/base/random');
const { blocksIn } = require('../../dist/src/recordings/read');
const { openWriter } = require('../../dist/src/recordings/write/writer');
const { bufferOf, floatsOf } = require('../../dist/src/signal/signal');

const [CHANNELS, SAMPLE_RATE, BLOCK_SAMPLES] = [128, 2000, 40];
const valueAt = (index) => ((index * 7) % 1001) / 4 - 125;
const labelAt = (sample) => `gesture ${Math.floor(sample / 400) % 5}`;

/** Writes without a pause, so that a kill is likely to land in a write. Prints the samples that it has handed over. */
async function record(file) {
  const writer = await openWriter(file);
  for (let firstSample = 0; ; firstSample += BLOCK_SAMPLES) {
    const values = new Float32Array(BLOCK_SAMPLES * CHANNELS).map((_, at) => valueAt(firstSample * CHANNELS + at));
    const shape = { channels: CHANNELS, samples: BLOCK_SAMPLES, sampleRate: SAMPLE_RATE, unit: 'uV' };
    const written = writer.write({
      ...shape,
      data: bufferOf(values),
      stream: 's',
      firstSample,
      label: labelAt(firstSample),
    });
    if (fs.existsSync(file)) fs.writeSync(1, `${firstSample + BLOCK_SAMPLES}\n`);
    await written;
  }
}

/** Throws unless the file opens and every sample in it is right. */
async function killWhileRecording(file, seed) {
  const child = spawn(process.execPath, [__filename, file], { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
  });
  await Promise.race([once(child.stdout, 'data'), closed]);
  await sleep(new Random(seed).between(0, 200));
  child.kill('SIGKILL');
  await closed;

  let samples = 0;
  for await (const block of blocksIn([file], { options: {}, notify() {} })) {
    assert.deepEqual([block.firstSample, block.label], [samples, labelAt(samples)]);
    assert.ok(floatsOf(block).every((value, at) => value === valueAt(samples * CHANNELS + at)));
    samples += block.samples;
  }
  return { lostSeconds: Math.max(0, Number(output.trim().split('\n').at(-1)) - samples) / SAMPLE_RATE };
}

if (require.main === module) record(process.argv[2]);

module.exports = { killWhileRecording };
