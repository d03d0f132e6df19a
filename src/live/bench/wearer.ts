// A simulated person who does what a cue asks, on any number of channels.
import { range } from '../../base/arrays';
import { parseOptions } from '../../base/options';
import { Cue } from '../../control/cue';
import { type CueOptions, stepsOf } from '../../control/cue-options';
import type { SourceFormat } from '../../flow/live-setup';
import { guessGrid } from '../../graph/layouts';
import { keepChannels } from '../../signal/keep-channels';
import { type Block, samplesIn } from '../../signal/signal';
import { Forearm } from '../../simulator/forearm';
import { simulatorSchema } from '../../simulator/options';
import { Troubles } from '../../simulator/troubles';

/** A block as the source sends it, and the same in pieces as the cue labels it. */
export interface Performed {
  block: Block;
  pieces: Block[];
}

/** Goes once through the cue's protocol. Another session is the same person making new repetitions. */
export function* perform(options: CueOptions, format: SourceFormat, session: number): Generator<Performed> {
  const { channels, sampleRate, blockMs, layout = guessGrid(channels) } = format;
  // Amplifiers go beyond the sizes and rates that the simulator's node offers.
  const simulated = {
    ...parseOptions(simulatorSchema, { session }),
    rows: layout.rows,
    columns: layout.columns,
    sampleRate,
  };
  const forearm = new Forearm(simulated, 1, new Troubles(simulated));
  const gestures = [...new Set(stepsOf(options).map(({ gesture }) => gesture))];
  const movements = gestures.filter((gesture) => gesture !== options.restLabel);
  const cue = new Cue(options);
  for (let outputs = cue.start(); cue.isUnderWay; ) {
    for (const { gesture = '', effort } of outputs.filter((output) => output.kind === 'prompt')) {
      const number = movements.indexOf(gesture);
      if (number < 0) forearm.perform(undefined);
      else if (effort === undefined) forearm.perform(number);
      else forearm.exert([[number, effort]]);
    }
    const grid = forearm.next(Math.max(1, samplesIn(blockMs, sampleRate)));
    const block = { ...(grid.channels > channels ? (keepChannels(grid, range(channels)) as Block) : grid), layout };
    outputs = cue.process(block);
    yield { block, pieces: outputs.filter((output) => output.kind === 'block') };
  }
}

/** A loop holds several gestures, and fits in a Pi's memory. */
const LOOP = { seconds: 12, mostValues: 8e6 };

/** Unlabelled signal without end. It is made beforehand and played in a loop, so that the simulator is not timed. */
export function* endlessSignal(cue: CueOptions, format: SourceFormat): Generator<Block, never> {
  const samples = Math.min(LOOP.seconds * format.sampleRate, LOOP.mostValues / format.channels);
  const blocks: Block[] = [];
  for (const { block } of perform(cue, format, 2)) {
    blocks.push(block);
    if (block.firstSample + block.samples >= samples) break;
  }
  for (let count = 0; ; count++) {
    const block = blocks[count % blocks.length];
    yield { ...block, firstSample: count * block.samples };
  }
}
