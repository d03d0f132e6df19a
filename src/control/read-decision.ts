// Checks a decision that arrives in a message.

import { MyographError } from '../base/errors';
import { validator } from '../base/validator';
import type { Decision } from './decider';

const isDecision = validator({ strict: false }).compile<Decision>({
  type: 'object',
  required: ['gesture', 'strength', 'safe'],
  properties: {
    gesture: { type: 'string' },
    strength: { type: 'number', minimum: 0, maximum: 1 },
    safe: { type: 'boolean' },
    outputs: { type: 'object', additionalProperties: { type: 'number', minimum: -1, maximum: 1 } },
  },
});

export function readDecision(payload: unknown): Decision {
  if (isDecision(payload)) return payload;
  const { instancePath = '', message = '' } = isDecision.errors?.[0] ?? {};
  throw new MyographError(
    'BAD_INPUT',
    `payload${instancePath.replaceAll('/', '.')} ${message}. Pass the output of emg-decision on unchanged.`,
  );
}
