// News that travels down the same wires as the signal, through every stage, to whichever node cares.
import { isRecord } from '../base/json';
import type { WithheldReason } from './prediction';

/** The source has lost its device. */
export interface Interruption {
  kind: 'notice';
  event: 'interrupted';
  reason: string;
}

/** A repetition is to be recorded again, so its earlier take is void: that of one gesture, or of all. */
export interface Discard {
  kind: 'notice';
  event: 'discard';
  repetition: number;
  label?: string;
  subject?: string;
  calibration?: string;
}

/** A calibration starts afresh, so what was collected before is void. */
export interface Restart {
  kind: 'notice';
  event: 'restart';
}

/** Stands in for predictions that are not being made. The safe state follows, until predictions come again. */
export interface Withholding {
  kind: 'notice';
  event: 'withheld';
  reason: WithheldReason;
}

/** A notice that leaves emg-cue during a calibration has its id. */
export type Notice = (Interruption | Discard | Restart | Withholding) & { calibration?: string };

export function isNotice(payload: unknown): payload is Notice {
  return isRecord(payload) && payload.kind === 'notice';
}
