// Numbers the repetitions of recordings that state none. Each run of a gesture is one, and rest adds none of its own.
import { groupBy } from '../base/arrays';
import { isRest } from '../signal/prediction';
import type { Stretch } from './recording';

/** Whether rest comes more often than the gestures shows only later, so up to this many values are held back. */
const HELD_VALUES = 2 ** 22;

interface Run {
  subject: string;
  label: string;
  repetition: number;
}

/** By its name, or because it stands between all the others. */
function restAmong(counts: Map<string, number>): string | undefined {
  const [[label, most], ...others] = [...counts].sort((a, b) => b[1] - a[1]);
  const total = others.reduce((sum, [, count]) => sum + count, 0);
  const separates = others.length > 1 && most >= Math.max(3, total - 1);
  return others.length > 0 && most > others[0][1] && (isRest(label) || separates) ? label : undefined;
}

/** Each rest goes with the contraction after it where the recording starts at rest, and else with the one before. */
function joinNeighbours(runs: Run[], rest: string, earlier?: Run): void {
  const ordered = runs[0].label === rest ? runs.toReversed() : runs;
  let neighbour = ordered.find(({ label }) => label !== rest) ?? earlier;
  for (const run of ordered) {
    if (run.label !== rest) neighbour = run;
    else if (neighbour) run.repetition = neighbour.repetition;
  }
}

/** One counter serves all the files of a reading, since a subject's runs go on from file to file. */
export class RepetitionCounter {
  /** Runs so far, by subject and label. */
  private readonly counts = new Map<string, Map<string, number>>();

  /** For one file. Its stretches have their subject. */
  async *numbered(stretches: AsyncIterable<Stretch>, hasOneLabel: boolean): AsyncGenerator<Stretch> {
    const held: { stretch: Stretch; run?: Run }[] = [];
    const runs: Run[] = [];
    let run: Run | undefined;
    /** The last contraction that was handed on. */
    let earlier: Run | undefined;
    let values = 0;
    const release = (): Stretch[] => {
      for (const [subject, own] of groupBy(runs.splice(0), ({ subject }) => subject)) {
        const rest = restAmong(this.countsOf(subject));
        if (rest !== undefined) joinNeighbours(own, rest, earlier?.subject === subject ? earlier : undefined);
        earlier = own.findLast(({ label }) => label !== rest && !isRest(label)) ?? earlier;
      }
      values = 0;
      return held
        .splice(0)
        .map(({ stretch, run }) => ({ ...stretch, repetition: stretch.repetition ?? run?.repetition }));
    };
    try {
      for await (const stretch of stretches) {
        const { subject = '', label, repetition } = stretch;
        if (label === undefined) run = undefined;
        else if (run?.label !== label || run.subject !== subject) {
          run = this.nextRun(subject, label);
          runs.push(run);
        }
        held.push({ stretch, run });
        values += stretch.values.length;
        // Rest at the end of what is held would look like one too many.
        const most = label === undefined || isRest(label) ? 2 * HELD_VALUES : HELD_VALUES;
        if (hasOneLabel || repetition !== undefined || runs.length === 0 || values > most || held.length > 2 ** 16)
          yield* release();
      }
    } catch (error) {
      yield* release();
      throw error;
    }
    yield* release();
  }

  private countsOf(subject: string): Map<string, number> {
    const counts = this.counts.get(subject) ?? new Map<string, number>();
    this.counts.set(subject, counts);
    return counts;
  }

  private nextRun(subject: string, label: string): Run {
    const counts = this.countsOf(subject);
    const repetition = (counts.get(label) ?? 0) + 1;
    counts.set(label, repetition);
    return { subject, label, repetition };
  }
}

/** Where each file is one run, and rest has more files than any gesture: the repetitions to spread those over, in order. */
export function repetitionsOfRestFiles<File>(files: File[], labelOf: (file: File) => string): Map<File, number> {
  const byLabel = groupBy(files, labelOf);
  const rest = restAmong(new Map([...byLabel].map(([label, alike]) => [label, alike.length])));
  const resting = (rest !== undefined && byLabel.get(rest)) || [];
  const most = Math.max(...[...byLabel.values()].map((alike) => (alike === resting ? 0 : alike.length)));
  return new Map(resting.map((file, index) => [file, Math.ceil(((index + 1) * most) / resting.length)]));
}
