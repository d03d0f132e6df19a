// Reads files and folders as one series of annotated recordings.
import { MyographError } from '../base/errors';
import { type Block, bufferOf } from '../signal/signal';
import { type ListedFile, listFiles } from './listing';
import { type OpenRecording, openRecording } from './open';
import { NotARecording, optionName, type Reading, type Stretch } from './recording';

/** A file with such a name is meant as a recording, so one that cannot be read is damaged. */
const RECORDING_NAMES = /\.(csv|tsv|edf|bdf|hea)(\.gz)?$/i;

export interface ListedRecording extends OpenRecording {
  path: string;
}

/** Fills in subjects and repetitions where neither the path nor the file gives them. */
async function* completed(
  stretches: AsyncIterable<Stretch>,
  { name, annotation: fromPath }: ListedFile,
  runs: Map<string, number>,
): AsyncGenerator<Stretch> {
  const isPartOfSubject = (fromPath?.label ?? fromPath?.repetition) !== undefined;
  let run: string | undefined;
  for await (const stretch of stretches) {
    const subject = fromPath?.subject ?? stretch.subject ?? (isPartOfSubject ? '1' : name);
    const label = fromPath?.label ?? stretch.label;
    const key = label === undefined ? undefined : `${subject}\0${label}`;
    if (key !== undefined && key !== run) runs.set(key, (runs.get(key) ?? 0) + 1);
    run = key;
    const repetition = fromPath?.repetition ?? stretch.repetition ?? runs.get(key ?? '');
    yield { ...stretch, subject, label, repetition };
  }
}

/** Undefined, with a notice, for a file in a folder that is plainly something else. */
async function openListed(
  { path, found, annotation }: ListedFile,
  reading: Reading,
): Promise<OpenRecording | undefined> {
  const notify = (text: string): void => reading.notify(`${path}: ${text}`);
  const mayBeSkipped = found && !annotation && !RECORDING_NAMES.test(path);
  try {
    const recording = await openRecording(path, { ...reading, notify });
    if (!recording.doubtful || !mayBeSkipped) return recording;
    await recording.close();
    notify('Skipped, as too short to be a recording.');
  } catch (error) {
    if (!(error instanceof NotARecording && mayBeSkipped)) throw error;
    reading.notify(`Skipped ${error.message}`);
  }
  return undefined;
}

/** Each recording is open until the next is asked for. */
export async function* recordingsIn(paths: string[], reading: Reading): AsyncGenerator<ListedRecording> {
  const runs = new Map<string, number>();
  let any = false;
  for (const file of await listFiles(paths, reading)) {
    const recording = reading.wanted?.(file.path) === false ? undefined : await openListed(file, reading);
    if (!recording) continue;
    any = true;
    try {
      yield { ...recording, path: file.path, stretches: () => completed(recording.stretches(), file, runs) };
    } finally {
      await recording.close();
    }
  }
  if (!any) throw new MyographError('BAD_FILE', `There is no recording in ${paths.join(', ')}. Check the name.`);
}

export async function* blocksIn(paths: string[], reading: Reading): AsyncGenerator<Block> {
  for await (const { path, channelNames, sampleRate, unit, layout, stretches } of recordingsIn(paths, reading)) {
    if (!sampleRate) {
      throw new MyographError(
        'BAD_OPTION',
        `${path}: It states no sample rate. Set ${optionName('sampleRate')}, in Hz.`,
      );
    }
    const channels = channelNames.length;
    for await (const { values, firstSample, part, label, repetition, subject } of stretches()) {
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
      };
    }
  }
}
