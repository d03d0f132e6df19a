// The options of emg-decision.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';
import { MAX_CHANNELS } from '../signal/signal';

const fraction = { minimum: 0, maximum: 1 };

export const decisionSchema = Type.Object({
  method: option.choice(
    { evidence: 'Summed evidence', vote: 'Majority vote' },
    { title: 'Decide by', default: 'vote', forNewNodes: 'evidence' },
  ),
  evidenceMs: option.number({
    title: 'Start after',
    unit: 'ms',
    description: 'Of sure windows; unsure ones count for less. More gives fewer wrong commands, and later right ones.',
    default: 70,
    minimum: 1,
    maximum: 10_000,
    showWhen: { method: ['evidence'] },
  }),
  minConfidence: option.number({
    title: 'Reject below',
    description: 'A window that is less sure than this, from 0 to 1, counts towards doing nothing.',
    default: 0.6,
    ...fraction,
  }),
  votes: option.integer({
    title: 'Vote over',
    unit: 'windows',
    description: 'More is steadier and slower. 1 turns the vote off.',
    default: 5,
    minimum: 1,
    maximum: 1000,
    showWhen: { method: ['vote'] },
  }),
  smoothingMs: option.number({
    title: 'Smoothing',
    unit: 'ms',
    description: "For a regression model's outputs: the time constant. More is steadier and slower, and 0 is none.",
    default: 80,
    minimum: 0,
    maximum: 10_000,
    advanced: true,
  }),
  deadZone: option.number({
    title: 'Dead zone',
    description: "A regression model's output is 0 while it is smaller than this, where full effort is 1.",
    default: 0.15,
    minimum: 0,
    maximum: 0.9,
    advanced: true,
  }),
  changesOnly: option.flag({ title: 'Send changes only', default: true }),
  strengthStep: option.number({
    title: 'Strength step',
    description: 'A move in strength of this much, from 0 to 1, counts as a change. 0 means that only gestures do.',
    default: 0,
    ...fraction,
    showWhen: { changesOnly: [true] },
  }),
  safeGesture: option.text({
    title: 'Safe gesture',
    description: 'What the device does when in doubt.',
    default: 'rest',
  }),
  timeoutMs: option.number({
    title: 'Safe within',
    unit: 'ms',
    description: "From the last sample that led to a prediction. Allow for the window's step and the model's latency.",
    default: 300,
    minimum: 20,
    maximum: 600_000,
  }),
  maxLeadOff: option.integer({
    title: 'Electrodes off',
    description: 'More channels than this with an electrode off bring the safe state.',
    default: 0,
    minimum: 0,
    maximum: MAX_CHANNELS,
    advanced: true,
  }),
  repeatMs: option.number({
    title: 'Repeat every',
    unit: 'ms',
    description: "Repeats the decision after this long without a message, for a device's own watchdog. 0 is never.",
    default: 0,
    minimum: 0,
    maximum: 600_000,
    advanced: true,
  }),
  strengthFrom: option.number({
    title: 'Strength 0 at',
    description: "A fraction of the gesture's range of amplitude in training.",
    default: 0.1,
    ...fraction,
    advanced: true,
  }),
  strengthTo: option.number({ title: 'Strength 1 at', default: 0.7, ...fraction, advanced: true }),
});

export interface DecisionOptions extends Static<typeof decisionSchema> {
  /** What the flow's cues call rest. */
  restLabels?: string[];
  /** The outputs to expect, until a prediction names its own. */
  outputNames?: string[];
}
