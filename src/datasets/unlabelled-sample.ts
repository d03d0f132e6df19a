// Gathers a stretch of signal without its labels, to adapt a model on.
import { MyographError } from '../base/errors';
import type { Window } from '../signal/signal';
import type { Dataset } from './dataset';
import { DatasetBuilder } from './dataset-builder';

export class UnlabelledSample {
  private readonly builder = new DatasetBuilder();
  /** For each channel, the windows in which the board flagged it. */
  private readonly flags = new Map<number, number>();
  private heardMs = 0;

  constructor(private readonly wantedMs: number = Infinity) {}

  get fraction(): number {
    return this.heardMs / this.wantedMs;
  }

  get isEmpty(): boolean {
    return this.builder.size === 0;
  }

  /** The channels that were off or clipped for most of the time. */
  get flagged(): number[] {
    return [...this.flags].filter(([, windows]) => windows > this.builder.size / 2).map(([channel]) => channel);
  }

  add(window: Window): void {
    this.builder.add({ ...window, label: '', repetition: 1 });
    this.heardMs += (1000 * window.step) / window.sampleRate;
    for (const channel of new Set([...(window.leadOff ?? []), ...(window.clipped ?? [])])) {
      this.flags.set(channel, (this.flags.get(channel) ?? 0) + 1);
    }
  }

  build(): Dataset {
    if (this.isEmpty) throw new MyographError('BAD_INPUT', 'No windows arrived to adapt on. Start the source first.');
    return this.builder.build();
  }
}
