// Signal without labels that is being gathered for a command.
import { UnlabelledSample } from '../../src/datasets/unlabelled-sample';
import type { Window } from '../../src/signal/signal';

/** Stands for the trainer's own input, where others are named by their classifier's id. */
export const OWN_INPUT = '';

export class Listening {
  sample: UnlabelledSample;
  gestures?: string[];
  private source?: string;

  constructor(
    readonly command: 'adapt' | 'recentre',
    private readonly wantedMs: number,
    /** Stops the windows that come from classifiers. */
    readonly stop: () => void,
  ) {
    this.sample = new UnlabelledSample(wantedMs);
  }

  isFrom(source: string): boolean {
    return source === (this.source ?? OWN_INPUT);
  }

  /** One source is heard, so that no window counts twice: the trainer's own input, or else the first classifier. */
  hear(window: Window, source: string): void {
    if (source === OWN_INPUT && !this.isFrom(source)) this.sample = new UnlabelledSample(this.wantedMs);
    if (source === OWN_INPUT || this.source === undefined) this.source = source;
    if (this.isFrom(source)) this.sample.add(window);
  }
}
