// Keeps a device connected: opens it again after every loss, until it is stopped.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors';
import { readDevice } from './connection';
import type { DeviceSettings } from './device-options';
import type { Binding } from './links/ports';
import type { SignalListener } from './receiver';

/** From the start of one attempt to the next. After a long one the next comes at once, so that a listener stays open. */
const RETRY_MS = 500;

export interface DeviceListener extends SignalListener {
  /** Called once for each cause in an outage, not for each attempt. */
  lost(error: unknown): void;
}

export class Device {
  private stopper?: AbortController;
  private finished: Promise<void> = Promise.resolve();

  constructor(
    private readonly settings: DeviceSettings,
    private readonly listener: DeviceListener,
    private readonly binding?: Binding,
  ) {}

  get running(): boolean {
    return this.stopper !== undefined;
  }

  start(): void {
    if (this.stopper) return;
    this.stopper = new AbortController();
    const { signal } = this.stopper;
    this.finished = this.finished.then(() => this.run(signal));
  }

  /** Resolves when the port is free. */
  stop(): Promise<void> {
    this.stopper?.abort();
    this.stopper = undefined;
    return this.finished;
  }

  private async run(stop: AbortSignal): Promise<void> {
    const { settings, binding } = this;
    const reported = new Set<string>();
    const listener: SignalListener = {
      connected: (format) => this.listener.connected?.(format),
      warn: (text) => this.listener.warn(text),
      block: (block, health) => {
        reported.clear();
        this.listener.block(block, health);
      },
    };
    const memory = new Map<string, string>();
    while (!stop.aborted) {
      const retryAt = performance.now() + RETRY_MS;
      try {
        // A new stream, so that no filter or window joins samples across the outage.
        const stream = `${settings.place}/${randomUUID().slice(0, 8)}`;
        await readDevice({ settings, stream, listener, stop, binding, memory });
      } catch (error) {
        if (!stop.aborted && !reported.has(messageOf(error))) this.listener.lost(error);
        reported.add(messageOf(error));
        await sleep(Math.max(0, retryAt - performance.now()), undefined, { signal: stop }).catch(() => undefined);
      }
    }
  }
}
