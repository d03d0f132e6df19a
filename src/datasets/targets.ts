// The targets of a dataset's windows: what a regression model learns to estimate from each.
import { MyographError } from '../base/errors';
import { floatsOf, type Window } from '../signal/signal';
import { sameNames } from '../signal/targets';

export interface WindowTargets {
  names: string[];
  /** [windows, names] */
  values: Float32Array;
}

export function pickTargets({ names, values }: WindowTargets, indices: readonly number[]): WindowTargets {
  const width = names.length;
  const picked = new Float32Array(indices.length * width);
  for (const [row, index] of indices.entries()) {
    picked.set(values.subarray(index * width, (index + 1) * width), row * width);
  }
  return { names, values: picked };
}

export function requireSameTargets(expected: string[] | undefined, actual: string[] | undefined, owner: string): void {
  if (sameNames(expected, actual)) return;
  const [wanted, found] = [expected, actual].map((names) => (names ? `the targets ${names.join(', ')}` : 'no targets'));
  throw new MyographError(
    'MISMATCH',
    `The signal has ${found}, unlike ${owner}, with ${wanted}. Use the same targets or directions, or start anew.`,
  );
}

/** The targets of a dataset while it grows. Either all of its windows have them, or none. */
export class TargetTable {
  /** Longer than needed where there is room left. */
  private stored?: WindowTargets;

  constructor(
    private size = 0,
    targets?: WindowTargets,
  ) {
    this.stored = targets;
  }

  /** Valid until the next change. */
  get targets(): WindowTargets | undefined {
    const { stored, size } = this;
    return stored && { names: stored.names, values: stored.values.subarray(0, size * stored.names.length) };
  }

  requireFitting({ targets }: Window): void {
    if (this.size > 0) requireSameTargets(this.stored?.names, targets?.names, 'the windows collected so far');
  }

  push({ targets }: Window): void {
    if (this.size === 0) this.stored = targets && { names: [...targets.names], values: new Float32Array() };
    if (this.stored && targets) {
      const { names, values } = this.stored;
      const start = this.size * names.length;
      if (start === values.length) {
        this.stored = { names, values: new Float32Array(2 * (start + names.length)) };
        this.stored.values.set(values);
      }
      this.stored.values.set(floatsOf(targets), start);
    }
    this.size++;
  }

  keep(indices: readonly number[]): void {
    this.stored &&= pickTargets(this.stored, indices);
    this.size = indices.length;
  }
}
