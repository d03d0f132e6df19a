// Says how far a movement is from each calibrated gesture, whatever the effort and whatever the kind of model.
import { groupBy, mean, quantile, range } from '../base/arrays';
import { type Matrix, rowOf, zeros } from '../numeric/matrix';
import { averageReading, effortOf, weakened } from './effort';
import { GestureSpace, squaredDistance } from './gesture-space';
import { ORDERS } from './meter';
import type { Reading } from './reading';
import type { Example, Reference } from './reference';

/** With many channels the correlations, and then the higher orders, are left out to stay within this. */
const MOST_FEATURES = 256;
const FOLDS = 4;
/** The usual distance is this quantile. A higher one would be ruled by the one repetition that went wrong. */
const USUAL_SHARE = 0.6;
/** Two halves of one contraction are closer than two contractions. */
const ONE_REPETITION_FACTOR = 2.4;
/** The exponent of the ratio to the nearest other gesture's distance. */
const RIVAL_WEIGHT = 0.35;
/** In usual distances: where that gesture is taken to lie at most, and where there is none. */
const FARTHEST_RIVAL = 12;
const LONE_RIVAL = 4;

/** A gesture is also expected at these shares of its calibrated effort. */
const WEAKER = [0.7, 0.5, 0.35, 0.25];
/** Such a form stands only for a reading that is at most this much stronger, in log level. */
const EFFORT_MARGIN = 0.15;

interface Form {
  centre: Float64Array;
  strongest: number;
}

interface Features {
  width: number;
  /** `into` spares an allocation. */
  of(reading: Reading, into?: Float64Array): Float64Array;
}

/** Levels count from their mean over the channels, which takes the effort out. */
function featuresWithout({ meter: { channels, pairs } }: Reference, without: readonly number[]): Features {
  const good = range(channels).filter((channel) => !without.includes(channel));
  const orders = Math.max(1, Math.min(ORDERS, Math.floor(MOST_FEATURES / good.length)));
  const places = range(orders).flatMap((order) => good.map((channel) => order * channels + channel));
  const goodPairs = range(pairs.length).filter((pair) => pairs[pair].every((channel) => !without.includes(channel)));
  const used = places.length + goodPairs.length <= MOST_FEATURES ? goodPairs : [];
  const width = places.length + used.length;
  const of: Features['of'] = ({ levels, correlations }, features = new Float64Array(width)) => {
    let effort = 0;
    for (const channel of good) effort += levels[channel] / good.length;
    for (let i = 0; i < places.length; i++) features[i] = levels[places[i]] - effort;
    for (let i = 0; i < used.length; i++) features[places.length + i] = Math.atanh(0.99 * correlations[used[i]]);
    return features;
  };
  return { width, of };
}

/** Each example's fold: by person, else by repetition, else the halves of each gesture's only contraction. */
function foldsOf(examples: Example[]): { folds: number[]; repeated: boolean } {
  const byPerson = new Set(examples.map(({ subject, wearing }) => (wearing === 0 ? subject : -1))).size > 2;
  const unitOf = (row: number): string => {
    const { subject, wearing, repetition } = examples[row];
    return `${subject}/${wearing}/${byPerson || repetition}`;
  };
  const gestures = [...groupBy(range(examples.length), (row) => examples[row].label).values()];
  const units = gestures.map((rows) => [...groupBy(rows, unitOf).values()]);
  const repeated = 2 * units.filter(({ length }) => length > 1).length > gestures.length;
  const folds = examples.map(() => -1);
  for (const [gesture, rows] of gestures.entries()) {
    const parts = repeated ? units[gesture] : [rows.slice(0, rows.length >> 1), rows.slice(rows.length >> 1)];
    for (const [place, part] of parts.entries()) for (const row of part) folds[row] = place % FOLDS;
  }
  return { folds, repeated };
}

