// Runs a stage as the command line does, without Node-RED.
const { DataFolder } = require('../../dist/src/base/data-folder');
const { parseOptions } = require('../../dist/src/base/options');
const { sliceBlock } = require('../../dist/src/signal/signal');

/** The stage, with what it has told the user in `notes`. */
function stageOf(definition, options = {}, folder = '.') {
  const notes = new Set();
  const context = { folder: new DataFolder(folder), notify: (text) => notes.add(text) };
  return Object.assign(definition.create(parseOptions(definition.schema, options), context), { notes });
}

/** Cuts blocks into pieces whose lengths cycle through `sizes`. */
function cutInto(blocks, sizes) {
  const pieces = [];
  for (const block of blocks) {
    for (let from = 0; from < block.samples; from += pieces.at(-1).samples) {
      pieces.push(sliceBlock(block, from, Math.min(block.samples, from + sizes[pieces.length % sizes.length])));
    }
  }
  return pieces;
}

function runStage(stage, signals) {
  return [...[...signals].flatMap((signal) => stage.process(signal)), ...(stage.flush?.() ?? [])];
}

module.exports = { stageOf, cutInto, runStage };
