// Turns markers into labels: each holds from its time until the next, and an empty one means no label.
import type { SampleSink } from '../protocols/protocol';

const MAX_WAITING = 1000;
const MAX_LABELS = 1000;
const MAX_LABEL_LENGTH = 200;
/** Times that are equal on paper may differ in their last digits. */
const SAME_TIME_SECONDS = 1e-6;

export class Labels {
  private readonly waiting: { label: string; time: number }[] = [];
  /** How often each label has begun. */
  private readonly repetitions = new Map<string, number>();
  private current = '';

  /** A marker that comes after its samples, or has no time, holds from the next sample. */
  mark(text: string, time = -Infinity): void {
    const label = text.trim().slice(0, MAX_LABEL_LENGTH);
    if (this.waiting.push({ label, time: Number.isNaN(time) ? -Infinity : time }) > MAX_WAITING) this.waiting.shift();
  }

  /** Called before each sample, with its time. */
  apply(time: number, sink: SampleSink): void {
    let label = this.current;
    while (this.waiting.length > 0 && this.waiting[0].time <= time + SAME_TIME_SECONDS) {
      [{ label }] = this.waiting.splice(0, 1);
    }
    if (label === this.current) return;
    this.current = label;
    if (this.repetitions.size === MAX_LABELS) this.repetitions.clear();
    this.repetitions.set(label, (this.repetitions.get(label) ?? 0) + 1);
    sink.label(label || undefined, this.repetitions.get(label));
  }
}
