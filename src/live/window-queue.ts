// Hands windows to a slow consumer one at a time. Live ones that wait too long are dropped; a replay is held back instead.
import { MyographError } from '../base/errors';
import { holdBack } from '../pipeline/backlog';
import type { Window } from '../signal/signal';

export const MAX_LIVE_WINDOWS = 256;
export const MAX_QUEUE_BYTES = 256 * 2 ** 20;
const RECENT_MS = 10_000;

interface Item {
  /** Absent for a message that only keeps its place in line. */
  window?: Window;
  queuedAtMs: number;
  work(): Promise<void> | void;
  resolve(): void;
  reject(error: unknown): void;
}

const isLive = ({ window }: Item): boolean => window !== undefined && !window.replay;

export class WindowQueue {
  dropped = 0;
  private droppedAtMs = -Infinity;
  private items: Item[] = [];
  private bytes = 0;
  private live = 0;
  private working = false;
  private readyAtMs = 0;

  constructor(private readonly maxWaitMs: number) {}

  get fallingBehind(): boolean {
    return performance.now() - this.droppedAtMs < RECENT_MS;
  }

  /** Settles as `work` does, or resolves if the window is dropped. */
  async add(work: Item['work'], window?: Window): Promise<void> {
    const bytes = window?.data.length ?? 0;
    if (window && !window.replay) {
      while (this.live > 0 && (this.live >= MAX_LIVE_WINDOWS || this.bytes + bytes > MAX_QUEUE_BYTES))
        this.dropOldestLive();
    }
    if (this.bytes + bytes > MAX_QUEUE_BYTES) {
      throw new MyographError(
        'LIMIT',
        `${MAX_QUEUE_BYTES / 2 ** 20} MB of windows are waiting, so this one was left out. Send less at once, or replay with emg-recording.`,
      );
    }
    const release = window?.replay ? holdBack(window.stream) : undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        const item = { window, queuedAtMs: performance.now(), work, resolve, reject };
        this.items.push(item);
        this.bytes += bytes;
        if (isLive(item)) this.live++;
        if (!this.working) void this.drain();
      });
    } finally {
      release?.();
    }
  }

  /** Waiting for a model to load is not falling behind. */
  forgiveWait(): void {
    this.readyAtMs = performance.now();
  }

  dropLive(): void {
    while (this.live > 0) this.dropOldestLive();
  }

  clear(): void {
    while (this.items.length > 0) this.take(0).resolve();
  }

  private take(index: number): Item {
    const [item] = this.items.splice(index, 1);
    this.bytes -= item.window?.data.length ?? 0;
    if (isLive(item)) this.live--;
    return item;
  }

  private dropOldestLive(): void {
    this.dropped++;
    this.droppedAtMs = performance.now();
    this.take(this.items.findIndex(isLive)).resolve();
  }

  private async drain(): Promise<void> {
    this.working = true;
    while (this.items.length > 0) {
      const [first] = this.items;
      const waitedMs = performance.now() - Math.max(first.queuedAtMs, this.readyAtMs);
      if (isLive(first) && this.live > 1 && waitedMs > this.maxWaitMs) {
        this.dropOldestLive();
        continue;
      }
      const { work, resolve, reject } = this.take(0);
      try {
        await work();
        resolve();
      } catch (error) {
        reject(error);
      }
    }
    this.working = false;
  }
}
