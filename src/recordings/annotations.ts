// Gives every stretch a subject and, where it has a label, a repetition: from the path, the file, or by counting.
import { groupBy } from '../base/arrays';
import type { ListedFile } from './listing';
import type { Stretch } from './recording';
import { RepetitionCounter, repetitionsOfRestFiles } from './repetitions';

export class Annotator {
  private readonly counter = new RepetitionCounter();
  private readonly restFiles: Map<ListedFile, number>;

  constructor(files: ListedFile[]) {
    const runs = files.filter(
      ({ annotation }) => annotation?.label !== undefined && annotation.repetition === undefined,
    );
    const subjects = [...groupBy(runs, ({ annotation }) => annotation?.subject).values()];
    this.restFiles = new Map(
      subjects.flatMap((own) => [...repetitionsOfRestFiles(own, ({ annotation }) => annotation?.label ?? '')]),
    );
  }

  completed(stretches: AsyncIterable<Stretch>, file: ListedFile): AsyncIterable<Stretch> {
    return this.counter.numbered(this.withPath(stretches, file), file.annotation?.label !== undefined);
  }

  private async *withPath(stretches: AsyncIterable<Stretch>, file: ListedFile): AsyncGenerator<Stretch> {
    const { label, repetition, subject } = file.annotation ?? {};
    const isPartOfSubject = (label ?? repetition) !== undefined;
    for await (const stretch of stretches) {
      const ofRest = subject !== undefined || stretch.subject === undefined ? this.restFiles.get(file) : undefined;
      yield {
        ...stretch,
        subject: subject ?? stretch.subject ?? (isPartOfSubject ? '1' : file.name),
        label: label ?? stretch.label,
        repetition: repetition ?? stretch.repetition ?? ofRest,
      };
    }
  }
}
