// For the models that keep training windows: how many they may keep, and distances to them.
import type { Matrix } from '../../numeric/matrix';

/** 32 MB of features in the model file. */
const MAX_STORED_FLOATS = 2 ** 23;

export function storableWindows(width: number, limit: number, room: number): number {
  return Math.floor(Math.min(limit, (room * MAX_STORED_FLOATS) / width));
}

/** Fills `distances` with the squared distance to each row of `stored`. */
export function squaredDistances(
  { rows, columns, data }: Matrix,
  features: Float32Array,
  distances: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let j = 0, at = row * columns; j < columns; j++, at++) {
      const gap = data[at] - features[j];
      total += gap * gap;
    }
    distances[row] = total;
  }
}
