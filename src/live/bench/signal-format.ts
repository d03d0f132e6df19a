// Settles on which signal a flow is timed: what the user asks for, else what the flow's source sends.
import { MyographError, messageOf } from '../../base/errors';
import type { ModelInput } from '../../datasets/dataset';
import type { LiveSetup, SourceFormat } from '../../flow/live-setup';
import { Pipeline } from '../../pipeline/pipeline';
import { recordingSource } from '../../pipeline/sources/recording';
import type { StageContext } from '../../pipeline/stage';
import { requireWindow } from '../../signal/payload';
import { MAX_CHANNELS, type Window } from '../../signal/signal';
import { perform } from './wearer';

export type AskedFormat = Partial<Pick<SourceFormat, 'channels' | 'sampleRate'>>;

const RATES_HZ = { least: 50, most: 32_000 };
/** That of emg-ads1198, for a source that is not ours. */
const USUAL_BLOCK_MS = 10;
const GIVE_FLAGS = 'Give --channels and --rate.';

async function recordedFormat({ source }: LiveSetup, context: StageContext): Promise<Partial<SourceFormat>> {
  try {
    for await (const block of source.recording ? recordingSource.blocks(source.recording, context) : []) {
      return { channels: block.channels, sampleRate: block.sampleRate, layout: block.layout };
    }
    return {};
  } catch (error) {
    throw new MyographError('BAD_FILE', `${source.name}: ${messageOf(error)} Or give --channels and --rate.`);
  }
}

function checked({ channels, sampleRate, blockMs = USUAL_BLOCK_MS, layout }: Partial<SourceFormat>): SourceFormat {
  if (channels === undefined || sampleRate === undefined) {
    throw new MyographError('BAD_OPTION', `The flow does not say what signal its source sends. ${GIVE_FLAGS}`);
  }
  if (channels > MAX_CHANNELS) {
    throw new MyographError('BAD_OPTION', `${channels} channels are too many. Give --channels 1 to ${MAX_CHANNELS}.`);
  }
  const { least, most } = RATES_HZ;
  if (sampleRate < least || sampleRate > most) {
    throw new MyographError('BAD_OPTION', `${sampleRate} Hz cannot be simulated. Give --rate ${least} to ${most}.`);
  }
  const fits = layout?.cells.filter((cell) => cell >= 0).length === channels;
  return { channels, sampleRate, blockMs, layout: fits ? layout : undefined };
}

/** What the stages make of such signal. */
export function firstWindowOf({ steps, cue }: LiveSetup, format: SourceFormat, context: StageContext): Window {
  const pipeline = new Pipeline(steps, context);
  for (const { block } of perform(cue, format, 1)) {
    const [output] = pipeline.process(block);
    if (output) return requireWindow(output);
  }
  throw new MyographError('BAD_OPTION', 'A whole calibration gives no window. Shorten the window, or check emg-onset.');
}

/** A model takes only the signal that it was made for, so its `input` goes before a source that does not fit it. */
export async function formatFor(
  setup: LiveSetup,
  asked: AskedFormat,
  context: StageContext,
  input?: ModelInput,
): Promise<SourceFormat> {
  const mustRead = !input && (asked.channels === undefined || asked.sampleRate === undefined);
  const source = { ...setup.source, ...(mustRead && (await recordedFormat(setup, context))) };
  const channels = asked.channels ?? source.channels ?? input?.channels;
  const sampleRate = asked.sampleRate ?? source.sampleRate ?? input?.sampleRate;
  const format = checked({ ...source, channels, sampleRate });
  if (!input) return format;
  // Stages may change the channels and the rate, so only a window tells.
  const window = firstWindowOf(setup, format, context);
  const fitting = checked({
    ...source,
    channels: asked.channels ?? (window.channels === input.channels ? channels : input.channels),
    sampleRate: asked.sampleRate ?? (window.sampleRate === input.sampleRate ? sampleRate : input.sampleRate),
  });
  if (fitting.channels !== channels || fitting.sampleRate !== sampleRate) {
    context.notify(
      `The flow's source has ${channels} channels at ${sampleRate} Hz, which the model does not take. It is timed on the model's signal.`,
    );
  }
  return fitting;
}
