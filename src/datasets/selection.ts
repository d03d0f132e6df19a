// Which of the labelled windows an evaluation uses.
import { groupBy, range } from '../base/arrays';
import { isRest } from '../signal/prediction';
import { type Dataset, select } from './dataset';
import { evenlySpaced } from './sampling';

export interface Selection {
  /** "rest" also stands for rest's other names, such as "0". */
  withoutLabels?: string[];
  /** Give each of a subject's labels as many windows as their rarest has. */
  balance?: boolean;
  /** Use only the first so many subjects. */
  subjects?: number;
}

export const namesLabel = (name: string, label: string): boolean =>
  name === label || (name === 'rest' && isRest(label));

export function isLeftOut({ withoutLabels = [] }: Selection, label: string | undefined): boolean {
  return label !== undefined && withoutLabels.some((name) => namesLabel(name, label));
}

/** The windows that stay are evenly spaced in time, so every repetition keeps its share. */
export function balanced(data: Dataset): Dataset {
  const kept = [...groupBy(range(data.size), (index) => data.subjects[index]).values()].flatMap((own) => {
    const byLabel = [...groupBy(own, (index) => data.labels[index]).values()];
    const fewest = Math.min(...byLabel.map((windows) => windows.length));
    return byLabel.flatMap((windows) => evenlySpaced(windows, fewest));
  });
  return select(
    data,
    kept.sort((a, b) => a - b),
  );
}
