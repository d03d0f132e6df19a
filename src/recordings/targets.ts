// Reads a recording's targets beside its signal. They are a second reading of the same file, so every format has them.
import { hasCode, MyographError } from '../base/errors';
import { MAX_OUTPUTS } from '../signal/prediction';
import { rangesOf } from './column-ranges';
import { faultIn, type OpenRecording, openRecording } from './open';
import { listed, optionName, type Reading, type ReadingOptions } from './recording';
import { joinTargets } from './target-rows';

type Open = (options: ReadingOptions) => Promise<OpenRecording>;

/** What a reading with these options would take, without its samples. */
async function glance(open: Open, options: ReadingOptions): Promise<OpenRecording> {
  const recording = await open(options);
  await recording.close();
  return recording;
}

/** "glove" is all columns of that variable, and "glove:1-5" some. Undefined where the file holds no variables. */
async function openVariable(open: Open, wanted: string): Promise<OpenRecording | undefined> {
  const [variable, chosen] = wanted.split(':').map((part) => part.trim());
  const { choice, variable: found } = await glance(open, { variable, columns: undefined });
  if (found !== variable || !choice) return undefined;
  const recording = await open({ variable, columns: chosen ?? `1-${choice.names.length}` });
  const channelNames = (recording.choice?.channels ?? []).map((column) =>
    choice.names.length > 1 ? `${variable}${column + 1}` : variable,
  );
  return { ...recording, channelNames, choice: undefined, sampleRate: undefined };
}

async function openTargets(open: Open, wanted: string): Promise<OpenRecording> {
  try {
    return await open({ columns: wanted });
  } catch (error) {
    if (!hasCode(error, 'BAD_OPTION')) throw error;
    const variable = await openVariable(open, wanted);
    if (variable) return variable;
    throw error;
  }
}

/** The columns of the signal, where it shares a table with its targets. A target that is also a channel would predict itself. */
function signalColumns(signal: OpenRecording, targets: OpenRecording, { options }: Reading): number[] | undefined {
  if (!signal.choice || !targets.choice) return undefined;
  const taken = targets.choice.channels;
  const left = signal.choice.channels.filter((column) => !taken.includes(column));
  if (left.length > 0 && (!options.columns || left.length === signal.choice.channels.length)) return left;
  throw new MyographError(
    'BAD_OPTION',
    `A column cannot be both a channel and a target. Correct ${optionName('columns')} or ${optionName('targets')}.`,
  );
}

function requireUsable({ channelNames: names }: OpenRecording): void {
  if (names.length <= MAX_OUTPUTS && new Set(names).size === names.length) return;
  throw new MyographError(
    'BAD_OPTION',
    `Its targets are ${listed(names)}. Set ${optionName('targets')} to at most ${MAX_OUTPUTS}, with different names.`,
  );
}

/** Without option `targets`, this is `openRecording`. */
export async function openWithTargets(path: string, reading: Reading): Promise<OpenRecording> {
  const { options } = reading;
  if (!options.targets) return openRecording(path, reading);
  const quietly: Open = (changed) =>
    openRecording(path, { ...reading, options: { ...options, unit: undefined, ...changed }, notify: () => undefined });
  const guessed = await glance(quietly, {});
  const targets = await openTargets(quietly, options.targets).catch((error: unknown) => {
    if (error instanceof MyographError) {
      error.message = error.message.replace(/option (columns|variable) \(--\w+\)/, optionName('targets'));
    }
    throw error;
  });
  let columns: number[] | undefined;
  try {
    requireUsable(targets);
    columns = signalColumns(guessed, targets, reading);
  } catch (error) {
    await targets.close();
    throw faultIn(path, error);
  }
  const signal = await openRecording(path, {
    ...reading,
    options: { ...options, ...(columns && { columns: rangesOf(columns) }) },
  }).catch(async (error: unknown) => {
    await targets.close();
    throw error;
  });
  if (columns && !options.columns) {
    reading.notify(`Its channels are ${listed(signal.channelNames)}. To choose others, set ${optionName('columns')}.`);
  }
  return {
    ...signal,
    targetNames: targets.channelNames,
    stretches: () => joinTargets(path, signal, targets, options),
    close: async () => void (await Promise.all([signal.close(), targets.close()])),
  };
}
