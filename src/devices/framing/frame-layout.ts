// What the framer must know about a protocol whose frames have a fixed length.

/** Every `at` is the index of a frame's first byte. */
export interface FrameLayout {
  frameBytes: number;
  /** A frame that is read from a multiple of this looks as good, with its chips rotated. Else `frameBytes`. */
  periodBytes: number;
  channels: number;
  chips: number;
  /** Whether the bits that never change are in place. */
  fits(bytes: Buffer, at: number): boolean;
  /** Bits of one chip that seldom change. Those of the first chip lie within the frame's first three bytes. */
  status(bytes: Buffer, at: number, chip: number): number;
  code(bytes: Buffer, at: number, channel: number): number;
}

/** Bits needed for the step between two frames, as a mean over channels. Bytes read out of place make big steps. */
export function stepBits(
  layout: FrameLayout,
  before: Buffer,
  beforeAt: number,
  after: Buffer,
  afterAt: number,
): number {
  let bits = 0;
  for (let channel = 0; channel < layout.channels; channel++) {
    const step = layout.code(after, afterAt, channel) - layout.code(before, beforeAt, channel);
    bits += 32 - Math.clz32(Math.abs(step));
  }
  return bits / layout.channels;
}

export function sameStatus(layout: FrameLayout, one: Buffer, oneAt: number, other: Buffer, otherAt: number): boolean {
  for (let chip = 0; chip < layout.chips; chip++) {
    if (layout.status(one, oneAt, chip) !== layout.status(other, otherAt, chip)) return false;
  }
  return true;
}
