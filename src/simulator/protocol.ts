// The simulator's labelled protocol: in each repetition, every gesture once, each after a rest.
import { isRest } from '../signal/prediction';
import { type Block, samplesIn } from '../signal/signal';
import { Forearm } from './forearm';
import { checkedGestures, type SimulatorOptions } from './options';
import { Troubles } from './troubles';

export const REST = 'rest';

/** Short enough that making one never holds up a live stream. */
const BLOCK_VALUES = 8192;

/** The number by which a forearm knows a gesture; none for rest, which takes no place in the list. */
export function gestureNumber(name: string, gestures: readonly string[]): number | undefined {
  return isRest(name) ? undefined : gestures.filter((other) => !isRest(other)).indexOf(name);
}

/** The parts of one repetition, in order. */
export function repetitionParts(
  gestures: readonly string[],
  options: SimulatorOptions,
): { label: string; samples: number }[] {
  const rest = { label: gestures.find(isRest) ?? REST, samples: samplesIn(options.restMs, options.sampleRate) };
  return gestures
    .flatMap((label) => [rest, { label, samples: samplesIn(options.gestureMs, options.sampleRate) }])
    .filter(({ samples }) => samples > 0);
}

export function* protocolBlocks(options: SimulatorOptions, troubles = new Troubles(options)): Generator<Block> {
  const gestures = checkedGestures(options);
  const blockSamples = Math.floor(BLOCK_VALUES / (options.rows * options.columns));
  // In real time each block is sent whole, so it has the length that the user asked for.
  const size = options.speed === 'full' ? blockSamples : Math.max(1, samplesIn(options.blockMs, options.sampleRate));
  for (let subject = options.subject; subject < options.subject + options.subjects; subject++) {
    const forearm = new Forearm(options, subject, troubles);
    for (let repetition = 1; repetition <= options.repetitions; repetition++) {
      for (const { label, samples } of repetitionParts(gestures, options)) {
        forearm.perform(gestureNumber(label, gestures));
        for (let left = samples; left > 0; left -= size)
          yield { ...forearm.next(Math.min(left, size)), label: troubles.labelOf(label), repetition };
      }
    }
  }
}
