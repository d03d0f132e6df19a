// What the boards share that only stream to a serial port, between a start and a stop command that the user may change.
import type { Session } from '../session';
import { pickOptions, refuseOption } from './common-options';
import type { Acquisition, Decoder, Player, SampleSink, SettingsFor, SignalFormat } from './protocol';

/** A start bit, eight of data and a stop bit. */
const BAUD_PER_BYTE = 10;

export const boardOptions = pickOptions('port', 'channels', 'rateHz', 'baudRate', 'startCommand', 'stopCommand');

export type BoardSettings = SettingsFor<
  typeof boardOptions,
  'port' | 'channels' | 'baudRate' | 'startCommand' | 'stopCommand'
>;

/** How a board is built, as far as its bytes show it. */
export interface Wiring {
  channels: number;
  /** The GPIO pin, from 1 to 4, that is high on the first chip and low on all others. */
  firstChipPin?: number;
}

/** A board's bytes, in both directions. */
export interface Codec {
  bytesPerSample(channels: number): number;
  decoder(wiring: Wiring, sink: SampleSink): Decoder;
  /** One sample as a board would send it. `index` counts samples from 0. */
  encode(codes: ArrayLike<number>, wiring: Wiring, index: number, leadOff?: readonly number[]): Buffer;
}

export interface Converter {
  fullScale: number;
  gains: number[];
}

export function converterScale(
  { fullScale, gains }: Converter,
  { gain, externalGain, referenceVolts }: { gain: number; externalGain: number; referenceVolts: number },
): Pick<SignalFormat, 'unit' | 'unitsPerCode' | 'fullScale'> {
  if (!gains.includes(gain)) {
    refuseOption(
      `The chip has no gain of ${gain}. Choose one of ${gains.join(', ')}; an amplifier's is the external gain.`,
    );
  }
  return { unit: 'uV', unitsPerCode: (1e6 * referenceVolts) / (gain * fullScale * externalGain), fullScale };
}

export function commandBytes(command: string): Buffer {
  const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\' };
  const text = command.replace(
    /\\(x[\da-fA-F]{2}|[nrt\\])/g,
    (_match, code: string) => escapes[code] ?? String.fromCharCode(Number.parseInt(code.slice(1), 16)),
  );
  return Buffer.from(command === 'none' ? '' : text, 'latin1');
}

/** Only a warning, because a board with native USB ignores the baud rate. */
export function baudWarnings(
  codec: Pick<Codec, 'bytesPerSample'>,
  { channels, rateHz, baudRate }: { channels: number; rateHz: number; baudRate: number },
): string[] {
  const needed = Math.ceil(BAUD_PER_BYTE * codec.bytesPerSample(channels) * rateHz);
  if (needed <= baudRate) return [];
  return [
    `${channels} channels at ${rateHz} Hz need about ${needed} baud, and the baud rate is ${baudRate}. Unless the board has native USB, raise it or lower the sample rate.`,
  ];
}

export async function connectBoard(codec: Codec, settings: BoardSettings, session: Session): Promise<Acquisition> {
  const link = await session.openSerial(settings);
  return {
    link,
    bytesPerSample: codec.bytesPerSample(settings.channels),
    decoder: (sink) => codec.decoder(settings, sink),
    start: () => link.write(commandBytes(settings.startCommand)),
    stop: () => link.write(commandBytes(settings.stopCommand)),
  };
}

/** Streams from the first moment, like a board that was left running. It ignores commands. */
export async function emulateBoard(
  codec: Codec,
  settings: BoardSettings,
  session: Session,
  player: Player,
): Promise<never> {
  const link = await session.openSerial(settings);
  player.play(link, (codes, index) => codec.encode(codes, settings, index));
  return link.consume(() => undefined);
}
