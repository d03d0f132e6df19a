// Fits a flow's kind of model on simulated signal, only so that it can be timed.
import { sum } from '../../base/arrays';
import { type CueOptions, stepsOf } from '../../control/cue-options';
import { select } from '../../datasets/dataset';
import { balancedSample } from '../../datasets/sampling';
import type { LiveSetup, SourceFormat } from '../../flow/live-setup';
import type { JobControl } from '../../jobs/job';
import { LocalRunner } from '../../jobs/local-runner';
import { withCalibration } from '../../models/kept-signal';
import { modelKind } from '../../models/kinds';
import type { Model } from '../../models/model';
import { networkKinds } from '../../models/networks/kinds';
import { resolveTrainingOptions } from '../../models/options';
import { Pipeline } from '../../pipeline/pipeline';
import type { StageContext } from '../../pipeline/stage';
import type { Block } from '../../signal/signal';
import type { Recipe } from '../../training/train';
import { perform } from './wearer';

/** How long the fit took, for so much signal. */
export interface Calibration {
  seconds: number;
  signalSeconds: number;
}

/** 128 MB, or two minutes of 128 channels at 2048 Hz. */
const MOST_VALUES = 32e6;
/** A network is as fast whatever it has learnt, so it gets a token training. */
const TOKEN_TRAINING = { epochs: 1, validationFraction: 0, batchSize: 4 };
const TOKEN_WINDOWS_EACH = 2;

const secondsOf = (cue: CueOptions): number => sum(stepsOf(cue).map(({ durationMs }) => durationMs)) / 1000;

/** Fewer repetitions, where the whole protocol would take too much memory. */
function affordable(cue: CueOptions, { channels, sampleRate }: SourceFormat): CueOptions {
  const valuesEach = secondsOf({ ...cue, repetitions: 1 }) * channels * sampleRate;
  return { ...cue, repetitions: Math.min(cue.repetitions, Math.max(1, Math.floor(MOST_VALUES / valuesEach))) };
}

function* labelled(cue: CueOptions, format: SourceFormat): Generator<Block> {
  for (const { pieces } of perform(cue, format, 1)) yield* pieces;
}

/**
 * The time of most classical models depends on how much they have learnt, so they get the flow's whole calibration.
 * The work stays on this machine, whatever the trainer says.
 */
export async function throwawayModel(
  setup: LiveSetup & { recipe: Recipe },
  format: SourceFormat,
  context: StageContext,
  control: JobControl,
): Promise<{ model: Model; calibration?: Calibration }> {
  const { options } = setup.recipe;
  const { model: kind } = resolveTrainingOptions(options);
  // A model holds its graph, so the live branch needs no emg-graph.
  const lacksGraph = modelKind(kind).needsGraph && !setup.steps.some(({ type }) => type === 'graph');
  const steps = lacksGraph ? [...setup.steps, { type: 'graph' }] : setup.steps;
  const cue = affordable(setup.cue, format);
  const data = await new Pipeline(steps, context).dataset(labelled(cue, format));
  const runner = new LocalRunner();
  if (Object.hasOwn(networkKinds, kind)) {
    const few = select(data, balancedSample(data, TOKEN_WINDOWS_EACH * data.gestures.length));
    const recipe = { options: { ...options, ...TOKEN_TRAINING } };
    return { model: withCalibration(await runner.run('train', { data: few, recipe }, { threads: 1 }), data) };
  }
  const startMs = performance.now();
  const model = await runner.run('train', { data, recipe: { options } }, control);
  return { model, calibration: { seconds: (performance.now() - startMs) / 1000, signalSeconds: secondsOf(cue) } };
}
