// From a window to a prediction, in two steps so that the first can run in another thread.
import { argMax } from '../base/arrays';
import { MyographError } from '../base/errors';
import { type Answer, answerOf } from '../models/answer';
import type { Model, Predictor } from '../models/model';
import { amplitudeOf } from '../signal/amplitude';
import type { Findings, Prediction } from '../signal/prediction';
import type { Window } from '../signal/signal';

/** What the main thread needs to know of a model. */
export type ModelSummary = Pick<Model, 'kind' | 'input' | 'gestures' | 'amplitudeRanges'> & {
  /** Without it, the guards can do little. */
  keepsCalibration: boolean;
};

export interface Scores extends Answer {
  amplitude: number;
  findings?: Findings;
}

export function scoresOf(predictor: Predictor, values: Float32Array, channels: number): Scores {
  return { ...answerOf(predictor, values), amplitude: amplitudeOf(values, channels) };
}

export function predictionOf(
  model: Pick<Model, 'gestures' | 'amplitudeRanges'>,
  window: Window,
  { probabilities, amplitude, findings, regressed }: Scores,
): Prediction {
  if (!probabilities.every(Number.isFinite)) {
    throw new MyographError(
      'BAD_INPUT',
      'The model gives no usable probabilities for this window. Check the scale of the signal.',
    );
  }
  const best = argMax(probabilities);
  const { stream, firstSample, label, repetition, subject, replay, receivedAt, leadOff, clipped } = window;
  const known = Object.entries({ label, repetition, subject, replay, receivedAt, leadOff, clipped });
  return {
    kind: 'prediction',
    gesture: model.gestures[best],
    confidence: probabilities[best],
    probabilities,
    gestures: [...model.gestures],
    ...(regressed && { outputs: regressed.outputs, estimates: regressed.estimates }),
    amplitude,
    amplitudeRanges: model.amplitudeRanges.map(([least, greatest]) => [least, greatest]),
    stream,
    firstSample,
    channels: window.channels,
    stepMs: (1000 * window.step) / window.sampleRate,
    ...Object.fromEntries(known.filter(([, value]) => value !== undefined)),
    ...findings,
  };
}
