// Cuts bytes into frames that have no checksum. A frame is passed on only once what follows it confirms its place.
import { allFit, likeliestStart, type Search } from './alignment';
import { firstChipFrom } from './chip-order';
import { type FrameLayout, sameStatus } from './frame-layout';

/** Noise passes for this many frames of one chip about once in 200 million. */
const LOCK_FRAMES = 8;
/** Fewer will do before a pause, if they end exactly where the bytes do. */
const QUIET_LOCK_FRAMES = 3;
/** How long frames are held while the order of the chips is open. This bounds the buffer. */
const MAX_HELD_FRAMES = 256;
const REMEMBERED_READS = 8;
const STATUS_BYTES = 3;

export interface FrameSink {
  /** `missed` estimates the frames lost just before this one. */
  frame(bytes: Buffer, at: number, missed: number): void;
  /** The first chip had to be guessed. */
  unsureOfOrder?(): void;
}

export class Framer {
  private bytes: Buffer = Buffer.alloc(0);
  /** Where the next frame starts; while not locked, where it would have. */
  private at = 0;
  private locked = false;
  private last?: Buffer;
  /** Bytes passed over since the last frame, or since the start. */
  private skipped = 0;
  private readEnds: number[] = [];

  constructor(
    private readonly layout: FrameLayout,
    private readonly sink: FrameSink,
  ) {}

  push(chunk: Buffer): void {
    // A search looks back by less than a frame.
    const spent = Math.max(0, this.at - this.layout.frameBytes);
    this.bytes = Buffer.concat([this.bytes.subarray(spent), chunk]);
    this.at -= spent;
    this.readEnds = [...this.readEnds.map((end) => end - spent), this.bytes.length].slice(-REMEMBERED_READS);
    this.drain(false);
  }

  /** The line has gone quiet. Bytes that end on a frame's boundary confirm it, as a next frame would have. */
  settle(): void {
    this.drain(true);
  }

  private drain(quiet: boolean): void {
    while (this.locked ? this.follow(quiet) : this.seek(quiet));
  }

  private framesFrom(at: number): number {
    return Math.floor((this.bytes.length - at) / this.layout.frameBytes);
  }

  private searchFrom(at: number): Search {
    const { layout, bytes, last } = this;
    // One frame is spare, so that every candidate has as many.
    return { layout, bytes, last, frames: Math.max(1, Math.min(LOCK_FRAMES, this.framesFrom(at) - 1)) };
  }

  /** Passes on one frame, or loses the lock. Returns false to wait for bytes. */
  private follow(quiet: boolean): boolean {
    const { layout, bytes, at } = this;
    const next = at + layout.frameBytes;
    const following = this.framesFrom(next);
    if (following < (quiet ? 0 : 2)) return false;
    if (!layout.fits(bytes, at)) return this.unlock();
    if (next === bytes.length) return this.pass();
    if (next + STATUS_BYTES <= bytes.length && this.isSteady()) return this.pass();
    if (following < (quiet ? 1 : LOCK_FRAMES + 1)) return false;
    const best = likeliestStart(this.searchFrom(next), next - (layout.periodBytes >> 1), next);
    return best === next && layout.fits(bytes, next) ? this.pass() : this.unlock();
  }

  /** The usual case: the status is as before and comes again on time, and no channel can be posing as it. */
  private isSteady(): boolean {
    const { layout, bytes, at, last } = this;
    const next = at + layout.frameBytes;
    const status = layout.status(bytes, at, 0);
    if (layout.status(bytes, next, 0) !== status) return false;
    if (last && !sameStatus(layout, last, 0, bytes, at)) return false;
    const reach = Math.min(layout.periodBytes, bytes.length - layout.frameBytes - next);
    for (let shift = 1; shift < reach; shift++) {
      // Had a loss put the true status `shift` bytes later, this byte of the frame before would be the one now at `next`.
      const mimicked = bytes[at - shift] === bytes[at] || at < shift;
      if (mimicked && layout.status(bytes, next + shift, 0) === status && layout.fits(bytes, next + shift))
        return false;
    }
    return true;
  }

  private pass(): true {
    const { frameBytes } = this.layout;
    const missed = this.last && this.skipped > 0 ? Math.max(1, Math.round(this.skipped / frameBytes)) : 0;
    this.sink.frame(this.bytes, this.at, missed);
    this.last = this.bytes.subarray(this.at, this.at + frameBytes);
    this.at += frameBytes;
    this.skipped = 0;
    return true;
  }

  private unlock(): true {
    this.locked = false;
    return this.skipTo(this.at + this.layout.frameBytes);
  }

  private skipTo(at: number): true {
    this.skipped += at - this.at;
    this.at = at;
    return true;
  }

  /** Locks, or moves on by a frame. Returns false to wait for bytes. */
  private seek(quiet: boolean): boolean {
    const { layout, bytes, at, last } = this;
    const { frameBytes, periodBytes } = layout;
    const available = this.framesFrom(at);
    const short = available <= LOCK_FRAMES;
    if (short && (!quiet || available < 1)) return false;

    const search = this.searchFrom(at);
    const best = likeliestStart(search, last ? at - (periodBytes >> 1) : at, at);
    if (best === undefined || !allFit(search, best)) return available > 1 && this.skipTo(at + frameBytes);
    const fromFirstByte = !last && this.skipped === 0 && best === at;
    if (short) {
      const enough = fromFirstByte || this.framesFrom(best) >= QUIET_LOCK_FRAMES;
      if (!enough || (bytes.length - best) % periodBytes !== 0) return false;
    }

    const slipBytes = best - at + (last ? 0 : this.skipped);
    let start = firstChipFrom({ ...search, readEnds: this.readEnds, quiet }, best, slipBytes);
    if (start === undefined) {
      if (!quiet && available < MAX_HELD_FRAMES) return false;
      this.sink.unsureOfOrder?.();
      start = best;
    }
    this.locked = true;
    return this.skipTo(start + (fromFirstByte ? 0 : frameBytes * this.doubtfulFrames(search, start)));
  }

  /** How many frames at the start of a new lock may still hold bytes from before the fault. */
  private doubtfulFrames({ layout, bytes, last, frames }: Search, start: number): number {
    // For as long as the old status shows at the old place, the slip may be yet to come.
    let unslipped = 0;
    if (last && start !== this.at) {
      const oldPlace = (frame: number): number => this.at + frame * layout.frameBytes;
      while (unslipped < frames - 1 && sameStatus(layout, last, 0, bytes, oldPlace(unslipped))) unslipped++;
    }
    const next = start + layout.frameBytes;
    return Math.max(unslipped, this.framesFrom(next) < 1 || sameStatus(layout, bytes, start, bytes, next) ? 0 : 1);
  }
}
