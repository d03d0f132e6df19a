// Breiman's random forest: full-depth Gini trees on bootstrap samples, each split trying the square root of the features.
import { argMax, range } from '../../base/arrays';
import { Random } from '../../base/random';
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import type { Examples } from './examples';
import { damaged, readFloats, readIndices } from './stored';

/** Ranks and labels then share one 32-bit sort key. */
const MAX_WINDOWS = 20_000;
const LABEL_BITS = 12;
/** 48 MB in the model file. The trees share it equally, and only noise-like labels or many trees reach it. */
const MAX_NODES = 2 ** 22;

/** A split's children are adjacent, from `children`. A leaf has 0 there, and its label in place of a feature. */
interface Nodes {
  features: number[];
  thresholds: number[];
  children: number[];
}

/** One feature's distinct values in order, and the place among them of each row. */
interface Column {
  values: Float32Array;
  ranks: Uint16Array;
}

interface Split {
  feature: number;
  threshold: number;
  lastLeftRank: number;
  /** The sum over both sides of squared class counts over size, which rises as Gini impurity falls. */
  purity: number;
}

function columnOf({ features: { rows, columns, data } }: Examples, feature: number): Column {
  const own = Float32Array.from(range(rows), (row) => data[row * columns + feature]);
  const values = Float32Array.from(new Set(own)).sort();
  const rankOf = new Map(Array.from(values, (value, rank) => [value, rank]));
  return { values, ranks: Uint16Array.from(own, (value) => rankOf.get(value) ?? 0) };
}

class Grower {
  readonly nodes: Nodes = { features: [], thresholds: [], children: [] };
  private readonly columns: Column[];
  private readonly order: number[];
  private readonly keys: Int32Array;

  constructor(
    private readonly examples: Examples,
    private readonly random: Random,
  ) {
    this.order = range(examples.features.columns);
    this.columns = this.order.map((feature) => columnOf(examples, feature));
    this.keys = new Int32Array(examples.labels.length);
  }

  /** Breadth first, so that a tree at its limit is cut evenly. Returns its root. */
  grow(maxNodes: number): number {
    const { labels, classes } = this.examples;
    const { features, thresholds, children } = this.nodes;
    const root = children.length;
    const queue = [labels.map(() => this.random.below(labels.length))];
    for (const rows of queue) {
      const counts = new Int32Array(classes);
      for (const row of rows) counts[labels[row]]++;
      const majority = argMax(counts);
      const split =
        counts[majority] < rows.length && queue.length + 2 <= maxNodes ? this.bestSplit(rows, counts) : undefined;
      features.push(split?.feature ?? majority);
      thresholds.push(split?.threshold ?? 0);
      children.push(split ? root + queue.length : 0);
      if (!split) continue;
      const goesLeft = (row: number): boolean => this.columns[split.feature].ranks[row] <= split.lastLeftRank;
      queue.push(
        rows.filter(goesLeft),
        rows.filter((row) => !goesLeft(row)),
      );
    }
    return root;
  }

  /** Goes on past the usual number of features while all that it tried were constant. */
  private bestSplit(rows: number[], counts: Int32Array): Split | undefined {
    const { order } = this;
    let best: Split | undefined;
    for (let tried = 0; tried < order.length && (!best || tried < Math.floor(Math.sqrt(order.length))); tried++) {
      const pick = tried + this.random.below(order.length - tried);
      [order[tried], order[pick]] = [order[pick], order[tried]];
      best = this.improve(best, order[tried], rows, counts);
    }
    return best;
  }

  private improve(known: Split | undefined, feature: number, rows: number[], counts: Int32Array): Split | undefined {
    const { ranks, values } = this.columns[feature];
    const keys = this.keys.subarray(0, rows.length);
    for (let i = 0; i < rows.length; i++) keys[i] = (ranks[rows[i]] << LABEL_BITS) | this.examples.labels[rows[i]];
    keys.sort();
    const left = new Int32Array(counts.length);
    let [best, leftSquares, rightSquares] = [known, 0, counts.reduce((total, count) => total + count * count, 0)];
    for (let size = 1; size < keys.length; size++) {
      const label = keys[size - 1] & (2 ** LABEL_BITS - 1);
      leftSquares += 2 * left[label] + 1;
      rightSquares -= 2 * (counts[label] - left[label]) - 1;
      left[label]++;
      const rank = keys[size - 1] >> LABEL_BITS;
      const nextRank = keys[size] >> LABEL_BITS;
      const purity = leftSquares / size + rightSquares / (keys.length - size);
      if (rank === nextRank || (best && purity <= best.purity)) continue;
      best = { feature, threshold: (values[rank] + values[nextRank]) / 2, lastLeftRank: rank, purity };
    }
    return best;
  }
}

export const learner: Learner = baselineLearner({
  maxWindows: () => MAX_WINDOWS,
  fit(examples, { trees, seed }, report) {
    const grower = new Grower(examples, new Random(seed));
    const roots = range(trees).map((tree) => {
      report(tree / trees);
      return grower.grow(MAX_NODES / trees);
    });
    const { features, thresholds, children } = grower.nodes;
    const shape = [children.length];
    return {
      tensors: {
        roots: { shape: [trees], data: Int32Array.from(roots) },
        'nodes.features': { shape, data: Int32Array.from(features) },
        'nodes.thresholds': { shape, data: Float32Array.from(thresholds) },
        'nodes.children': { shape, data: Int32Array.from(children) },
      },
    };
  },
  load(model, width) {
    const classes = model.gestures.length;
    const thresholds = readFloats(model, 'nodes.thresholds', undefined);
    const count = thresholds.length;
    const roots = readIndices(model, 'roots', undefined, count);
    const features = readIndices(model, 'nodes.features', count, Math.max(width, classes));
    const children = readIndices(model, 'nodes.children', count, Math.max(1, count - 1));
    // Children after their parent: no walk can loop.
    const sound = children.every((child, node) =>
      child === 0 ? features[node] < classes : child > node && features[node] < width,
    );
    if (!sound) throw damaged(model, 'forest');
    const probabilities = new Float32Array(classes);
    return (values) => {
      probabilities.fill(0);
      for (let node of roots) {
        while (children[node] !== 0) node = children[node] + Number(values[features[node]] > thresholds[node]);
        probabilities[features[node]]++;
      }
      for (let label = 0; label < classes; label++) probabilities[label] /= roots.length;
      return probabilities;
    };
  },
});
