// Names the gesture of each hold. A hold is taken to be its gesture's calibrated mean, plus a shift that the whole wearing
// shares, plus one of that gesture alone, plus noise. The gestures need not be made equally often.
import { argMax, range } from '../base/arrays';
import { Random } from '../base/random';
import { addScaled, dot, type Matrix, rowOf } from '../numeric/matrix';
import { meanRow } from './reference';

/** The variances of a gesture's own shift and of the wearing's, in units of a full hold's noise. */
const OWN_SHIFT = 1.5;
const SHARED_SHIFT = 4;
/**
 * A gesture's own shift is paid for again by every so many holds. Were it paid once, a gesture that is made often, as
 * rest is, would gain by spreading over the names of others, however far off they are.
 */
const HOLDS_SHARING_SHIFT = 2;
/** The person was asked for every gesture, so finding one earns this share of its squared distance to the nearest other. */
const REWARD = 0.5;
const MOST_TRIES = 30;
const POLISHING_WORK = 4e5;
const MOST_SWEEPS = 20;

export interface Match {
  /** The gesture of each hold. */
  labels: number[];
  /** Lower is better. */
  cost: number;
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return total;
}

/** Holds that are given one name. */
interface Group {
  weight: number;
  total: Float64Array;
}

/** Matches whitened holds to whitened gesture means. */
export class Matcher {
  private readonly means: Float64Array[];
  private readonly rewards: number[];

  constructor(means: Matrix<Float64Array>) {
    this.means = range(means.rows).map((label) => rowOf(means, label));
    this.rewards = this.means.map(
      (own) =>
        REWARD * Math.min(...this.means.map((other) => (other === own ? Infinity : squaredDistance(own, other)))),
    );
  }

  /** Starts once from no shift and once from the shift between the two averages, and keeps the better. */
  match(holds: Matrix<Float64Array>, weights: number[]): Match {
    const shift = meanRow(holds);
    for (const mean of this.means) addScaled(shift, mean, -1 / this.means.length);
    const [first, second] = [0, 1].map((share) => {
      const labels = range(holds.rows).map((row) => {
        const hold = rowOf(holds, row).map((value, i) => value - share * shift[i]);
        return argMax(this.means.map((mean) => -squaredDistance(hold, mean)));
      });
      return this.improved(holds, weights, labels);
    });
    return first.cost <= second.cost ? first : second;
  }

  /** Single changes can get stuck, so this gives two gestures' holds to others at random, and improves on that. */
  polished(holds: Matrix<Float64Array>, weights: number[], start: Match): Match {
    const random = new Random(1);
    const gestures = range(this.means.length);
    const tries = Math.min(MOST_TRIES, POLISHING_WORK / (holds.data.length * gestures.length));
    let best = start;
    for (let done = 0; done < tries; done++) {
      const [a, b, c] = random.shuffled(gestures);
      const labels = best.labels.map((label) => (label === a ? b : label === b ? (c ?? a) : label));
      const tried = this.improved(holds, weights, labels);
      if (tried.cost < best.cost) best = tried;
    }
    return best;
  }

  /** Renames single holds and exchanges whole gestures while that lowers the cost. */
  private improved(holds: Matrix<Float64Array>, weights: number[], labels: number[]): Match {
    const empty = (): Group => ({ weight: 0, total: new Float64Array(holds.columns) });
    const groups = this.means.map(empty);
    const add = (group: Group, row: number, sign: number): void => {
      group.weight += sign * weights[row];
      addScaled(group.total, rowOf(holds, row), sign * weights[row]);
    };
    // The sums over groups that the cost is made of.
    const shared = empty();
    let own = 0;
    for (const [row, label] of labels.entries()) {
      add(groups[label], row, 1);
      own += weights[row] * dot(rowOf(holds, row), rowOf(holds, row));
    }
    const count = (label: number, sign: number): void => {
      const { weight, total } = groups[label];
      if (weight < 1e-9) return;
      const [mean, trust] = [this.means[label], weight / (1 + Math.min(weight, HOLDS_SHARING_SHIFT) * OWN_SHIFT)];
      let sum = -this.rewards[label] * Math.min(1, weight);
      for (let i = 0; i < mean.length; i++) {
        const centre = total[i] / weight;
        sum += trust * (centre - mean[i]) ** 2 - centre * total[i];
        shared.total[i] += sign * trust * (centre - mean[i]);
      }
      own += sign * sum;
      shared.weight += sign * trust;
    };
    for (const label of groups.keys()) count(label, 1);
    const costNow = (): number => own - dot(shared.total, shared.total) / (shared.weight + 1 / SHARED_SHIFT);
    const change = (a: number, b: number, act: () => void): void => {
      count(a, -1);
      count(b, -1);
      act();
      count(a, 1);
      count(b, 1);
    };
    const rename = (row: number, to: number): void =>
      change(labels[row], to, () => {
        add(groups[labels[row]], row, -1);
        add(groups[to], row, 1);
        labels[row] = to;
      });
    const exchange = (a: number, b: number): void =>
      change(a, b, () => {
        [groups[a], groups[b]] = [groups[b], groups[a]];
        for (const [row, label] of labels.entries()) labels[row] = label === a ? b : label === b ? a : label;
      });

    let cost = costNow();
    const attempt = (act: () => void, undo: () => void): void => {
      act();
      const tried = costNow();
      if (tried < cost - 1e-6) cost = tried;
      else undo();
    };
    for (let sweep = 0, before = Infinity; sweep < MOST_SWEEPS && cost < before; sweep++) {
      before = cost;
      for (const to of groups.keys()) {
        for (const [row, from] of labels.entries()) {
          if (from !== to)
            attempt(
              () => rename(row, to),
              () => rename(row, from),
            );
        }
        for (const other of range(to))
          attempt(
            () => exchange(to, other),
            () => exchange(to, other),
          );
      }
    }
    return { labels, cost };
  }
}
