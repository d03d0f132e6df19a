// Says how far a movement is from each calibrated gesture, whatever the effort and whatever the kind of model.
import { groupBy, mean, quantile, range } from '../base/arrays';
import { factorise, solveLower } from '../numeric/cholesky';
import { addScaled, gram, type Matrix, pickRows, rowOf, transposed, zeros } from '../numeric/matrix';
import { ORDERS } from './meter';
import type { Reading } from './reading';
import type { Example, Reference } from './reference';

/** With many channels the correlations, and then the higher orders, are left out to stay within this. */
const MOST_FEATURES = 256;
const LEAST_VARIANCE = 1e-4;
const SHRINKAGE = 0.3;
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

type Features = (reading: Reading) => number[];

/** Levels count from their mean over the channels, which takes the effort out. */
function featuresWithout({ meter: { channels, pairs } }: Reference, without: readonly number[]): Features {
  const good = range(channels).filter((channel) => !without.includes(channel));
  const orders = Math.max(1, Math.min(ORDERS, Math.floor(MOST_FEATURES / good.length)));
  const places = range(orders).flatMap((order) => good.map((channel) => order * channels + channel));
  const goodPairs = range(pairs.length).filter((pair) => pairs[pair].every((channel) => !without.includes(channel)));
  const used = places.length + goodPairs.length <= MOST_FEATURES ? goodPairs : [];
  return ({ levels, correlations }) => {
    const effort = mean(good.map((channel) => levels[channel]));
    return [...places.map((at) => levels[at] - effort), ...used.map((pair) => Math.atanh(0.99 * correlations[pair]))];
  };
}

/** Squared Mahalanobis distances to each gesture's mean, under one shrunk covariance. */
class Distances {
  private readonly lower: Matrix<Float64Array>;
  private readonly means = new Map<number, Float64Array>();

  constructor(table: Matrix, labels: number[], rows: number[]) {
    const residuals = pickRows(table, rows);
    for (const [label, places] of groupBy(range(rows.length), (place) => labels[rows[place]])) {
      const centre = new Float64Array(table.columns);
      for (const place of places) addScaled(centre, rowOf(residuals, place), 1 / places.length);
      for (const place of places) addScaled(rowOf(residuals, place), centre, -1);
      this.means.set(label, centre);
    }
    this.lower = gram(transposed(residuals));
    const { data, columns } = this.lower;
    for (let at = 0; at < data.length; at++) {
      data[at] =
        at % (columns + 1) ? ((1 - SHRINKAGE) * data[at]) / rows.length : data[at] / rows.length + LEAST_VARIANCE;
    }
    factorise(this.lower);
    for (const centre of this.means.values()) this.whiten(centre);
  }

  /** By label. */
  from(features: ArrayLike<number>): Map<number, number> {
    const point = this.whiten(Float64Array.from(features));
    const distances = new Map<number, number>();
    for (const [label, centre] of this.means) {
      let total = 0;
      for (let i = 0; i < point.length; i++) total += (point[i] - centre[i]) ** 2;
      distances.set(label, total);
    }
    return distances;
  }

  private whiten(data: Float64Array): Float64Array {
    solveLower(this.lower, { rows: 1, columns: data.length, data });
    return data;
  }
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
function usualDistances(table: Matrix, examples: Example[]): Map<number, number> {
  const labels = examples.map(({ label }) => label);
  const { folds, repeated } = foldsOf(examples);
  const heldOut = [...groupBy(range(labels.length), (row) => folds[row])].flatMap(([fold, rows]) => {
    const others = range(labels.length).filter((row) => folds[row] !== fold);
    if (others.length === 0) return [];
    const distances = new Distances(table, labels, others);
    return rows.flatMap((row) => {
      const distance = distances.from(rowOf(table, row)).get(labels[row]);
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
  private readonly distances?: Distances;
  private readonly usual: Map<number, number>;

  /** `isJudged` picks the gestures; rest is not one, as taking a movement for rest commands nothing. */
  constructor(reference: Reference, without: readonly number[], isJudged: (label: number) => boolean) {
    const examples = reference.examples.filter(({ label }) => isJudged(label));
    this.features = featuresWithout(reference, without);
    const rows = examples.map(this.features);
    const table = zeros(rows.length, rows[0]?.length ?? 0);
    for (const [row, values] of rows.entries()) table.data.set(values, row * table.columns);
    this.usual = usualDistances(table, examples);
    const labels = examples.map(({ label }) => label);
    if (this.usual.size > 0) this.distances = new Distances(table, labels, range(rows.length));
  }

  /**
   * By label: the distance over the gesture's usual one. It counts for less where no other gesture is near, as that
   * is how a known gesture looks when it is made a little differently, and for more between two gestures.
   */
  strangeness(reading: Reading): Map<number, number> {
    const distances = [...(this.distances?.from(this.features(reading)) ?? [])];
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
