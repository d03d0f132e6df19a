// Reads recordings whole, for the tests of this folder.
const fs = require('node:fs');
const path = require('node:path');
const { Random } = require('../../dist/src/base/random');
const { readRecordings } = require('../../dist/src/pipeline/sources/recording');
const { inspectRecording } = require('../../dist/src/recordings/summary');
const { temporaryFolder } = require('../support/files');

const fixture = (name) => path.join(__dirname, '../fixtures/recordings', name);

/** The signal that test/oracles/recordings.py puts into every fixture. */
const signal = (samples, channels) =>
  Array.from({ length: samples }, (_, i) =>
    Array.from({ length: channels }, (_, c) => (((i * 7 + c * 13) % 101) - 50) / 4),
  );

/** Whole numbers around `middle` that go up and down like EMG. */
function noise(samples, channels, middle = 0) {
  const random = new Random(channels);
  return Array.from({ length: samples }, () =>
    Array.from({ length: channels }, () => middle + Math.round(40 * random.normal()) + 0),
  );
}

/** Lines of text from rows of cells. */
const csv = (rows, separator = ',') => rows.map((row) => `${[row].flat(2).join(separator)}\n`).join('');

/** `head` holds every sample. */
const inspect = (file, options) => inspectRecording(file, options, Infinity);

async function blocksOf(paths, options, notes = []) {
  const blocks = [];
  for await (const block of readRecordings([paths].flat(), options, { notify: (text) => notes.push(text) })) {
    blocks.push(block);
  }
  return blocks;
}

/** Joins blocks that follow on into [firstSample, samples, label, repetition]. */
function runsOf(blocks) {
  const runs = [];
  blocks.forEach(({ stream, firstSample, samples, label, repetition }, index) => {
    const last = runs.at(-1);
    const follows = blocks[index - 1]?.stream === stream && last[0] + last[1] === firstSample;
    if (follows && last[2] === label && last[3] === repetition) last[1] += samples;
    else runs.push([firstSample, samples, label, repetition]);
  });
  return runs;
}

/** Gives a function that writes a file into a temporary folder and returns its path. */
function fileMaker(t) {
  const folder = temporaryFolder(t);
  const make = (content, name = 'recording.csv') => {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
    return file;
  };
  return Object.assign(make, { folder });
}

module.exports = { fixture, signal, noise, csv, inspect, blocksOf, runsOf, fileMaker };
