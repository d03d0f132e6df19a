// Writes made-up files in the layout of the 65-gesture set: two grids, a label a sample, and as much rest as gesture.
const fs = require('node:fs');
const { Random } = require('../../dist/src/base/random');

const [INT8, INT32, UINT32, SINGLE, MATRIX, SINGLE_CLASS] = [1, 5, 6, 7, 14, 7];

function element(type, ...parts) {
  const bytes = parts.map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength));
  const length = bytes.reduce((total, part) => total + part.length, 0);
  return Buffer.concat([Buffer.from(Uint32Array.of(type, length).buffer), ...bytes, Buffer.alloc(-length & 7)]);
}

const matrix = (name, shape, values) =>
  element(
    MATRIX,
    element(UINT32, Uint32Array.of(SINGLE_CLASS, 0)),
    element(INT32, Int32Array.from(shape)),
    element(INT8, Buffer.from(name)),
    element(SINGLE, values),
  );

/** Each gesture has its own gain on each channel. `side` is the rows and columns of one grid. */
function writeGestureSet(
  file,
  { seed = 1, gestures = 65, repetitions = 5, holdSamples = 160, side = 2, sampleRate = 256 } = {},
) {
  const random = new Random(seed);
  const samples = gestures * repetitions * 2 * holdSamples;
  const [labels, counts] = [new Float32Array(samples), new Float32Array(samples)];
  for (let hold = 0; hold < gestures * repetitions; hold++) {
    const [from, to] = [2 * hold * holdSamples, (2 * hold + 1) * holdSamples];
    labels.fill(1 + Math.floor(hold / repetitions), from, to);
    counts.fill(1 + (hold % repetitions), from, to);
  }
  const grid = (name) => {
    const values = new Float32Array(samples * side * side);
    for (let channel = 0; channel < side * side; channel++) {
      const gains = Array.from({ length: gestures + 1 }, (_, label) => (label > 0 ? Math.exp(random.normal()) : 0.1));
      for (let at = 0; at < samples; at++) values[channel * samples + at] = gains[labels[at]] * random.between(-1, 1);
    }
    return matrix(name, [samples, side, side], values);
  };
  const parts = [
    Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`, 'latin1'),
    grid('emg_extensors'),
    grid('emg_flexors'),
    matrix('adjusted_class', [samples, 1], labels),
    matrix('adjusted_repetition', [samples, 1], counts),
    matrix('Fs', [1, 1], Float32Array.of(sampleRate)),
  ];
  fs.writeFileSync(file, Buffer.concat(parts));
  return file;
}

module.exports = { writeGestureSet };
