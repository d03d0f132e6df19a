// A person is cued one direction at a time, but will use several at once. Independent muscles add their power, so
// such movements can be made up from the cued ones (after Nowak and Castellini 2016, linearly enhanced training).
import { range } from '../../base/arrays';
import type { Random } from '../../base/random';
import { addScaled, type Matrix, rowOf, zeros32 } from '../../numeric/matrix';

/** Made-up rows for each recorded one. */
const MADE_PER_RECORDED = 2;
/** The amplitude of each part of a mixture is scaled by a factor between these. */
const EFFORT = { least: 0.4, most: 1.25 };
const SHARE_OF_PAIRS = 0.6;
/** In this share, the window begins in another state, so that the model follows a sudden change. */
const SHARE_OF_CHANGES = 0.3;

export interface Rows {
  powers: Matrix<Float32Array>;
  targets: Matrix<Float32Array>;
  repetitions: number[];
}

const activeOutputs = (targets: Matrix, row: number): number[] =>
  range(targets.columns).filter((output) => targets.data[row * targets.columns + output] !== 0);

/** Whether the rows have rest, with all targets at 0, and otherwise one direction at a time. */
export function isOneAtATime(targets: Matrix): boolean {
  const counts = new Set(range(targets.rows).map((row) => activeOutputs(targets, row).length));
  return counts.size === 2 && counts.has(0) && counts.has(1);
}

/** The recorded rows, which must be one direction at a time, followed by made-up ones. */
export function withMixtures({ powers, targets, repetitions }: Rows, channels: number, random: Random): Rows {
  const recorded = range(powers.rows);
  const outputOf = recorded.map((row) => activeOutputs(targets, row).at(0));
  const active = recorded.filter((row) => outputOf[row] !== undefined);
  const resting = recorded.filter((row) => outputOf[row] === undefined);
  const others = range(targets.columns).map((output) => active.filter((row) => outputOf[row] !== output));
  const pick = (rows: number[]): number => rows[random.below(rows.length)];
  // The median, as a window that is cued as rest may hold the end of a contraction.
  const atRest = Float32Array.from(
    range(powers.columns),
    (column) =>
      Float32Array.from(resting, (row) => powers.data[row * powers.columns + column]).sort()[resting.length >> 1],
  );

  const count = (1 + MADE_PER_RECORDED) * powers.rows;
  const all = {
    powers: zeros32(count, powers.columns),
    targets: zeros32(count, targets.columns),
    repetitions: [...repetitions],
  };
  all.powers.data.set(powers.data);
  all.targets.data.set(targets.data);
  for (let row = powers.rows; row < count; row++) {
    const [power, target] = [rowOf(all.powers, row), rowOf(all.targets, row)];
    const sudden = random.uniform() < SHARE_OF_CHANGES;
    const first = pick(sudden ? recorded : active);
    const partners = outputOf[first] === undefined ? [] : others[outputOf[first]];
    const parts = partners.length > 0 && random.uniform() < SHARE_OF_PAIRS ? [first, pick(partners)] : [first];
    power.set(atRest);
    for (const part of parts) {
      const effort = random.between(EFFORT.least, EFFORT.most);
      addScaled(
        power,
        rowOf(powers, part).map((value, at) => Math.max(0, value - atRest[at])),
        effort ** 2,
      );
      addScaled(target, rowOf(targets, part), effort);
    }
    if (sudden) power.set(rowOf(all.powers, random.below(row)).subarray(0, -channels));
    all.repetitions.push(repetitions[first]);
  }
  return all;
}
