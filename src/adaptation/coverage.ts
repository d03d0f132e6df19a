// Judges a match: which gestures the signal really holds, and how much they look like the calibrated ones.
import { range, sum } from '../base/arrays';
import { addScaled, dot, type Matrix, rowOf } from '../numeric/matrix';

export interface Coverage {
  /** The labels of the gestures that were made. */
  seen: number[];
  /** The cosine between the differences among those gestures and the calibrated differences. */
  likeness: number;
}

function centred(rows: Float64Array[]): Float64Array[] {
  const centre = new Float64Array(rows[0].length);
  for (const row of rows) addScaled(centre, row, 1 / rows.length);
  return rows.map((row) => row.map((value, i) => value - centre[i]));
}

const difference = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);
const product = (a: Float64Array[], b: Float64Array[]): number => sum(a.map((row, i) => dot(row, b[i])));

/**
 * Holds and means are whitened. Two gestures are one under two names, and only the longer held counts, unless the way
 * from one to the other covers `leastSeparation` of the calibrated way.
 */
export function coverageOf(
  holds: Matrix,
  weights: number[],
  means: Matrix<Float64Array>,
  labels: number[],
  leastSeparation: number,
): Coverage {
  const gestures = [...new Set(labels)].map((label) => {
    const rows = range(holds.rows).filter((row) => labels[row] === label);
    const weight = sum(rows.map((row) => weights[row]));
    const found = new Float64Array(holds.columns);
    for (const row of rows) addScaled(found, rowOf(holds, row), weights[row] / weight);
    return { label, weight, found, known: rowOf(means, label) };
  });
  const distinct: typeof gestures = [];
  for (const own of gestures.sort((a, b) => b.weight - a.weight)) {
    const apart = ({ found, known }: typeof own): boolean => {
      const [actual, expected] = [difference(own.found, found), difference(own.known, known)];
      return dot(actual, expected) >= leastSeparation * dot(expected, expected);
    };
    if (distinct.every(apart)) distinct.push(own);
  }
  const [found, known] = [centred(distinct.map((own) => own.found)), centred(distinct.map((own) => own.known))];
  return {
    seen: distinct.map(({ label }) => label).sort((a, b) => a - b),
    likeness: product(found, known) / (Math.sqrt(product(found, found) * product(known, known)) || 1),
  };
}
