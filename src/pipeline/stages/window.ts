// The stage behind emg-window.
import { type Static, Type } from '@sinclair/typebox';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { type Signal, samplesIn } from '../../signal/signal';
import { StreamStates } from '../../signal/stream-states';
import { Windower } from '../../signal/windower';
import type { Stage, StageDefinition } from '../stage';

const duration = { unit: 'ms', exclusiveMinimum: 0, maximum: 60_000 };

const schema = Type.Object({
  lengthMs: option.number({ title: 'Length', default: 250, ...duration }),
  stepMs: option.number({
    title: 'Step',
    description: "From one window's start to the next. Equal to the length, windows do not overlap.",
    default: 50,
    ...duration,
  }),
  context: option.integer({
    title: 'Context',
    description: 'How many successive windows each message holds. CNN-MSTGCN takes 5.',
    unit: 'windows',
    default: 1,
    minimum: 1,
    maximum: 64,
  }),
});

function wholeSamples(name: string, durationMs: number, sampleRate: number): number {
  const samples = samplesIn(durationMs, sampleRate);
  if (samples >= 1) return samples;
  throw new MyographError(
    'BAD_OPTION',
    `The window's ${name} is ${durationMs}, less than one sample at ${sampleRate} Hz. Use at least ${Math.ceil(1000 / sampleRate)}.`,
  );
}

export const windowStage: StageDefinition<typeof schema> = {
  type: 'window',
  schema,
  create({ lengthMs, stepMs, context }: Static<typeof schema>): Stage {
    const description = { type: 'window', options: { lengthMs, stepMs, context } };
    const streams = new StreamStates((first) => {
      const samples = wholeSamples('lengthMs', lengthMs, first.sampleRate);
      return new Windower({ samples, step: wholeSamples('stepMs', stepMs, first.sampleRate), context }, first);
    });
    return {
      process(input: Signal): Signal[] {
        if (input.kind === 'window') {
          throw new MyographError(
            'BAD_INPUT',
            'emg-window needs a stream, but got windows. Remove one of the two emg-window nodes.',
          );
        }
        return streams.continuedBy(input).push({ ...input, stages: [...input.stages, description] });
      },
    };
  },
};
