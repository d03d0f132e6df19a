// The options of emg-control-test.
import { type Static, Type } from '@sinclair/typebox';
import { option } from '../base/options';

const duration = { unit: 'ms', maximum: 120_000 };

export const controlTestSchema = Type.Object({
  gestures: option.text({
    title: 'Gestures',
    description: 'Those that the Motion Test asks for, separated by commas.',
    placeholder: 'All that the model knows',
    default: '',
  }),
  repetitions: option.integer({
    title: 'Repetitions',
    description: 'Of each gesture in the Motion Test.',
    default: 3,
    minimum: 1,
    maximum: 100,
  }),
  targets: option.integer({
    title: 'Targets',
    description: 'On the ring of the target test. Each is one trial.',
    default: 8,
    minimum: 2,
    maximum: 100,
  }),
  left: option.text({
    title: 'Left',
    description: "The gesture, or the regression model's output, that moves the cursor this way.",
    default: 'flex',
  }),
  right: option.text({ title: 'Right', default: 'extend' }),
  up: option.text({ title: 'Up', default: 'open' }),
  down: option.text({ title: 'Down', default: 'fist' }),
  restMs: option.number({ title: 'Rest between', default: 2000, minimum: 0, ...duration }),
  rightPredictions: option.integer({
    title: 'Complete after',
    unit: 'right predictions',
    default: 20,
    minimum: 1,
    maximum: 1000,
    advanced: true,
  }),
  motionLimitMs: option.number({
    title: 'Time for a motion',
    default: 10_000,
    minimum: 100,
    ...duration,
    advanced: true,
  }),
  targetLimitMs: option.number({
    title: 'Time for a target',
    default: 15_000,
    minimum: 100,
    ...duration,
    advanced: true,
  }),
  dwellMs: option.number({ title: 'Dwell', default: 1000, minimum: 1, ...duration, advanced: true }),
  ringRadius: option.number({
    title: 'Ring radius',
    description: 'The field is a square, 2 units wide.',
    default: 0.6,
    minimum: 0.1,
    maximum: 0.95,
    advanced: true,
  }),
  targetWidth: option.number({ title: 'Target width', default: 0.3, minimum: 0.02, maximum: 1, advanced: true }),
  speedPerS: option.number({
    title: 'Cursor speed',
    unit: 'units/s',
    description: 'At full strength.',
    default: 0.6,
    minimum: 0.05,
    maximum: 5,
    advanced: true,
  }),
  leastStrength: option.number({
    title: 'Least strength',
    description: 'A weaker gesture moves the cursor as if it had this strength. With 0, it may not move it at all.',
    default: 0.4,
    minimum: 0,
    maximum: 1,
    advanced: true,
  }),
});

export type ControlTestOptions = Static<typeof controlTestSchema>;
