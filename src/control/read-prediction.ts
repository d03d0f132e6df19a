// Checks a prediction that arrives in a message, before a device acts on it.

import { MyographError } from '../base/errors';
import { isRecord } from '../base/json';
import { validator } from '../base/validator';
import { MAX_OUTPUTS, type Prediction } from '../signal/prediction';
import { type Annotation, MAX_CHANNELS } from '../signal/signal';

/** The part of a prediction that a decision needs. Without amplitudes, a gesture has full strength. */
export type Vote = Pick<Prediction, 'gesture' | 'confidence'> &
  Partial<Omit<Prediction, 'kind' | 'firstSample' | keyof Annotation>>;

const name = { type: 'string', maxLength: 4096 };
const number = { type: 'number' };
const channels = { type: 'array', maxItems: MAX_CHANNELS, items: { type: 'integer', minimum: 0 } };

const isVote = validator({ strict: false }).compile<Vote>({
  type: 'object',
  required: ['gesture', 'confidence'],
  properties: {
    gesture: name,
    stream: { type: 'string' },
    // Rounding in float32 can leave a probability just above 1.
    confidence: { ...number, minimum: 0, maximum: 1.001 },
    gestures: { type: 'array', items: name },
    amplitude: number,
    amplitudeRanges: { type: 'array', items: { type: 'array', minItems: 2, maxItems: 2, items: number } },
    receivedAt: number,
    replay: { type: 'boolean' },
    probabilities: { type: 'array', items: { ...number, minimum: 0, maximum: 1.001 } },
    outputs: {
      type: 'object',
      maxProperties: MAX_OUTPUTS,
      additionalProperties: { ...number, minimum: -1, maximum: 1 },
    },
    stepMs: { ...number, exclusiveMinimum: 0 },
    channels: { type: 'integer', minimum: 1 },
    leadOff: channels,
    clipped: channels,
    withheld: { ...name, minLength: 1 },
    unknown: { type: 'boolean' },
    badChannels: channels,
  },
});

function refuse(problem: string): never {
  throw new MyographError(
    'BAD_INPUT',
    `${problem}. Wire emg-classifier to this node and pass its output on unchanged.`,
  );
}

export function readPrediction(payload: unknown): Vote {
  if (!isRecord(payload) || payload.kind !== 'prediction') refuse('msg.payload is not a prediction');
  if (!isVote(payload)) {
    const { instancePath = '', message = '' } = isVote.errors?.[0] ?? {};
    refuse(`payload${instancePath.replaceAll('/', '.')} ${message}`);
  }
  const { gesture, gestures, amplitudeRanges } = payload;
  if (gestures && !gestures.includes(gesture)) refuse('payload.gesture is not among payload.gestures');
  if (amplitudeRanges && amplitudeRanges.length !== gestures?.length) {
    refuse('payload.amplitudeRanges needs one range for each of payload.gestures');
  }
  return payload;
}
