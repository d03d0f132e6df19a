// The device protocols by name, in the dialog's order. Options, defaults, flags and the emulator all follow from this.
import { daisy, raw } from './ads1198';
import { bitalino } from './bitalino';
import { bridge } from './bridge';
import { cyton } from './cyton';
import { lines } from './lines';
import { lsl } from './lsl';
import { muovi } from './muovi';
import { myo } from './myo';
import type { Protocol } from './protocol';
import { quattrocento } from './quattrocento';
import { sessantaquattro } from './sessantaquattro';
import { text } from './text';
import { trigno } from './trigno';

export const protocols = {
  bridge,
  raw,
  daisy,
  text,
  cyton,
  lsl,
  quattrocento,
  sessantaquattro,
  muovi,
  trigno,
  myo,
  bitalino,
  lines,
} satisfies Record<string, Protocol>;

export type ProtocolName = keyof typeof protocols;
