// Tells cables plugged into the wrong sockets from a wearing that is merely unlike the calibration.
import { range } from '../base/arrays';
import type { Wiring } from '../datasets/wiring';

/** Signal that is more alike than this fits its order. */
const DOUBTFUL_LIKENESS = 0.75;
/** In an order that is right, exchanging channels gains nothing. */
const LEAST_GAIN = 0.12;
/** Beyond this, a wrong order is too unlike to pass anyway. */
const MOST_CHANNELS = 16;
const ROUNDS = 3;

interface Fit {
  wiring: Wiring;
  cost: number;
  likeness: number;
}

/** Whether exchanging channels freely fits far better than the best order that the layout allows. */
export function isScrambled(allowed: Fit, fitOf: (wiring: Wiring) => Fit): boolean {
  const channels = allowed.wiring.sources.length;
  if (allowed.likeness > DOUBTFUL_LIKENESS || channels > MOST_CHANNELS) return false;
  const pairs = range(channels).flatMap((a) => range(a).map((b) => [a, b]));
  let best = allowed;
  for (let round = 0, before = Infinity; round < ROUNDS && best.cost < before; round++) {
    before = best.cost;
    for (const [a, b] of pairs) {
      const exchanged = (list: number[]): number[] => list.with(a, list[b]).with(b, list[a]);
      const tried = fitOf({ sources: exchanged(best.wiring.sources), signs: exchanged(best.wiring.signs) });
      if (tried.cost < best.cost) best = tried;
    }
  }
  return best.likeness - allowed.likeness > LEAST_GAIN;
}
