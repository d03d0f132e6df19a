// Keeps a board connected: opens its port again after every loss, until it is stopped.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors';
import { readBoard } from './connection';
import type { DeviceSettings } from './device-options';
import type { Binding } from './ports';
import type { SignalListener } from './receiver';

const RETRY_MS = 500;

export interface BoardListener extends SignalListener {
  /** Called once for each cause in an outage, not for each attempt. */
  lost(error: unknown): void;
}

export class Board {
  private stopper?: AbortController;
  private finished: Promise<void> = Promise.resolve();

  constructor(
    private readonly settings: DeviceSettings,
    private readonly listener: BoardListener,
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
      warn: (text) => this.listener.warn(text),
      block: (block, health) => {
        reported.clear();
        this.listener.block(block, health);
      },
    };
    while (!stop.aborted) {
      try {
        // A new stream, so that no filter or window joins samples across the outage.
        await readBoard({ settings, stream: `${settings.port}/${randomUUID().slice(0, 8)}`, listener, stop, binding });
      } catch (error) {
        if (!stop.aborted && !reported.has(messageOf(error))) this.listener.lost(error);
        reported.add(messageOf(error));
        await sleep(RETRY_MS, undefined, { signal: stop }).catch(() => undefined);
      }
    }
  }
}
