// k nearest neighbours: a gesture's probability is its share of the k closest training windows.
import type { Learner } from '../model';
import { baselineLearner } from './baseline';
import { damaged, readIndices, readMatrix, readPositive, storeMatrix } from './stored';
import { squaredDistances, storableWindows } from './stored-windows';

const MAX_WINDOWS = 20_000;

function nearestRows(distances: Float64Array, count: number): number[] {
  const nearest: number[] = [];
  for (let row = 0; row < distances.length; row++) {
    let place = nearest.length;
    while (place > 0 && distances[nearest[place - 1]] > distances[row]) place--;
    if (place === count) continue;
    nearest.splice(place, 0, row);
    if (nearest.length > count) nearest.pop();
  }
  return nearest;
}

export const learner: Learner = baselineLearner({
  maxWindows: (width, room) => storableWindows(width, room * MAX_WINDOWS, room),
  fit: ({ features, labels }, { nearestWindows }) => ({
    settings: { nearestWindows: Math.min(nearestWindows, labels.length) },
    tensors: { windows: storeMatrix(features), labels: { shape: [labels.length], data: Int32Array.from(labels) } },
  }),
  load(model, width) {
    const windows = readMatrix(model, 'windows', undefined, width);
    const labels = readIndices(model, 'labels', windows.rows, model.gestures.length);
    const count = readPositive(model, 'nearestWindows');
    if (!Number.isInteger(count) || count > windows.rows) throw damaged(model, 'setting nearestWindows');
    const distances = new Float64Array(windows.rows);
    const probabilities = new Float32Array(model.gestures.length);
    return (features) => {
      squaredDistances(windows, features, distances);
      probabilities.fill(0);
      for (const row of nearestRows(distances, count)) probabilities[labels[row]]++;
      for (let label = 0; label < probabilities.length; label++) probabilities[label] /= count;
      return probabilities;
    };
  },
});
