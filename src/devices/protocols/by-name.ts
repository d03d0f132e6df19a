// The device protocols by name, in the dialog's order. Options, defaults, flags and the emulator all follow from this.
import { daisy, raw } from './ads1198';
import { cyton } from './cyton';
import type { Protocol } from './protocol';
import { text } from './text';

export const protocols = {
  raw,
  daisy,
  text,
  cyton,
} satisfies Record<string, Protocol>;

export type ProtocolName = keyof typeof protocols;
