// Turns collected runs into the windows to train on, as the flow would make them now.
import { MyographError } from '../base/errors';
import type { Dataset } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import type { StageContext } from '../pipeline/stage';
import type { Calibration, CalibrationFolder } from './calibration';
import { electrodesOffWarning } from './census';
import { type Route, sameStages, stagesOn } from './route';
import type { Run, Runs } from './runs';
import { labelShortcomings, type Shortcomings } from './shortcomings';
import { type TakeSource, TakeWindows } from './take-windows';

export interface TrainingData extends Shortcomings {
  data: Dataset;
  /** The ids of the calibrations in it. */
  calibrations: string[];
}

export interface Collected {
  runs: Runs;
  folder: CalibrationFolder;
  calibrations: ReadonlyMap<string, Calibration>;
  routes: Route[];
  context: StageContext;
}

export function routeOf(routes: Route[], cue?: string): Route | undefined {
  const cutting = routes.filter(({ steps }) => steps.some(({ type }) => type === 'window'));
  return cutting.find((route) => route.cue?.id === cue) ?? cutting.find((route) => route.cue) ?? cutting[0];
}

function isOutdated({ stages }: Run, { input }: Dataset, { routes, context }: Collected): boolean {
  const now = routes.map((route) => stagesOn(route, input.sampleRate, context));
  const cutting = now.filter((found) => found === undefined || found.some(({ type }) => type === 'window'));
  return (
    Boolean(stages) &&
    cutting.length > 0 &&
    cutting.every((found) => found && stages && !sameStages(input, stages, found))
  );
}

function outdated(remedy: string): MyographError {
  return new MyographError(
    'MISMATCH',
    `The collected signal passed other filters or another window than the flow has now, so a model of it would not fit. ${remedy}, or undo the change.`,
  );
}

const calibrationOf = ({ calibrations }: Collected, run: Run): Calibration | undefined =>
  calibrations.get(run.calibration ?? '');

function takesOf({ id, cue, takes }: Calibration, { routes, folder }: Collected): TakeSource[] {
  const route = routeOf(routes, cue);
  if (!route) {
    throw new MyographError('BAD_INPUT', 'The takes cannot be cut into windows. Wire emg-window before this node.');
  }
  return takes.map(({ number, raw }) => ({
    path: folder.takePath(id, number),
    steps: route.steps.slice(raw ? 0 : route.cue?.after),
  }));
}

/** What the windows are to be made from. Kept windows that the flow has outgrown give way to their takes. */
function sourcesOf(collected: Collected): { kept?: Dataset; fromTakes: Run[] } {
  const { runs } = collected.runs;
  const kept = collected.runs.windows();
  const keeping = runs.filter(({ firstWindow }) => firstWindow !== undefined);
  if (!kept || !keeping.some((run) => isOutdated(run, kept, collected))) {
    return { kept, fromTakes: runs.filter((run) => !keeping.includes(run)) };
  }
  if (keeping.every((run) => calibrationOf(collected, run))) return { fromTakes: runs };
  throw outdated('Collect it again');
}

/** Goes on from `earlier` where it can. Undefined if no run needs it. */
export async function windowsFromTakes(collected: Collected, earlier?: TakeWindows): Promise<TakeWindows | undefined> {
  const { kept, fromTakes } = sourcesOf(collected);
  if (fromTakes.length === 0) return undefined;
  const takes = fromTakes
    .flatMap((run) => calibrationOf(collected, run) ?? [])
    .flatMap((one) => takesOf(one, collected));
  const made =
    earlier && earlier.besides === kept && earlier.leadsTo(takes) ? earlier : new TakeWindows(collected.context, kept);
  await made.extendTo(takes);
  return made;
}

export function trainingDataOf(collected: Collected, made?: TakeWindows): TrainingData {
  const { runs } = collected.runs;
  const { kept, fromTakes } = sourcesOf(collected);
  const data = made ? made.builder.build() : (kept ?? new DatasetBuilder().build());
  const calibrations = runs.flatMap((run) => calibrationOf(collected, run) ?? []);
  const keeping = runs.filter((run) => !fromTakes.includes(run));
  const seen = keeping.flatMap(({ census }) => census.labels);
  const { problems, warnings } = labelShortcomings(data.gestures, calibrations, seen);

  for (const run of fromTakes) {
    const calibration = calibrationOf(collected, run);
    const route = routeOf(collected.routes, calibration?.cue);
    if (route?.foreign !== undefined) {
      problems.push(
        `The windows were made from the takes without the node "${route.foreign}", which only live signal can pass. If it changes the signal, calibrate again.`,
      );
    }
    const filtered = calibration?.takes.some(({ raw }) => !raw);
    const before =
      route && stagesOn({ steps: route.steps.slice(0, route.cue?.after) }, data.input.sampleRate, collected.context);
    if (filtered && before && run.stages && !sameStages(data.input, run.stages.slice(0, before.length), before)) {
      throw outdated('Calibrate again');
    }
  }
  if (made?.empty && problems.length === 0) {
    warnings.push(`${made.empty} of the takes gave no window, as a pause or a gap cut them short.`);
  }
  if (keeping.some(({ broken }) => broken)) {
    warnings.push('This node was deployed while the signal played, so it may have missed some of it.');
  }
  const censuses = [...keeping.map(({ census }) => census), ...(made ? [made.census] : [])];
  warnings.push(...new Set(censuses.flatMap(electrodesOffWarning)));
  return { data, calibrations: calibrations.map(({ id }) => id), problems, warnings };
}
