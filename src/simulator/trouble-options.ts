// What can go wrong for the simulated person after a calibration. The defaults are no trouble at all.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';

const channelList = (title: string, description: string) =>
  Type.Optional(option.text({ title, description, placeholder: 'none', advanced: true }));

export const troubleSchema = Type.Object({
  turnDegrees: option.number({
    title: 'Turn',
    unit: '°',
    description: 'Round the arm. The columns span 360°, so with 8 columns 45° is one electrode.',
    default: 0,
    minimum: -360,
    maximum: 360,
    advanced: true,
  }),
  badChannels: channelList('Bad electrodes', 'Channels from 1, such as 3 or 1-4.'),
  fault: option.choice(
    { flat: 'Flat', noise: 'Noise', hum: 'Mains hum', rails: 'Hum that clips', 'lead-off': 'Flat, and flagged as off' },
    { title: 'Their fault', default: 'flat', advanced: true },
  ),
  reversedChannels: channelList('Reversed leads', 'Channels from 1, whose sign is flipped.'),
  effort: option.number({
    title: 'Effort',
    description: "Multiplies every muscle's drive. 1 is the usual effort.",
    default: 1,
    minimum: 0,
    maximum: 3,
    advanced: true,
  }),
  unknownMovements: option.flag({
    title: 'Make unknown movements in place of the gestures',
    default: false,
    advanced: true,
  }),
  rampMs: option.number({
    title: 'Start and end over',
    unit: 'ms',
    description: 'How long a contraction takes to build up and to fade. 0 is abrupt.',
    default: 0,
    minimum: 0,
    maximum: 10_000,
    advanced: true,
  }),
});

export type TroubleOptions = Static<typeof troubleSchema>;
