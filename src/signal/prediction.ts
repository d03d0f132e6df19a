// What a classifier says about one window.
import type { Annotation } from './signal';

/** Why nothing may be commanded. Each becomes the reason of a safe state, which the sidebar words under `safe`. */
export type WithheldReason =
  'calibrating' | 'no-model' | 'switching' | 'clipped' | 'overload' | 'bad-electrodes' | 'refitting' | 'moved';

/** `unused` is an electrode that was bad when the model was last adapted. */
export type ElectrodeFault = 'leadOff' | 'clipping' | 'flat' | 'hum' | 'noise' | 'unused';

export interface BadElectrode {
  channel: number;
  fault: ElectrodeFault;
}

/** What the guards found. Each is absent while all is well. */
export interface Findings {
  /** No device may act on this prediction. */
  withheld?: WithheldReason;
  /** The window is too far from the calibration of `gesture` to be taken for it. */
  unknown?: boolean;
  /** Channels that the prediction does not rest on, because their electrodes are bad. They count from 0. */
  badChannels?: number[];
  /** The same channels, with what is wrong with each. */
  badElectrodes?: BadElectrode[];
  /** For some seconds, most movements have been unknown: the electrodes seem to have moved. */
  moved?: boolean;
}

export const MAX_OUTPUTS = 64;

/** A regression model's continuous outputs by name, each from -1 to 1. At rest they are 0. */
export type Outputs = Record<string, number>;

export interface Prediction extends Annotation, Findings {
  kind: 'prediction';
  gesture: string;
  /** The probability of `gesture`. */
  confidence: number;
  /** In the order of `gestures`. */
  probabilities: number[];
  gestures: string[];
  /** From a regression model. `gesture` is then the one whose direction is nearest. */
  outputs?: Outputs;
  /** The same in the targets' own units, such as degrees. */
  estimates?: Record<string, number>;
  /** The window's mean absolute value, summed over channels. */
  amplitude: number;
  /** Least and greatest amplitude of each gesture in training, in the order of `gestures`. */
  amplitudeRanges: [number, number][];
  stream: string;
  firstSample: number;
  channels?: number;
  /** From one window's start to the next. */
  stepMs?: number;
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
