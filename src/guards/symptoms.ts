// Weighs the signs that a channel is too loud or too quiet to be the muscle's signal.
import { clamp, range } from '../base/arrays';
import type { Reading } from './reading';

/** Above 0 speaks for the fault, and below against it. A symptom of 1 makes a channel bad in 100 ms. */
export interface Symptoms {
  /** Noise or hum. */
  loud: number;
  /** Flat, railed or badly coupled. */
  quiet: number;
  /** `resting` and `working` are as the other channels lead us to expect; `silent` is far below rest. */
  activity: 'silent' | 'low' | 'resting' | 'working';
}

/** How one channel differs from the calibration. Levels are natural logarithms, so 0.7 is a factor of two. */
export interface Signs {
  /** Its level over the expected one, less the same for its neighbours: a muscle raises those too. */
  excess: number;
  /** Likewise, below. */
  shortfall: number;
  /** It stands further over its neighbours than it ever did. */
  standsOut: number;
  /** It is quieter than it ever was, rest included. */
  belowRest: number;
  /** From 0 with the usual correlation with its neighbours, to 1 with none. */
  lostCorrelation: number;
  /** It has more high frequencies than its neighbours lead us to expect, and than it ever had. */
  brighter: number;
  brightest: number;
  /** The share of its power at 50 or 60 Hz, beyond what chance or the calibration gives. */
  hum: number;
  /** How much its level, and its neighbours', changed over the last span. */
  change: number;
  neighboursChange: number;
  /** How much its level, or that of its hum, fell over the last span. A filter that rings dies away; a fault does not. */
  fall: number;
  /** How far the other channels are from the expected. Then it is the movement that is odd. */
  othersMisfit: number;
}

// The weights were fitted on real recordings with spoilt channels; docs/guards.md says which.

function loudSymptom(signs: Signs): number {
  const score =
    0.8 * Math.min(signs.excess, 4) +
    0.3 * clamp(signs.standsOut, -1, 2) +
    2.7 * signs.lostCorrelation +
    6 * clamp(signs.brighter - 0.07, 0, 0.5) +
    Math.min(18 * signs.brightest, 1) +
    9 * signs.hum +
    2.2 * clamp(signs.neighboursChange - signs.change, 0, 1) -
    0.7 * Math.min(signs.change, 0.7) -
    2.5 * signs.othersMisfit -
    // A tug on the cable gives a burst of low frequencies, which passes by itself.
    clamp(2.5 * (-signs.brighter - 0.4), 0, 2.5) -
    2;
  const raised = signs.excess + 1.3 * Math.max(0, signs.brighter) > 0.15;
  const lasting = signs.fall < 0.3;
  return 0.18 * (raised && lasting ? score : Math.min(score, 0));
}

function quietSymptom({ shortfall, belowRest, lostCorrelation, othersMisfit }: Signs): number {
  const silent = belowRest - Math.log(30);
  const flat = 2 * Math.min(shortfall - 0.85, belowRest - 0.4);
  const support = shortfall > 0.4 ? 1.4 * lostCorrelation + 0.5 * clamp(belowRest + 0.4, 0, 2) : 0;
  const weak = 0.08 * (shortfall + support - 0.7 * othersMisfit - 1.2);
  return Math.max(silent, flat, weak);
}

function activityOf({ shortfall, belowRest }: Signs): Symptoms['activity'] {
  if (belowRest > 1.5) return 'silent';
  if (shortfall > 0.35 || belowRest > 0.4) return 'low';
  return belowRest < -0.4 ? 'working' : 'resting';
}

export function symptomsOf(signs: Signs): Symptoms {
  return { loud: loudSymptom(signs), quiet: quietSymptom(signs), activity: activityOf(signs) };
}

/** A log level that only a constant channel has, in any unit. */
const CONSTANT_LEVEL = -60;

/** Without a calibration to compare with, only what no muscle could cause counts. */
export function plainSymptoms({ levels, hum }: Reading, good: readonly number[]): Symptoms[] {
  const sorted = good.map((channel) => levels[channel]).sort((a, b) => b - a);
  const middle = sorted[sorted.length >> 1];
  return range(hum.length).map((channel) => {
    const level = levels[channel];
    const loudestOther = (level === sorted[0] ? sorted[1] : sorted[0]) ?? level;
    const humming = Math.min(5 * (hum[channel] - 0.8), level - middle - Math.log(3));
    return {
      loud: Math.max(level - loudestOther - Math.log(8), humming),
      quiet: Math.max(middle - level - Math.log(50), CONSTANT_LEVEL - level),
      activity: middle - level < Math.log(10) ? 'working' : 'silent',
    };
  });
}
