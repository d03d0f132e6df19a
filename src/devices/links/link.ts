// A serial port or a socket, as one thing: bytes to write, answers to wait for, and then a stream to consume.
import { MyographError } from '../../base/errors';

const MAX_UNREAD_BYTES = 4 * 2 ** 20;
const MAX_ANSWER_BYTES = 16_384;
const NO_BYTES = Buffer.alloc(0);

/** The other end is gone, or is not there yet. */
export class LinkLost extends MyographError {
  constructor(message: string) {
    super('DEVICE', message);
  }
}

/** What a port or a socket does for its link. */
export interface Wire {
  write(bytes: Buffer): Promise<void>;
  close(): Promise<void>;
}

/** How long to wait, and the error to raise after that. Without one, the wait ends only with the link. */
export interface Patience {
  timeoutMs: number;
  complaint: string;
}

/** Returns a value and how many bytes it took, or nothing while more are needed. */
export type Parser<Value> = (bytes: Buffer) => [Value, number] | undefined;

export class Link {
  /** Why the link ended. Bytes that came before that can still be read. */
  fault?: MyographError;
  private unread: Buffer = NO_BYTES;
  private wake?: () => void;
  private closing?: Promise<void>;

  constructor(
    readonly name: string,
    private readonly wire: Wire,
  ) {}

  /** The wire calls this, and does not reuse `bytes`. */
  arrived(bytes: Buffer): void {
    if (this.fault) return;
    this.unread = this.unread.length > 0 ? Buffer.concat([this.unread, bytes]) : bytes;
    if (this.unread.length > MAX_UNREAD_BYTES) this.ended(this.tooLong(MAX_UNREAD_BYTES));
    this.wake?.();
  }

  ended(fault: MyographError): void {
    this.fault ??= fault;
    this.wake?.();
  }

  /** Text is sent as Latin-1. Resolves when the system has taken the bytes. */
  async write(bytes: Buffer | string): Promise<void> {
    if (this.fault) throw this.fault;
    if (bytes.length > 0) await this.wire.write(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes);
  }

  /** One reader at a time. */
  async read<Value>(parse: Parser<Value>, patience?: Patience): Promise<Value> {
    const deadline = performance.now() + (patience?.timeoutMs ?? Infinity);
    for (let late = false; ; late = !(await this.change(deadline - performance.now()))) {
      const parsed = parse(this.unread);
      if (parsed) {
        this.unread = this.unread.subarray(parsed[1]);
        return parsed[0];
      }
      if (this.fault) throw this.fault;
      if (patience && late) throw new MyographError('DEVICE', patience.complaint);
    }
  }

  readBytes(count: number, patience?: Patience): Promise<Buffer> {
    return this.read((bytes) => (bytes.length < count ? undefined : [bytes.subarray(0, count), count]), patience);
  }

  /** UTF-8 text up to `end`, which is dropped. */
  readText(end: string, patience?: Patience, maxBytes: number = MAX_ANSWER_BYTES): Promise<string> {
    return this.read((bytes) => {
      const length = bytes.indexOf(end);
      if ((length < 0 ? bytes.length : length) > maxBytes) throw this.tooLong(maxBytes);
      return length < 0 ? undefined : [bytes.toString('utf8', 0, length), length + end.length];
    }, patience);
  }

  /** Drops what comes until the link is quiet for `quietMs`, has ended, or `timeoutMs` is over. */
  async discardUntilQuiet(quietMs: number, timeoutMs: number): Promise<void> {
    const deadline = performance.now() + timeoutMs;
    do this.unread = NO_BYTES;
    while (!this.fault && performance.now() < deadline && (await this.change(quietMs)));
  }

  /** Hands over all bytes from now on, the unread ones first. Rejects when the link ends or `take` throws. */
  async consume(take: (bytes: Buffer) => void): Promise<never> {
    for (;;) take(await this.read((bytes) => (bytes.length > 0 ? [bytes, bytes.length] : undefined)));
  }

  /** Resolves when the port or socket is free. */
  close(): Promise<void> {
    this.ended(new LinkLost(`The connection to ${this.name} is closed.`));
    // A port whose device is gone may refuse to close.
    this.closing ??= this.wire.close().catch(() => undefined);
    return this.closing;
  }

  tooLong(limitBytes: number): MyographError {
    return new MyographError(
      'LIMIT',
      `${this.name} sent an answer beyond the limit of ${limitBytes} bytes. Check that it is the device that you chose.`,
    );
  }

  /** Resolves with whether bytes came or the link ended within the time. */
  private change(timeoutMs: number): Promise<boolean> {
    if (timeoutMs <= 0) return Promise.resolve(false);
    return new Promise((resolve) => {
      // After a stall of this machine timers run first, so the bytes that waited get their turn before the verdict.
      const timer = timeoutMs < Infinity ? setTimeout(() => setImmediate(resolve, false), timeoutMs) : undefined;
      this.wake = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}
