// The signal that a model keeps, as readings for the guards to compare the live signal with.
import { groupBy, quantile, range } from '../base/arrays';
import { type Dataset, frameOf } from '../datasets/dataset';
import { evenlySpaced } from '../datasets/sampling';
import { windowsIn } from '../datasets/stretches';
import { keptParts } from '../models/kept-signal';
import type { Model } from '../models/model';
import { Meter, type Pair } from './meter';
import { neighboursByPlace, neighboursIn } from './neighbours';
import { type Reading, RecentMoments, readingOf } from './reading';

const MOST_CHANNELS_WITH_ALL_PAIRS = 8;
const PAIRED_NEIGHBOURS = 4;
const MOST_EXAMPLES = 2000;
/** A flat channel reads as this share of the usual power at rest. */
const FLAT_POWER = 1e-4;

export interface Example extends Reading {
  label: number;
  subject: number;
  repetition: number;
  contraction: number;
  /** 0 for the calibration, then one number for each adaptation. */
  wearing: number;
}

export interface Reference {
  meter: Meter;
  leastPower: number;
  /** Each channel's, nearest first. */
  neighbours: number[][];
  /** Empty for a model that keeps no signal. */
  examples: Example[];
}

/** The channels that were bad when the model was last adapted. It does without them until it is adapted again. */
export const unusedChannels = ({ kept }: Model): number[] => kept?.sessions.at(-1)?.badChannels ?? [];

function pairsOf(neighbours: number[][]): Pair[] {
  const channels = neighbours.length;
  const near = (a: number, b: number): boolean => neighbours[a].slice(0, PAIRED_NEIGHBOURS).includes(b);
  return range(channels)
    .flatMap((b) => range(b).map((a): Pair => [a, b]))
    .filter(([a, b]) => channels <= MOST_CHANNELS_WITH_ALL_PAIRS || near(a, b) || near(b, a));
}

/** A model of several people is compared with its wearer alone, once it has seen all of their gestures. */
function keptWindows(model: Model): Dataset {
  const [calibration, ...sessions] = keptParts(model, unusedChannels(model));
  const people = new Set(calibration.stretches.map(({ subject }) => subject)).size;
  const seen = new Set(sessions.flatMap(({ stretches }) => stretches.map(({ gesture }) => gesture))).size;
  const parts = people > 1 && seen === model.gestures.length ? sessions : [calibration, ...sessions];
  return windowsIn(parts, { ...model.input, context: 1 }, model.gestures);
}

function measureContractions(data: Dataset, meter: Meter): { window: number; moments: Float64Array }[] {
  const startOf = (window: number): number => data.frames[2 * window + 1] / data.input.channels;
  return [...groupBy(range(data.size), (window) => data.contractions[window]).values()].flatMap((windows) => {
    const recent = new RecentMoments(meter, data.input);
    const measured = windows.flatMap((window) => {
      const moments = recent.add(frameOf(data, window), startOf(window));
      return moments ? [{ window, moments }] : [];
    });
    const spanning = measured.filter(({ window }) => startOf(window) - startOf(windows[0]) >= recent.reach);
    return spanning.length > 0 ? spanning : measured.slice(-1);
  });
}

export function referenceOf(model: Model): Reference {
  if (!model.kept) {
    const meter = new Meter(model.input, []);
    return { meter, leastPower: 1e-60, neighbours: neighboursByPlace(model.input), examples: [] };
  }
  const data = keptWindows(model);
  const neighbours = neighboursIn(data);
  const meter = new Meter(model.input, pairsOf(neighbours));
  const all = measureContractions(data, meter);
  const share = Math.ceil(MOST_EXAMPLES / model.gestures.length);
  const measured = [...groupBy(all, ({ window }) => data.labels[window]).values()].flatMap((own) =>
    evenlySpaced(own, share),
  );
  const powers = measured.map(({ moments }) => quantile(moments.subarray(0, meter.channels), 0.5)).filter(Boolean);
  const leastPower = powers.length > 0 ? FLAT_POWER * quantile(powers, 0.05) : 1e-60;
  const examples = measured.map(({ window, moments }) => ({
    ...readingOf(moments, meter, leastPower),
    label: data.labels[window],
    subject: data.subjects[window],
    repetition: data.repetitions[window],
    contraction: data.contractions[window],
    wearing: data.frames[2 * window],
  }));
  return { meter, leastPower, neighbours, examples };
}
