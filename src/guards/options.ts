// The options of the guards, which emg-classifier offers.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';

export const guardSchema = Type.Object({
  checkElectrodes: option.flag({
    title: 'Leave out bad electrodes',
    description: 'Finds electrodes that are off, flat, clipping, humming or noisy, and goes on without them.',
    default: false,
    forNewNodes: true,
  }),
  strictness: option.number({
    title: 'Reject unknown',
    description:
      'How strictly movements that were not calibrated are rejected. 1 is usual, 2 also rejects many careless gestures, and 0 rejects nothing.',
    default: 0,
    forNewNodes: 1,
    minimum: 0,
    maximum: 10,
  }),
});

export type GuardOptions = Static<typeof guardSchema>;

export const isGuarded = ({ checkElectrodes, strictness }: GuardOptions): boolean => checkElectrodes || strictness > 0;
