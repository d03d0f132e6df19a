// A runner for one row that answers from disk where it can, and keeps every fold that it has to run.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Dataset } from '../datasets/dataset';
import type { JobControl } from '../jobs/job';
import type { FoldInput, FoldOutput } from '../jobs/kinds/fold';
import type { JobInput, JobKind, JobOutput, JobRunner, Sharing } from '../jobs/runner';
import { loadModel, saveModel } from '../models/model-file';
import { resolveTrainingOptions } from '../models/options';
import type { StageStep } from '../pipeline/pipeline';
import { type FileRecord, VERSIONS, withSignalFile } from '../study/provenance';
import type { SubjectSurvey } from '../study/survey';
import { isBySubject } from '../study/trials';
import type { Recipe } from '../training/train';
import { type KeptWork, keyOf } from './kept-work';
import type { RowTrial } from './rows';

interface KeptFold {
  output: FoldOutput;
  warnings: string[];
}

const subjectsIn = (data: Dataset): string[] => [...new Set(data.subjects)].map((number) => data.subjectNames[number]);

const resolved = (recipe?: Recipe): unknown =>
  recipe && [
    resolveTrainingOptions(recipe.options),
    recipe.pruning && [resolveTrainingOptions(recipe.pruning.explained), recipe.pruning.options],
  ];

/** A graph or a choice of channels may change under the same file name. One that cannot be read is refused later. */
function withContents({ type, options }: StageStep): unknown {
  const { file } = (options ?? {}) as { file?: unknown };
  const isFile = typeof file === 'string' && statSync(file, { throwIfNoEntry: false })?.isFile();
  return isFile ? [type, options, readFileSync(file, 'utf8')] : [type, options];
}

export class KeptFolds implements JobRunner {
  /** Names the row's whole result. */
  readonly rowKey: string;
  ran = 0;
  /** Of the windows and the recipe, whatever the split. */
  private readonly trainingKey: string;
  /** For each subject, the data that their folds depend on. */
  private readonly dataKeys: Map<string, string>;

  constructor(
    private readonly trial: RowTrial,
    files: FileRecord[],
    private readonly kept: KeptWork,
    private readonly runner: JobRunner,
  ) {
    const { recordings, steps, selection, recipe } = trial;
    const stages = steps.map(withContents);
    const { withoutLabels, balance } = selection;
    this.trainingKey = keyOf(VERSIONS.Myograph, recordings.reading, stages, withoutLabels, balance, resolved(recipe));
    const checksums = new Map(files.map(({ path, sha256 }) => [path, sha256]));
    // A file's name can carry its repetition, and under a pattern so can its folders.
    const described = (path: string): unknown => [
      recordings.reading.pattern ? path : basename(path),
      checksums.get(path),
    ];
    // A subject's place seeds their shuffle.
    const own = ({ name, files: paths }: SubjectSurvey, place: number): string =>
      keyOf(name, place, [...paths].flatMap(withSignalFile).map(described));
    const subjects = recordings.subjectsOf(selection);
    const all = keyOf(subjects.map(own));
    this.dataKeys = new Map(subjects.map((subject, at) => [subject.name, isBySubject(trial) ? own(subject, at) : all]));
    this.rowKey = keyOf(this.foldPrefix(subjects[0].name), all);
  }

  async countKept(): Promise<number> {
    const prefixes = new Set([...this.dataKeys.keys()].map((subject) => this.foldPrefix(subject)));
    return (await this.kept.names()).filter((name) => prefixes.has(name.slice(0, name.lastIndexOf('-')))).length;
  }

  share(jobs: number): Sharing {
    return this.runner.share(jobs);
  }

  run<Kind extends JobKind>(kind: Kind, input: JobInput<Kind>, control: JobControl = {}): Promise<JobOutput<Kind>> {
    if (kind !== 'fold') return this.runner.run(kind, input, control);
    return this.runFold(input as FoldInput, control) as Promise<JobOutput<Kind>>;
  }

  private foldPrefix(subject: string): string {
    const { adaptation, test, pool = false } = this.trial;
    return `fold-${keyOf(this.trainingKey, resolved(adaptation), test, pool, this.dataKeys.get(subject))}`;
  }

  private async runFold(input: FoldInput, control: JobControl): Promise<FoldOutput> {
    const tested = subjectsIn(input.test);
    const name = `${this.foldPrefix(tested[0])}-${keyOf(tested, input.name)}`;
    const earlier = await this.kept.read<KeptFold>(name);
    for (const text of earlier?.warnings ?? []) control.onWarning?.(text);
    if (earlier) return earlier.output;

    const warnings: string[] = [];
    const onWarning = (text: string): void => {
      warnings.push(text);
      control.onWarning?.(text);
    };
    const output = await (subjectsIn(input.train).includes(tested[0])
      ? this.runner.run('fold', input, { ...control, onWarning })
      : this.runOnNewSubject(input, tested[0], { ...control, onWarning }));
    await this.kept.write(name, { output, warnings } satisfies KeptFold);
    this.ran++;
    return output;
  }

  /** The model of all other subjects is the same however the new one is then adapted, so it is trained once. */
  private async runOnNewSubject(input: FoldInput, subject: string, control: JobControl): Promise<FoldOutput> {
    const key = keyOf(this.trainingKey, this.dataKeys.get(subject), subject);
    const path = this.kept.pathOf(`model-${key}`);
    const trainedSeconds = await this.kept.read<number>(`seconds-${key}`);
    const trained = existsSync(path) ? await loadModel(path).catch(() => undefined) : undefined;
    if (trained) return this.runner.run('fold', { ...input, trained, trainedSeconds }, control);
    const { general, ...output } = await this.runner.run('fold', { ...input, returnModel: true }, control);
    if (general) {
      await this.kept.write(`seconds-${key}`, general.seconds);
      await saveModel(path, general.model);
    }
    return output;
  }
}