/** By label: the usual distance of a repetition that the fit has not seen. Empty if nothing can be held out. */
function usualDistances(table: Matrix, examples: Example[], room: Float32Array): Map<number, number> {
  const labels = examples.map(({ label }) => label);
  const { folds, repeated } = foldsOf(examples);
  const point = new Float64Array(table.columns);
  const heldOut = [...groupBy(range(labels.length), (row) => folds[row])].flatMap(([fold, rows]) => {
    const others = range(labels.length).filter((row) => folds[row] !== fold);
    if (others.length === 0) return [];
    const space = new GestureSpace(table, labels, others, room);
    return rows.flatMap((row) => {
      const centre = space.means.get(labels[row]);
      const distance = centre && squaredDistance(space.whiten(rowOf(table, row), point), centre);
      return distance ? [{ label: labels[row], logDistance: Math.log(distance) }] : [];
    });
  });
  if (heldOut.length === 0) return new Map();
  const own = new Map<number, number>();
  for (const [label, all] of groupBy(heldOut, (one) => one.label)) {
    own.set(
      label,
      quantile(
        all.map(({ logDistance }) => logDistance),
        USUAL_SHARE,
      ),
    );
  }
  // A few repetitions say little about one gesture's spread, so it meets that of all gestures halfway.
  const common = mean([...own.values()]);
  const usual = (label: number): number => Math.exp(((own.get(label) ?? common) + common) / 2);
  return new Map([...new Set(labels)].map((label) => [label, usual(label) * (repeated ? 1 : ONE_REPETITION_FACTOR)]));
}

export class Judge {
  private readonly features: Features;
  private readonly space?: GestureSpace;
  private readonly forms = new Map<number, Form[]>();
  private readonly usual: Map<number, number>;

  /** `isJudged` picks the gestures; rest is not one, as taking a movement for rest commands nothing. */
  constructor(reference: Reference, without: readonly number[], isJudged: (label: number) => boolean) {
    const examples = reference.examples.filter(({ label }) => isJudged(label));
    this.features = featuresWithout(reference, without);
    const table = zeros(examples.length, this.features.width);
    for (const [row, example] of examples.entries()) this.features.of(example, rowOf(table, row));
    const room = new Float32Array(table.data.length);
    this.usual = usualDistances(table, examples, room);
    const labels = examples.map(({ label }) => label);
    if (this.usual.size === 0) return;
    const space = new GestureSpace(table, labels, range(table.rows), room);
    this.space = space;
    const resting = reference.examples.filter(({ label }) => !isJudged(label));
    const rest = resting.length > 0 ? averageReading(resting) : undefined;
    for (const [label, centre] of space.means) {
      const usual = averageReading(examples.filter((example) => example.label === label));
      const origin = space.whiten(this.features.of(usual));
      const weaker = (rest ? WEAKER.map((share) => weakened(usual, rest, share, reference.meter.pairs)) : []).map(
        (form) => ({
          centre: space.whiten(this.features.of(form)).map((value, at) => centre[at] + value - origin[at]),
          strongest: effortOf(form) + EFFORT_MARGIN,
        }),
      );
      this.forms.set(label, [{ centre, strongest: Infinity }, ...weaker]);
    }
  }

  /** False for rest, and for a gesture that the kept signal lacks. */
  knows(label: number): boolean {
    return this.forms.has(label);
  }

  /**
   * By label: the distance over the gesture's usual one. It counts for less where no other gesture is near, as that
   * is how a known gesture looks when it is made a little differently, and for more between two gestures.
   */
  strangeness(reading: Reading): Map<number, number> {
    if (!this.space) return new Map();
    const point = this.space.whiten(this.features.of(reading));
    const effort = effortOf(reading);
    const distances = [...this.forms].map(([label, forms]) => {
      const possible = forms.filter(({ strongest }) => effort <= strongest);
      return [label, Math.min(...possible.map(({ centre }) => squaredDistance(point, centre)))];
    });
    const [nearest, second] = distances.toSorted(([, a], [, b]) => a - b);
    return new Map(
      distances.map(([label, distance]) => {
        const usual = this.usual.get(label) ?? distance;
        const rival = (label === nearest[0] ? second : nearest)?.[1] ?? LONE_RIVAL * usual;
        return [label, (distance / usual) * (distance / Math.min(rival, FARTHEST_RIVAL * usual)) ** RIVAL_WEIGHT];
      }),
    );
  }
}
