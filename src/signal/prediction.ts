// What a classifier says about one window.
import type { Annotation } from './signal';

export interface Prediction extends Annotation {
  kind: 'prediction';
  gesture: string;
  /** The probability of `gesture`. */
  confidence: number;
  /** In the order of `gestures`. */
  probabilities: number[];
  gestures: string[];
  /** The window's mean absolute value, summed over channels. */
  amplitude: number;
  /** Least and greatest amplitude of each gesture in training, in the order of `gestures`. */
  amplitudeRanges: [number, number][];
  stream: string;
  firstSample: number;
  replay?: boolean;
  receivedAt?: number;
  leadOff?: number[];
  clipped?: number[];
}

/** NinaPro and the Malešević set number their gestures, with 0 for rest. */
const REST = /^(rest|relax(ed)?|neutral|idle|no[ _-]?(motion|movement)|0)$/i;

export function isRest(gesture: string): boolean {
  return REST.test(gesture);
}
