// The onsets of a dataset as stretches, so that a model that keeps them can learn them again.
import { groupBy } from '../base/arrays';
import { samplesIn } from '../signal/signal';
import { type Dataset, indicesWhere } from './dataset';
import { LEARNT_MS, onsetBefore } from './onsets';
import { evenlySpaced } from './sampling';
import { joinedRuns, type Stretches, USUAL_FLOATS } from './stretches';

const MOST_FLOATS = USUAL_FLOATS / 2;
/** An onset changes too quickly for the step of the holds. */
const STEP_MS = 10;

/**
 * As many of each gesture as fit, from the repetitions that `calibration` holds. Any other could leave a person with
 * onsets and no holds. Undefined if there are none.
 */
export function onsetStretchesOf(data: Dataset, calibration: Stretches): Stretches | undefined {
  if (data.targets) return undefined;
  const { channels, samples, sampleRate } = data.input;
  const step = Math.max(1, samplesIn(STEP_MS, sampleRate));
  const learnt = Math.max(1, samplesIn(LEARNT_MS, sampleRate));
  const isKept = (window: number): boolean =>
    calibration.stretches.some(
      ({ gesture, subject, repetition }) =>
        gesture === data.gestures[data.labels[window]] &&
        subject === data.subjectNames[data.subjects[window]] &&
        repetition === data.repetitions[window],
    );
  const holds = indicesWhere(data, (window) => onsetBefore(data, window) > 0 && isKept(window));
  const gestures = [...groupBy(holds, (window) => data.labels[window]).values()];
  const each = Math.floor(MOST_FLOATS / (gestures.length * (samples + learnt) * channels));
  if (holds.length === 0 || each === 0) return undefined;
  const runs = gestures
    .flatMap((windows) => evenlySpaced(windows, each))
    .map((window) => {
      const onset = onsetBefore(data, window);
      const [chunk, offset] = data.frames.subarray(2 * window);
      const steps = Math.ceil(Math.min(onset, learnt) / step) - 1;
      return { window, chunk, offset: offset - onset * channels, samples: samples + steps * step };
    });
  return joinedRuns(data, runs, step);
}
