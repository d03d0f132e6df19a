// Lets a calibration made at one effort stand for weaker and stronger contractions too.
import { range } from '../../base/arrays';
import { type Dataset, indicesWhere, windowOf } from '../../datasets/dataset';
import { showsOnset } from '../../datasets/onsets';
import { zeros32 } from '../../numeric/matrix';
import { isRest } from '../../signal/prediction';
import type { CalibrationPlan } from './calibration';
import type { Examples } from './examples';

/** Successive rows take these in turn. */
const GAINS = [1, 0.5, 1.7, 0.7];
/** Up to this many windows of a gesture, each is copied for every gain. With more, neighbours stand in for the copies. */
const MOST_COPIED_WINDOWS = 100;
const MOST_COPIED_FLOATS = 2 ** 22;

/**
 * Without a rest gesture, loudness may be all that tells two gestures apart, so it is left alone.
 * Several people differ in effort already. One repetition shows too little of rest, which weak copies would then claim.
 */
export function needsVariedEffort({ gestures, subjects, repetitions, pooled }: Dataset): boolean {
  return gestures.some(isRest) && !pooled && new Set(subjects).size === 1 && new Set(repetitions).size > 1;
}

/** The table, still empty, with room for the copies. */
export function withEffortCopies(examples: Examples): Examples {
  const { windows, labels, classes, features } = examples;
  const many = windows.length > classes * MOST_COPIED_WINDOWS;
  if (many || GAINS.length * features.data.length > MOST_COPIED_FLOATS) return examples;
  const rows = range(windows.length).flatMap((row) => GAINS.map(() => row));
  return {
    ...examples,
    windows: rows.map((row) => windows[row]),
    labels: rows.map((row) => labels[row]),
    features: zeros32(rows.length, features.columns),
  };
}

function mix(a: Float32Array, aGain: number, b: Float32Array, bGain: number, into: Float32Array): Float32Array {
  const { length } = into;
  for (let i = 0; i < length; i++) into[i] = aGain * a[i] + bGain * b[i];
  return into;
}

/** Gives the signal to learn each row from, valid until the next call. */
export function atVariedEffort({ data, windows }: Examples): (row: number) => Float32Array {
  const resting = (index: number): boolean => isRest(data.gestures[data.labels[index]]);
  const rests = indicesWhere(data, resting);
  const scaled = new Float32Array(windowOf(data, 0).length);
  return (row) => {
    const [window, gain] = [windowOf(data, windows[row]), GAINS[row % GAINS.length]];
    // A weaker copy of a faint onset would be rest under another name.
    if (gain === 1 || resting(windows[row]) || showsOnset(data, windows[row])) return window;
    // A weaker contraction has as much noise as before, so rest makes up for the noise that the gain took away.
    const noise = windowOf(data, rests[row % rests.length]);
    const share = Math.sqrt(Math.max(0, 1 - gain ** 2));
    return mix(window, gain, noise, share, scaled);
  };
}

/** Confidence is checked on signal as it was recorded. */
export function atOwnEffort(plan: CalibrationPlan): CalibrationPlan {
  const folds = plan.folds.map(({ fit, validation }) => {
    const unscaled = validation.filter((row) => GAINS[row % GAINS.length] === 1);
    return { fit, validation: unscaled.length > 0 ? unscaled : validation };
  });
  return { ...plan, folds };
}
