// What every serial protocol provides, in both directions.

/** How a board is built, as far as its bytes show it. */
export interface Wiring {
  channels: number;
  /** The GPIO pin, from 1 to 4, that is high on the first chip and low on all others. */
  firstChipPin?: number;
}

export interface SampleSink {
  /** `codes` is reused by the next call. `leadOff` lists channels, from 0. */
  sample(codes: Int32Array, leadOff: readonly number[]): void;
  /** About this many samples were lost before the next. */
  gap(samples: number): void;
  warn(text: string): void;
}

export interface Decoder {
  push(bytes: Buffer): void;
  /** No byte has come for a while: passes on what the silence confirms. */
  settle(): void;
}

export interface Protocol {
  /** The largest code. The smallest is one below its negative. */
  fullScale: number;
  gains: number[];
  defaultGain: number;
  defaultBaudRate: number;
  /** Set where the board gives no choice. */
  referenceVolts?: number;
  startCommand: string;
  stopCommand: string;
  /** In words, for a refusal. */
  channelChoices: string;
  carries(channels: number): boolean;
  defaultRateHz(channels: number): number;
  bytesPerSample(channels: number): number;
  decoder(wiring: Wiring, sink: SampleSink): Decoder;
  /** One sample as a board would send it. `index` counts samples from 0. */
  encode(codes: ArrayLike<number>, wiring: Wiring, index: number, leadOff?: readonly number[]): Buffer;
}

export const NO_CHANNELS: readonly number[] = [];
