// The options that several protocols share, in the dialog's order. Each protocol gives its own defaults.
import { Type } from '@sinclair/typebox';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { MAX_CHANNELS } from '../../signal/signal';

export const MAX_RATE_HZ = 32_000;

const command = (title: string): ReturnType<typeof option.text> =>
  option.text({
    title,
    description: 'Text for the board. Write \\n, \\r or \\x1B for special bytes, and "none" to send nothing.',
    advanced: true,
  });

export const commonOptions = {
  port: Type.Optional(option.text({ title: 'Port', picker: 'port', placeholder: 'Such as /dev/ttyACM0 or COM3' })),
  address: Type.Optional(option.text({ title: 'Address', description: 'HOST, or HOST:PORT for an unusual port.' })),
  searchNetwork: option.flag({
    title: 'Search the network',
    description: 'Also asks every computer on the local network for its streams, by broadcast and multicast.',
    default: false,
  }),
  stream: Type.Optional(
    option.text({ title: 'Stream', picker: 'stream', placeholder: "The stream's name or source id" }),
  ),
  channels: Type.Optional(option.integer({ title: 'Channels', minimum: 1, maximum: MAX_CHANNELS })),
  rateHz: Type.Optional(option.number({ title: 'Sample rate', unit: 'Hz', minimum: 1, maximum: MAX_RATE_HZ })),
  gain: Type.Optional(option.integer({ title: 'Gain', minimum: 1 })),
  scale: Type.Optional(
    option.number({
      title: 'Scale',
      unit: 'µV',
      description: 'How many microvolts a value of 1 stands for.',
      exclusiveMinimum: 0,
      maximum: 1e12,
    }),
  ),
  baudRate: Type.Optional(option.integer({ title: 'Baud rate', minimum: 50, maximum: 100_000_000 })),
  externalGain: option.number({
    title: 'External gain',
    description: 'Of an amplifier before the chip.',
    default: 1,
    minimum: 0.001,
    maximum: 1e6,
    advanced: true,
  }),
  startCommand: Type.Optional(command('Start command')),
  stopCommand: Type.Optional(command('Stop command')),
};

export function pickOptions<Name extends keyof typeof commonOptions>(
  ...names: Name[]
): Pick<typeof commonOptions, Name> {
  return Object.fromEntries(names.map((name) => [name, commonOptions[name]])) as Pick<typeof commonOptions, Name>;
}

export function refuseOption(problem: string): never {
  throw new MyographError('BAD_OPTION', problem);
}

/** The place of `value` among the device's `choices`, which is often its code in a command. */
export function choiceIndex(device: string, what: string, choices: readonly number[], value: number): number {
  if (!choices.includes(value))
    refuseOption(`${device} has no ${what} of ${value}. Choose one of ${choices.join(', ')}.`);
  return choices.indexOf(value);
}

/** `choices` says in words what the protocol carries. */
export function refuseChannels(
  { protocol, channels }: { protocol: string; channels?: number },
  choices: string,
): never {
  refuseOption(`Protocol ${protocol} carries ${choices}, not ${channels}. Correct the channels.`);
}
