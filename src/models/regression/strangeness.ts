// How unlike the training signal a window is: the distance of its newest half from that of the nearest centre.
import { quantile, range } from '../../base/arrays';
import { evenlySpaced } from '../../datasets/sampling';
import { type Floats, type Matrix, rowOf } from '../../numeric/matrix';

/** A usual distance is one that this share of the rows stay within. */
const USUAL_SHARE = 0.95;
const ROWS_FOR_USUAL = 500;

/** The older half is left out, or every sudden change would be strange. */
export function nearestDistance(
  features: Floats,
  { rows, columns, data }: Matrix,
  channels: number,
  counts?: (centre: number) => boolean,
): number {
  let least = Infinity;
  for (let centre = 0; centre < rows; centre++) {
    if (counts?.(centre) === false) continue;
    let squared = 0;
    for (let j = columns - channels; j < columns; j++) {
      const difference = features[j] - data[centre * columns + j];
      squared += difference * difference;
    }
    least = Math.min(least, squared);
  }
  return Math.sqrt(least);
}

/** `chosen` are the rows that became `centres`. A row is compared with those of other repetitions, where there are any. */
export function usualDistanceOf(
  { features, repetitions }: { features: Matrix; repetitions: number[] },
  { centres, chosen }: { centres: Matrix; chosen: number[] },
  channels: number,
): number {
  const repeated = new Set(chosen.map((row) => repetitions[row])).size > 1;
  const distances = evenlySpaced(range(features.rows), ROWS_FOR_USUAL).map((row) =>
    nearestDistance(rowOf(features, row), centres, channels, (centre) =>
      repeated ? repetitions[chosen[centre]] !== repetitions[row] : chosen[centre] !== row,
    ),
  );
  const usual = quantile(distances, USUAL_SHARE);
  return usual > 0 && usual < Infinity ? usual : 1;
}
