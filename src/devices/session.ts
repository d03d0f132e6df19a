// One attempt to talk to a device, or to play one. It opens the links, and closes them all at its end.
import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Endpoint } from './links/address';
import type { Link, Patience } from './links/link';
import type { Binding, SerialSettings } from './links/ports';
import { openSerial } from './links/serial';
import { acceptOne, dial } from './links/tcp';

interface Closable {
  close(): Promise<void>;
}

export interface SessionContext {
  warn(text: string): void;
  /** Outlasts the session, so that a reconnect can insist on the same device. */
  memory?: Map<string, string>;
  /** Stands in for serialport's own. */
  binding?: Binding;
}

export class Session {
  readonly warn: (text: string) => void;
  readonly memory: Map<string, string>;
  private readonly ending = new AbortController();
  private readonly opened: Promise<Closable>[] = [];

  constructor(private readonly context: SessionContext) {
    this.warn = (text) => context.warn(text);
    this.memory = context.memory ?? new Map();
    setMaxListeners(0, this.ended);
  }

  get ended(): AbortSignal {
    return this.ending.signal;
  }

  openSerial(settings: SerialSettings): Promise<Link> {
    return this.own(() => openSerial(settings, this.context.binding));
  }

  dial(endpoint: Endpoint): Promise<Link> {
    return this.own(() => dial(endpoint, this.ended));
  }

  accept(endpoint: Endpoint, patience?: Patience): Promise<Link> {
    return this.own(() => acceptOne(endpoint, this.ended, patience));
  }

  /** Opens anything else that must close with the session. */
  own<Opened extends Closable>(open: () => Promise<Opened>): Promise<Opened> {
    this.ended.throwIfAborted();
    const opening = open();
    this.opened.push(opening);
    return opening;
  }

  /** Rejects if the session ends meanwhile. */
  sleep(durationMs: number): Promise<void> {
    return sleep(durationMs, undefined, { signal: this.ended });
  }

  /** Rejects when the session ends. */
  async untilEnded(): Promise<never> {
    if (!this.ended.aborted) await once(this.ended, 'abort');
    throw this.ended.reason;
  }

  /** Resolves when every port is free. */
  async close(): Promise<void> {
    this.ending.abort();
    await Promise.allSettled(this.opened.map(async (opening) => (await opening).close()));
  }
}
