// Finds out whether this machine keeps up with a flow, by running its live branch on simulated signal.
import { availableParallelism, cpus } from 'node:os';
import { MyographError } from '../../base/errors';
import { windowOf } from '../../datasets/dataset';
import { requireSameInput } from '../../datasets/input';
import type { LiveSetup, SourceFormat } from '../../flow/live-setup';
import { isGuarded } from '../../guards/options';
import { calibrationOf } from '../../models/kept-signal';
import type { Model, Progress } from '../../models/model';
import { loadModel } from '../../models/model-file';
import type { StageContext } from '../../pipeline/stage';
import { bufferOf, type Window } from '../../signal/signal';
import { Classifier } from '../classifier';
import { type PacedRun, runPaced } from './paced-run';
import { type AskedFormat, firstWindowOf, formatFor } from './signal-format';
import { type Calibration, throwawayModel } from './throwaway-model';
import { advanceMsOf, TimedBranch } from './timed-branch';
import { type Assessment, assess } from './verdict';
import { endlessSignal } from './wearer';

export interface FlowBenchOptions extends AskedFormat {
  /** Without it a model is fitted, unless the flow has no trainer. */
  modelPath?: string;
  seconds: number;
  /** For fitting. */
  threads: number;
  /** Runs a part of the work, which tells of its own progress. */
  withProgress<Result>(work: (show: (update: Progress) => void) => Promise<Result>): Promise<Result>;
}

export interface FlowBench extends Assessment, Omit<SourceFormat, 'layout'> {
  stepMs: number;
  seconds: number;
  model: string;
  gestures: number;
  guarded: boolean;
  /** Absent for a model that was fitted here. */
  modelPath?: string;
  calibration?: Calibration;
  cores: number;
  /** The processor time of the whole run, over its length. */
  coresUsed: number;
  /** Why the figures may mislead. */
  warnings: string[];
}

/** From this share of the machine on, other programs get in the way. */
const CROWDED = 0.25;
const MOST_TROUBLED = 0.1;

async function modelFor(
  setup: LiveSetup,
  options: FlowBenchOptions,
  context: StageContext,
): Promise<Pick<FlowBench, 'modelPath' | 'calibration'> & { model: Model; format: SourceFormat }> {
  const { recipe } = setup;
  if (recipe && options.modelPath === undefined) {
    const format = await formatFor(setup, options, context);
    if (setup.pruned) context.notify('The model is timed on the whole graph. To time a pruned one, give --model.');
    const fitted = await options.withProgress((onProgress) =>
      throwawayModel({ ...setup, recipe }, format, context, { threads: options.threads, onProgress }),
    );
    return { format, ...fitted };
  }
  const modelPath = options.modelPath ?? setup.modelPath;
  if (modelPath === undefined) {
    throw new MyographError('NO_MODEL', 'The flow has no trainer, and names no model. Give one with --model.');
  }
  const model = await loadModel(modelPath);
  return { model, modelPath, format: await formatFor(setup, options, context, model.input) };
}

/** The guards would take a simulated arm for bad electrodes, so a user's model gets the calibration that it keeps. */
function ownSignalOf(model: Model): (window: Window) => Window {
  const kept = calibrationOf(model);
  let count = 0;
  return (window) => ({
    ...window,
    unit: model.input.unit,
    graph: undefined,
    ...(kept && { data: bufferOf(windowOf(kept, count++ % kept.size)) }),
  });
}

function doubtsAbout(run: PacedRun): string[] {
  const othersShare = run.otherCpuMs / run.wallMs / Math.max(1, cpus().length);
  return [
    othersShare > CROWDED &&
      `Other programs took ${Math.round(100 * Math.min(1, othersShare))} % of the machine, which makes these times longer. Stop them, Node-RED included, to time the flow alone.`,
    run.troubled > MOST_TROUBLED * run.latenciesMs.length &&
      'The guards found bad electrodes in this signal, so their time may differ from that on a good one.',
  ].filter((doubt) => doubt !== false);
}

export async function benchFlow(
  setup: LiveSetup,
  options: FlowBenchOptions,
  context: StageContext,
): Promise<FlowBench> {
  const { model, format, modelPath, calibration } = await modelFor(setup, options, context);
  const forModel = modelPath === undefined ? undefined : ownSignalOf(model);
  const window = firstWindowOf(setup, format, context);
  requireSameInput(model.input, forModel?.(window) ?? window, 'the model');
  const { seconds } = options;
  const guarded = isGuarded(setup.guards);
  const classifier = await Classifier.open(model, guarded);
  const run = await options
    .withProgress(async (show) => {
      const branch = new TimedBranch(setup, classifier, context, forModel);
      const progress = (fraction: number): void => show({ phase: 'running the flow', fraction });
      return runPaced(branch, endlessSignal(setup.cue, format), 1000 * seconds, progress).finally(() => branch.close());
    })
    .finally(() => classifier.close());
  if (run.latenciesMs.length === 0) {
    throw new MyographError('BAD_OPTION', `No window came in ${seconds} s. Give more --seconds.`);
  }
  const warnings = doubtsAbout(run);
  for (const text of warnings) context.notify(text);
  const [stepMs, cores] = [advanceMsOf(window), availableParallelism()];
  const stageNames = setup.steps.map(({ name, type }) => name ?? type);
  const { channels, sampleRate, blockMs } = format;
  return {
    ...assess(run, { stageNames, stepMs, cores }),
    ...{ channels, sampleRate, blockMs, stepMs, seconds },
    ...{ model: model.kind, gestures: model.gestures.length, guarded, modelPath, calibration },
    ...{ cores, coresUsed: run.cpuMs / run.wallMs, warnings },
  };
}
