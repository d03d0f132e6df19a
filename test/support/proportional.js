// A simulated person who is cued for proportional control, and then makes any efforts that a test asks for.
const { parseOptions } = require('../../dist/src/base/options');
const { Cue } = require('../../dist/src/control/cue');
const { cueSchema } = require('../../dist/src/control/cue-options');
const { Follower } = require('../../dist/src/simulator/follower');
const { simulatorSchema } = require('../../dist/src/simulator/options');
const { Troubles } = require('../../dist/src/simulator/troubles');

const DIRECTIONS = 'x: flex / extend, y: fist / open';
const ARMBAND = { mode: 'prompts', rows: 1, columns: 8, sampleRate: 500, gestures: 'flex, extend, fist, open' };

function personOf(options) {
  const parsed = parseOptions(simulatorSchema, { ...ARMBAND, ...options });
  const follower = new Follower(parsed, new Troubles(parsed));
  return { follower, blocks: follower.blocks() };
}

/** The blocks of a whole protocol, with their labels and targets. */
function cuedBlocks(options) {
  const { follower, blocks } = personOf(options);
  const protocol = { directions: DIRECTIONS, holdMs: 4000, restMs: 1500, transitionMs: 500 };
  const cue = new Cue(parseOptions(cueSchema, protocol));
  const cued = [];
  for (let outputs = cue.start(); cue.isUnderWay; outputs = cue.process(blocks.next().value)) {
    for (const output of outputs) {
      if (output.kind === 'prompt') follower.tell(output);
      if (output.kind === 'block') cued.push(output);
    }
  }
  return cued;
}

/** Another session, with each of these efforts held for so long. A block's label is its place in the list. */
function exertedBlocks(list, seconds, options) {
  const { follower, blocks } = personOf({ session: 2, ...options });
  return list.flatMap((efforts, place) => {
    follower.tell({ kind: 'prompt', efforts });
    const held = [];
    for (let made = 0; made < seconds; made += held.at(-1).samples / held.at(-1).sampleRate) {
      held.push({ ...blocks.next().value, label: String(place) });
    }
    return held;
  });
}

module.exports = { DIRECTIONS, cuedBlocks, exertedBlocks };
