// A dataset's columns while they grow. An object a window would make every collection and every build slow.
import { pickWindows, type WindowColumns } from './dataset';

const FIRST_CAPACITY = 256;

export interface WindowRow {
  label: number;
  subject: number;
  repetition: number;
  contraction: number;
  frames: number[];
  onset: number;
}

export class WindowTable {
  size: number;
  /** Longer than `size` where there is room left. */
  private stored: Required<WindowColumns>;

  constructor(
    private readonly context: number,
    columns?: WindowColumns,
  ) {
    this.size = columns?.labels.length ?? 0;
    this.stored = this.withRoom(columns);
  }

  /** Valid for the first `size` windows, until the next change. */
  get columns(): WindowColumns {
    return this.stored;
  }

  push({ label, subject, repetition, contraction, frames, onset }: WindowRow): void {
    if (this.size === this.stored.labels.length) this.stored = this.withRoom(this.stored);
    const { stored, size } = this;
    stored.labels[size] = label;
    stored.subjects[size] = subject;
    stored.repetitions[size] = repetition;
    stored.contractions[size] = contraction;
    stored.frames.set(frames, 2 * this.context * size);
    stored.onsets[size] = onset;
    this.size++;
  }

  keep(indices: readonly number[]): void {
    this.size = indices.length;
    this.stored = this.withRoom(pickWindows(this.stored, this.context, indices));
  }

  private withRoom(columns?: WindowColumns): Required<WindowColumns> {
    const capacity = Math.max(FIRST_CAPACITY, 2 * this.size);
    const longer = (name: keyof WindowColumns, width = 1): Int32Array => {
      const column = new Int32Array(capacity * width);
      column.set(columns?.[name] ?? []);
      return column;
    };
    return {
      labels: longer('labels'),
      subjects: longer('subjects'),
      repetitions: longer('repetitions'),
      contractions: longer('contractions'),
      frames: longer('frames', 2 * this.context),
      onsets: longer('onsets'),
    };
  }
}
