// What every device protocol provides: its options, the host's side of a connection, and the device's side.
import type { Static, TObject, TProperties } from '@sinclair/typebox';
import type { Layout } from '../../signal/graph-types';
import type { Link } from '../links/link';
import type { Session } from '../session';

/** What a device's samples are. A code is a number as the device sends it. */
export interface SignalFormat {
  channels: number;
  rateHz: number;
  unit: 'uV' | 'a.u.';
  unitsPerCode: number;
  /** The largest code, where there is one. The smallest is one below its negative. Both count as clipped. */
  fullScale?: number;
  layout?: Layout;
}

export interface SampleSink {
  /** The next call may reuse `codes`. The lists hold channels, from 0; `clipped` adds to those at full scale. */
  sample(codes: ArrayLike<number>, leadOff?: readonly number[], clipped?: readonly number[]): void;
  /** About this many samples were lost before the next. */
  gap(samples: number): void;
  /** Labels the samples that follow. Without a label, they have none. */
  label(label?: string, repetition?: number): void;
  warn(text: string): void;
}

/** Throwing a MyographError ends the connection with that message. */
export interface Decoder {
  push(bytes: Buffer): void;
  /** No byte has come for a while, or the link has `ended`: passes on what that confirms. */
  settle?(ended: boolean): void;
}

/** A device that is connected and set up. */
export interface Acquisition {
  /** The link that carries the samples. */
  link: Link;
  /** Given by a device that describes itself. Otherwise the protocol's `format` holds. */
  format?: SignalFormat;
  /** Roughly, to tell stray bytes from a stream that does not fit. */
  bytesPerSample: number;
  decoder(sink: SampleSink): Decoder;
  /** Called at once, and again every second until samples come. A start that must not repeat goes in `connect`. */
  start?(): Promise<void>;
  /** Gets half a second, and may fail. */
  stop?(): Promise<void>;
}

/** One sample as the device would send it. `index` counts samples from 0 at each start. */
export type Encoder = (codes: ArrayLike<number>, index: number) => Buffer;

/** Sends the emulator's signal in real time. */
export interface Player {
  /** Starts or resumes. `asked` is what the host has set, where it can. */
  play(target: Pick<Link, 'write'>, encode: Encoder, asked?: Partial<SignalFormat>): void;
  pause(): void;
  /** Hears the signal's label whenever that changes, with the `index` of its first sample. */
  onLabel?(label: string | undefined, index: number): void;
}

/** The options that every device has. */
export interface CommonSettings {
  protocol: string;
  /** The port, address or stream, for messages. */
  place: string;
  /** The option useChannels, from 0. Blocks are cut down to these after decoding. */
  keptChannels?: number[];
  silenceMs: number;
  blockMs: number;
}

interface ProtocolWith<Options extends TProperties, Defaulted extends string, Needed extends string, Settings> {
  /** In the dialog's menu. */
  title: string;
  /** What a user must know to choose it. The dialog shows it under the menu. */
  hint: string;
  /** Those that apply, from common-options.ts or its own. The dialog and the command's flags are made from them. */
  options: Options;
  /** The option that says where the device is. Nothing is opened until the user has set it. */
  needs: Needed;
  defaults: Record<Defaulted, string | number>;
  /** What an empty option means, where it has no fixed default. */
  placeholders?: { [Name in keyof Options]?: string };
  /** The signal that the options describe, which is also the emulator's. Refuses options that the device lacks. */
  format(settings: Settings): SignalFormat;
  /** Doubts about options that are allowed. */
  warnings?(settings: Settings): string[];
  connect(settings: Settings, session: Session): Promise<Acquisition>;
  /** Plays the device for one host: answers its commands until the link is lost, and then rejects. */
  emulate(settings: Settings, session: Session, player: Player): Promise<never>;
}

/** The option's values, with those in `Present` sure to be there. */
export type SettingsFor<Options extends TProperties, Present extends keyof Options = never> = CommonSettings &
  Static<TObject<Options>> & { [Name in Present]: Static<Options[Name]> };

export type Protocol = ProtocolWith<TProperties, string, string, CommonSettings>;

/** Types a protocol's settings from its options and defaults, so that using one that it does not list fails to compile. */
export function defineProtocol<
  Options extends TProperties,
  Defaulted extends keyof Options & string,
  Needed extends keyof Options & string,
>(protocol: ProtocolWith<Options, Defaulted, Needed, SettingsFor<Options, NoInfer<Defaulted | Needed>>>): Protocol {
  return protocol as unknown as Protocol;
}

export const NO_CHANNELS: readonly number[] = [];
