// Reads files and folders as one series of annotated recordings.
import { basename, relative, sep } from 'node:path';
import { MyographError } from '../base/errors';
import { type Block, bufferOf } from '../signal/signal';
import { Annotator } from './annotations';
import { rangesOf } from './column-ranges';
import { type ListedFile, listFiles } from './listing';
import type { OpenRecording } from './open';
import { patternAdvice } from './pattern-advice';
import { isOftenBeside } from './recognise';
import { type ColumnChoice, NotARecording, optionName, type Reading, type Stretch } from './recording';
import { labelledThroughout } from './target-rows';
import { openWithTargets } from './targets';

/** A file with such a name is meant as a recording, so one that cannot be read is damaged. */
const RECORDING_NAMES = /\.(csv|tsv|edf|bdf|hea)(\.gz)?$/i;

export interface ListedRecording extends OpenRecording {
  path: string;
}

export function shapeOf({ channelNames, sampleRate, unit }: OpenRecording): string {
  return `${channelNames.length} channels in ${unit} at ${sampleRate ? `${sampleRate} Hz` : 'an unknown rate'}`;
}

/** Found in a folder, in a format that labs also use for notes or for the originals of their exports. */
const isExtra = ({ path, found, annotation }: ListedFile): boolean => found && !annotation && isOftenBeside(path);
const stemOf = (path: string): string => path.replace(/\.[^./\\]*(\.gz)?$/, '');

/**
 * Undefined, with a notice, for a file in a folder that is plainly something else.
 * `others` has the stem and the shape of each recording before it that is no extra.
 */
async function openListed(
  file: ListedFile,
  others: Map<string, string>,
  reading: Reading,
): Promise<OpenRecording | undefined> {
  const { path, found, annotation } = file;
  const notify = (text: string): void => reading.notify(`${path}: ${text}`);
  const mayBeSkipped = found && !annotation && !RECORDING_NAMES.test(path);
  const [usual] = isExtra(file) ? others.values() : [];
  if (usual && others.has(stemOf(path))) {
    notify('Skipped, as a recording of the same name lies beside it.');
    return undefined;
  }
  try {
    const recording = await openWithTargets(path, { ...reading, notify });
    const differs = usual !== undefined && usual !== shapeOf(recording);
    if (!(differs || (recording.doubtful && mayBeSkipped))) return recording;
    await recording.close();
    notify(
      differs
        ? `Skipped, as it has ${shapeOf(recording)}, unlike the other recordings.`
        : 'Skipped, as too short to be a recording.',
    );
  } catch (error) {
    if (!(error instanceof MyographError && (usual || (error instanceof NotARecording && mayBeSkipped)))) throw error;
    reading.notify(`Skipped ${error.message}`);
  }
  return undefined;
}

/** Passes a folder's first recording on. If it is too little to be a subject's, the names of the files may say more. */
async function* advisingPattern(
  stretches: AsyncIterable<Stretch>,
  file: ListedFile,
  names: string[],
  { notify }: Reading,
): AsyncGenerator<Stretch> {
  const [labels, repetitions] = [new Set<string>(), new Set<number | undefined>()];
  let namesSubject = false;
  for await (const stretch of stretches) {
    if (stretch.label !== undefined) {
      labels.add(stretch.label);
      repetitions.add(stretch.repetition);
    }
    namesSubject ||= stretch.subject !== file.name;
    yield stretch;
  }
  const isTooLittle = labels.size === 0 || (!namesSubject && (labels.size === 1 || repetitions.size === 1));
  const advice = isTooLittle && patternAdvice(names, labels.size < 2);
  if (advice) notify(advice);
}

/** The paths of the files from the folder that they were found in. Of files that were named, the name alone. */
function namesWithin(paths: string[], files: ListedFile[]): string[] {
  const [folder] = paths.length === 1 ? paths : [];
  return files.map(({ path }) => (folder ? relative(folder, path).split(sep).join('/') : basename(path)));
}

/** Each recording is open until the next is asked for. `stretchesIn` may read less than all of one. */
export async function* recordingsIn(
  paths: string[],
  reading: Reading,
  stretchesIn: (recording: OpenRecording) => AsyncIterable<Stretch> = (recording) => recording.stretches(),
): AsyncGenerator<ListedRecording> {
  const files = await listFiles(paths, reading);
  const annotator = new Annotator(files);
  const others = new Map<string, string>();
  let any = false;
  for (const file of files.toSorted((a, b) => Number(isExtra(a)) - Number(isExtra(b)))) {
    const recording = reading.wanted?.(file.path) === false ? undefined : await openListed(file, others, reading);
    if (!recording) continue;
    if (!isExtra(file)) others.set(stemOf(file.path), shapeOf(recording));
    const advises = !any && !reading.options.pattern && !reading.wanted && files.length > 1;
    any = true;
    const stretches = (): AsyncIterable<Stretch> => {
      const completed = annotator.completed(stretchesIn(recording), file);
      if (recording.targetNames) return labelledThroughout(completed, recording);
      return advises ? advisingPattern(completed, file, namesWithin(paths, files), reading) : completed;
    };
    try {
      yield { ...recording, path: file.path, stretches };
    } finally {
      await recording.close();
    }
  }
  if (!any) throw new MyographError('BAD_FILE', `There is no recording in ${paths.join(', ')}. Check the name.`);
}

function numberColumnsOf({ channels, numbers = channels }: ColumnChoice): Pick<Block, 'numberColumns'> {
  return numbers.length === channels.length
    ? {}
    : { numberColumns: { count: numbers.length, columns: rangesOf(numbers) } };
}

export async function* blocksIn(paths: string[], reading: Reading): AsyncGenerator<Block> {
  for await (const { path, channelNames, targetNames, sampleRate, unit, layout, choice, stretches } of recordingsIn(
    paths,
    reading,
  )) {
    if (!sampleRate) {
      throw new MyographError(
        'BAD_OPTION',
        `${path}: It states no sample rate. Set ${optionName('sampleRate')}, in Hz.`,
      );
    }
    const channels = channelNames.length;
    const numberColumns = choice && numberColumnsOf(choice);
    for await (const { values, targets, firstSample, part, label, repetition, subject } of stretches()) {
      yield {
        kind: 'block',
        data: bufferOf(values),
        channels,
        samples: values.length / channels,
        sampleRate,
        unit,
        stream: part === undefined ? path : `${path}#${part + 1}`,
        firstSample,
        stages: [],
        replay: true,
        subject,
        ...(label !== undefined && { label }),
        ...(repetition !== undefined && { repetition }),
        ...(layout && { layout }),
        ...(targets && targetNames && { targets: { names: targetNames, data: bufferOf(targets) } }),
        ...numberColumns,
      };
    }
  }
}
