// Opens one recording of any format, applies the user's rate and unit, and lets no missing value through.
import { hasCode, MyographError, messageOf } from '../base/errors';
import { MAX_CHANNELS } from '../signal/signal';
import { InputFile } from './byte-source';
import { MAX_SAMPLE_RATE, requireWithin } from './limits';
import { recordingIn } from './recognise';
import { type ColumnChoice, optionName, type Reading, type Recording, refuse, type Stretch } from './recording';
import { conversion, voltageUnit } from './units';

const MAX_NOTES = 32;

export interface OpenRecording extends Recording {
  unit: string;
  choice?: ColumnChoice;
  close(): Promise<void>;
}

/** Puts the file's name in front, and words what the system says. */
export function faultIn(path: string, error: unknown): MyographError {
  if (error instanceof MyographError) {
    error.message = `${path}: ${error.message}`.replace(/\p{Cc}/gu, ' ');
    return error;
  }
  if (hasCode(error, 'ENOENT'))
    return new MyographError('BAD_FILE', `There is no file or folder ${path}. Check the name.`);
  const fix = hasCode(error, 'EACCES') ? 'Check its permissions' : 'Check that it is a whole recording';
  return new MyographError('BAD_FILE', `${path}: It cannot be read (${messageOf(error)}). ${fix}.`);
}

function rateOf({ sampleRate: stated, rateInferred }: Recording, { options, notify }: Reading): number | undefined {
  const given = options.sampleRate;
  const usable = stated !== undefined && stated > 0 && stated <= MAX_SAMPLE_RATE;
  if (!usable && stated !== undefined && !given)
    refuse(`Its rate of ${stated} Hz cannot be right. Set ${optionName('sampleRate')}.`);
  if (!usable || !given || options.override) return given ?? stated;
  if (Math.abs(given / stated - 1) > 1e-6) {
    notify(
      rateInferred
        ? `It seems to be at ${stated} Hz, but is read at the ${given} Hz that you gave.`
        : `It states ${stated} Hz, which is used instead of your ${given} Hz. To insist, set ${optionName('override')}.`,
    );
  }
  return rateInferred ? given : stated;
}

function firstNonFinite(values: Float32Array, from: number): number {
  for (let i = from; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

async function* checked(recording: Recording, scale: number, { options, notify }: Reading): AsyncGenerator<Stretch> {
  const channels = recording.channelNames.length;
  let [kept, skipped] = [0, 0];
  for await (const stretch of recording.stretches()) {
    const { repetition = 0, firstSample } = stretch;
    if (!Number.isInteger(repetition) || repetition < 0 || repetition >= 2 ** 31) {
      refuse(`Sample ${firstSample + 1} has the repetition ${repetition}. Number repetitions 1, 2, 3 and so on.`);
    }
    const values = scale === 1 ? stretch.values : stretch.values.map((value) => value * scale);
    for (let from = 0; from < values.length; ) {
      const bad = firstNonFinite(values, from);
      const to = bad < 0 ? values.length : bad - (bad % channels);
      if (bad >= 0 && options.missing !== 'skip') {
        const place = `Sample ${firstSample + to / channels + 1} of channel ${(bad % channels) + 1}`;
        refuse(
          `${place} is missing (${values[bad]}). Set ${optionName('missing')} to skip such samples, or choose other ${optionName('columns')}.`,
        );
      }
      if (to > from)
        yield { ...stretch, values: values.subarray(from, to), firstSample: firstSample + from / channels };
      kept += to - from;
      skipped += Number(bad >= 0);
      from = to + channels;
    }
  }
  if (skipped > 0) notify(`Samples with a missing value, left out as gaps: ${skipped}.`);
  if (kept === 0) refuse('It has no whole sample. Record or export it again.');
}

export async function openRecording(path: string, { options, notify, confine }: Reading): Promise<OpenRecording> {
  const noted = new Set<string>();
  let choice: ColumnChoice | undefined;
  const reading: Reading = {
    options,
    confine,
    choose(made) {
      choice = made;
    },
    notify(text) {
      if (noted.size < MAX_NOTES && !noted.has(text)) notify(text);
      if (noted.size < MAX_NOTES) noted.add(text);
    },
  };
  let file: InputFile | undefined;
  const close = async (): Promise<void> => file?.close();
  try {
    file = await InputFile.open(path);
    const recording = await recordingIn(file, reading);
    if (recording.channelNames.length === 0) refuse(`It has no channels. Check ${optionName('columns')}.`);
    requireWithin(
      recording.channelNames.length,
      MAX_CHANNELS,
      'channels',
      `Choose fewer with ${optionName('columns')}`,
    );
    const given = voltageUnit(options.unit) ?? options.unit;
    const converts = !options.override && voltageUnit(recording.unit) && voltageUnit(given);
    const scale = converts ? conversion(recording.unit, given) : 1;
    if (scale !== 1) reading.notify(`Its values are converted from ${recording.unit} to ${given}.`);
    return {
      ...recording,
      sampleRate: rateOf(recording, reading),
      unit: given ?? recording.unit ?? 'a.u.',
      choice,
      close,
      async *stretches() {
        try {
          yield* checked(recording, scale, reading);
        } catch (error) {
          throw faultIn(path, error);
        }
      },
    };
  } catch (error) {
    await close();
    throw faultIn(path, error);
  }
}
