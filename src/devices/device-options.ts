// The options of a serial board, and the settings that follow from them and its protocol.
import { type Static, Type } from '@sinclair/typebox';
import { MyographError } from '../base/errors';
import { option } from '../base/options';
import { MAX_DEVICE_CHANNELS } from './protocols/ads1198';
import { protocols } from './protocols/by-name';
import type { Protocol } from './protocols/protocol';

/** A start bit, eight of data and a stop bit. */
const BAUD_PER_BYTE = 10;

const command = (title: string, placeholder: string): ReturnType<typeof option.text> =>
  option.text({
    title,
    placeholder,
    description: 'Text for the board. Write \\n, \\r or \\x1B for special bytes, and "none" to send nothing.',
    advanced: true,
  });

export const deviceSchema = Type.Object({
  port: Type.Optional(option.text({ title: 'Port', picker: 'port', placeholder: 'Such as /dev/ttyACM0 or COM3' })),
  protocol: option.choice(
    { raw: 'Raw frames, cascade', daisy: 'Raw frames, daisy chain', text: 'Text lines', cyton: 'OpenBCI Cyton' },
    { title: 'Protocol', default: 'raw' },
  ),
  channels: option.integer({
    title: 'Channels',
    description: 'Each chip has 8.',
    default: 8,
    minimum: 1,
    maximum: MAX_DEVICE_CHANNELS,
  }),
  rateHz: Type.Optional(
    option.number({
      title: 'Sample rate',
      unit: 'Hz',
      description: 'What the board is set to. This node does not change it.',
      placeholder: '2000; text 500; Cyton 250 or 125',
      minimum: 1,
      maximum: 32_000,
    }),
  ),
  gain: Type.Optional(
    option.integer({ title: 'Gain', description: 'What the chip is set to.', placeholder: '6; Cyton 24', minimum: 1 }),
  ),
  baudRate: Type.Optional(
    option.integer({
      title: 'Baud rate',
      placeholder: '921600; text 250000; Cyton 115200',
      minimum: 50,
      maximum: 100_000_000,
    }),
  ),
  autoStart: option.flag({ title: 'Start on deploy', default: true }),
  referenceVolts: option.number({
    title: 'Reference',
    unit: 'V',
    description: "The chip's own is 2.4 or 4.",
    default: 2.4,
    minimum: 0.1,
    maximum: 5.5,
    advanced: true,
    showWhen: { protocol: ['raw', 'daisy', 'text'] },
  }),
  externalGain: option.number({
    title: 'External gain',
    description: 'Of an amplifier before the chip.',
    default: 1,
    minimum: 0.001,
    maximum: 1e6,
    advanced: true,
  }),
  firstChipPin: Type.Optional(
    option.integer({
      title: 'First chip’s pin',
      description: 'A GPIO pin that is high on the first chip and low on the others. It makes their order certain.',
      placeholder: 'None',
      minimum: 1,
      maximum: 4,
      advanced: true,
      showWhen: { protocol: ['raw', 'daisy'] },
    }),
  ),
  startCommand: Type.Optional(command('Start command', 'none; text 1,0\\n; Cyton b')),
  stopCommand: Type.Optional(command('Stop command', 'none; text 0,0\\n; Cyton s')),
  silenceMs: option.number({
    title: 'Reopen after',
    unit: 'ms',
    description: 'The port is closed and opened again after this long without a sample.',
    default: 2000,
    minimum: 500,
    maximum: 3_600_000,
    advanced: true,
  }),
  blockMs: option.number({ title: 'Block length', unit: 'ms', default: 10, minimum: 1, maximum: 200, advanced: true }),
});

export type DeviceOptions = Static<typeof deviceSchema>;

export interface DeviceSettings extends DeviceOptions {
  port: string;
  rateHz: number;
  baudRate: number;
  codec: Protocol;
  microvoltsPerCode: number;
  startBytes: Buffer;
  stopBytes: Buffer;
}

function refuse(problem: string): never {
  throw new MyographError('BAD_OPTION', problem);
}

function bytesOf(command: string): Buffer {
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };
  const text = command.replace(
    /\\(x[\da-fA-F]{2}|[nrt\\])/g,
    (_match, code: string) => escapes[code] ?? String.fromCharCode(Number.parseInt(code.slice(1), 16)),
  );
  return Buffer.from(command === 'none' ? '' : text, 'latin1');
}

export function settingsOf(options: DeviceOptions): DeviceSettings {
  const { port, protocol, channels, externalGain } = options;
  const codec = protocols[protocol];
  const { gain = codec.defaultGain } = options;
  if (port === undefined) refuse('No port is chosen. Set the option port, such as /dev/ttyACM0 or COM3.');
  if (!codec.carries(channels)) {
    refuse(`Protocol ${protocol} carries ${codec.channelChoices}, not ${channels}. Correct the channels.`);
  }
  if (!codec.gains.includes(gain)) {
    refuse(
      `The chip has no gain of ${gain}. Choose one of ${codec.gains.join(', ')}; an amplifier's is the external gain.`,
    );
  }
  return {
    ...options,
    port,
    codec,
    rateHz: options.rateHz ?? codec.defaultRateHz(channels),
    baudRate: options.baudRate ?? codec.defaultBaudRate,
    microvoltsPerCode:
      (1e6 * (codec.referenceVolts ?? options.referenceVolts)) / (gain * codec.fullScale * externalGain),
    startBytes: bytesOf(options.startCommand ?? codec.startCommand),
    stopBytes: bytesOf(options.stopCommand ?? codec.stopCommand),
  };
}

/** Only a warning, because a board with native USB ignores the baud rate. */
export function baudWarning({ codec, channels, rateHz, baudRate }: DeviceSettings): string | undefined {
  const needed = Math.ceil(BAUD_PER_BYTE * codec.bytesPerSample(channels) * rateHz);
  if (needed <= baudRate) return undefined;
  return `${channels} channels at ${rateHz} Hz need about ${needed} baud, and the baud rate is ${baudRate}. Unless the board has native USB, raise it or lower the sample rate.`;
}
