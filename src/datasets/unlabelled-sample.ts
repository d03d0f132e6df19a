// Gathers a stretch of signal without its labels, to re-centre a model on.
import { MyographError } from '../base/errors';
import type { Window } from '../signal/signal';
import type { Dataset } from './dataset';
import { DatasetBuilder } from './dataset-builder';

export class UnlabelledSample {
  private readonly builder = new DatasetBuilder();
  private heardMs = 0;

  constructor(private readonly wantedMs: number = Infinity) {}

  get fraction(): number {
    return this.heardMs / this.wantedMs;
  }

  add(window: Window): void {
    this.builder.add({ ...window, label: '', repetition: 1 });
    this.heardMs += (1000 * window.step) / window.sampleRate;
  }

  build(): Dataset {
    if (this.builder.size === 0)
      throw new MyographError('BAD_INPUT', 'No windows arrived to re-centre on. Start the source first.');
    return this.builder.build();
  }
}
