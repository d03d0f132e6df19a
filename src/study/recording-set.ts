// Recordings that can be read some subjects at a time, so that a large data set never lies in memory whole.
import { naturalOrder, sum } from '../base/arrays';
import { borrowCollector } from '../base/collector';
import { MyographError } from '../base/errors';
import { isLeftOut, namesLabel, type Selection } from '../datasets/selection';
import { Pipeline, type StageStep } from '../pipeline/pipeline';
import { type ReadWindows, readWindows } from '../pipeline/read-windows';
import type { StageContext } from '../pipeline/stage';
import { blocksIn } from '../recordings/read';
import { listed, type ReadingOptions } from '../recordings/recording';
import type { Block } from '../signal/signal';
import { type SubjectSurvey, type Survey, surveyOf } from './survey';

/** V8 does not count shared memory, so it would keep one subject's windows while the next are read. */
const collectGarbage = borrowCollector() ?? ((): void => undefined);

/** A reading that has stopped after the stretch at place `after`. */
interface Cursor {
  blocks: AsyncGenerator<Block>;
  after: number;
}

export class RecordingSet {
  private cursor?: Cursor;
  private wanted = new Set<string>();

  private constructor(
    private readonly paths: string[],
    readonly reading: ReadingOptions,
    private readonly context: StageContext,
    readonly survey: Survey,
  ) {}

  static async open(paths: string[], options: ReadingOptions, context: StageContext): Promise<RecordingSet> {
    const afterFile = (): void => collectGarbage({ type: 'minor' });
    return new RecordingSet(
      paths,
      options,
      context,
      await surveyOf(paths, { options, notify: context.notify }, afterFile),
    );
  }

  subjectsOf({ subjects }: Selection = {}): SubjectSurvey[] {
    return this.survey.subjects.slice(0, subjects);
  }

  labelsOf(selection: Selection = {}): string[] {
    const labels = new Set(this.subjectsOf(selection).flatMap((subject) => [...subject.labels]));
    return [...labels].filter((label) => !isLeftOut(selection, label)).sort(naturalOrder);
  }

  /** Refuses a name that no label answers to, which is probably a slip. */
  requireLabels(names: string[] = []): void {
    const labels = this.labelsOf();
    const unknown = names.find((name) => !labels.some((label) => namesLabel(name, label)));
    if (unknown === undefined) return;
    throw new MyographError(
      'BAD_OPTION',
      `The recordings have no label ${JSON.stringify(unknown)}. Choose among ${listed(labels)}.`,
    );
  }

  /** The windows of these subjects. A subject has the same number whoever is read with them. */
  async read(subjects: SubjectSurvey[], steps: StageStep[], selection: Selection = {}): Promise<ReadWindows> {
    collectGarbage();
    const pipeline = new Pipeline(steps, this.context);
    const subjectNames = this.survey.subjects.map(({ name }) => name);
    return readWindows(pipeline, this.blocksOf(subjects), { ...selection, subjectNames });
  }

  async close(): Promise<void> {
    await this.cursor?.blocks.return(undefined);
    this.cursor = undefined;
  }

  /** Opens only the subjects' own files, and goes on from the last call where it can: one file may hold everybody. */
  private async *blocksOf(subjects: SubjectSurvey[]): AsyncGenerator<Block> {
    if (this.cursor && subjects.some(({ first }) => first <= (this.cursor?.after ?? 0))) await this.close();
    this.wanted = new Set(subjects.flatMap(({ files }) => [...files]));
    this.cursor ??= {
      blocks: blocksIn(this.paths, {
        options: this.reading,
        notify: this.context.notify,
        wanted: (path) => this.wanted.has(path),
      }),
      after: 0,
    };
    this.cursor.after = Math.max(...subjects.map(({ last }) => last));
    const { blocks } = this.cursor;
    const names = new Set(subjects.map(({ name }) => name));
    for (let left = sum(subjects.map(({ values }) => values)); left > 0; ) {
      const { done, value: block } = await blocks.next();
      if (done) return;
      if (!names.has(block.subject ?? '1')) continue;
      left -= block.samples * block.channels;
      yield block;
    }
  }
}
