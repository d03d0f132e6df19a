// A collection's work in the background: it copies takes from the cues as they are made, and cuts them into windows.
import { join } from 'node:path';
import { MyographError } from '../base/errors';
import type { StageContext } from '../pipeline/stage';
import { type Calibration, CalibrationFolder, isCalibrationId } from './calibration';
import { type Route, stagesOn } from './route';
import type { Run, Runs } from './runs';
import { calibrationNews } from './take-recorder';
import type { TakeWindows } from './take-windows';
import { type Collected, routeOf, type TrainingData, trainingDataOf, windowsFromTakes } from './training-data';

export interface CollectionOptions {
  folder: string;
  /** Where the cues of this machine record. */
  cues: CalibrationFolder;
  /** Where releases without runs kept the node's windows. */
  unlistedWindows?: string;
  /** What a new run does with the earlier ones. */
  earlier: 'replace' | 'add';
  /** How the node is wired now. */
  routes(): Route[];
  context: StageContext;
  /** The calibrations to keep although they are no longer collected. */
  alsoKept?(): Promise<string[]>;
  onChange(): void;
  /** For faults of work in the background. What is in memory stays usable. */
  onFault(error: unknown): void;
}

export class CollectedTakes {
  readonly calibrations = new Map<string, Calibration>();
  private readonly copies: CalibrationFolder;
  /** One thing at a time. */
  private working: Promise<unknown>;
  private fromTakes?: TakeWindows;
  private routes?: string;
  private closed = false;

  constructor(
    private readonly runs: Runs,
    private readonly options: CollectionOptions,
    private readonly loaded: Promise<void>,
  ) {
    this.copies = new CalibrationFolder(join(options.folder, 'calibrations'));
    this.working = loaded;
    calibrationNews.on('changed', this.onNews);
    this.updateSoon();
  }

  /** All the windows, while the last run is one whose windows are made from takes. */
  get made(): TakeWindows | undefined {
    return this.runs.last?.firstWindow === undefined ? this.fromTakes : undefined;
  }

  trainingData(): Promise<TrainingData> {
    return this.inTurn(async () => {
      await this.update();
      if (this.closed) throw new MyographError('CANCELLED', 'The node is closing.');
      return trainingDataOf(this.collected(), this.fromTakes);
    });
  }

  afresh(): Promise<void> {
    this.fromTakes = undefined;
    return this.inTurn(() => this.update());
  }

  noteWiring(): void {
    const routes = JSON.stringify(this.options.routes());
    if (routes !== this.routes) this.updateSoon();
    this.routes = routes;
  }

  /** A fault shows when the windows are asked for. */
  updateSoon(): void {
    this.inTurn(() => this.update()).catch(() => undefined);
  }

  save(): Promise<void> {
    return this.runs.save().catch(this.options.onFault);
  }

  async close(): Promise<void> {
    this.closed = true;
    calibrationNews.off('changed', this.onNews);
    await this.loaded;
    await Promise.all([this.save(), this.working]);
  }

  private readonly onNews = (id: string): void => {
    if (this.runs.awaited.includes(id) || this.runs.last?.calibration === id) this.updateSoon();
  };

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.working.then(work);
    this.working = result.catch(() => undefined);
    return result;
  }

  private collected(): Collected {
    const { runs, copies: folder, calibrations, options } = this;
    return { runs, folder, calibrations, routes: options.routes(), context: options.context };
  }

  private async update(): Promise<void> {
    if (this.closed) return;
    const { fromTakes } = this;
    try {
      await this.copyTakes();
      this.fromTakes = await windowsFromTakes(this.collected(), fromTakes);
    } catch (error) {
      this.fromTakes = undefined;
      throw error;
    } finally {
      this.options.onChange();
    }
  }

  private async copyTakes(): Promise<void> {
    const { runs, options } = this;
    for (const run of [...(runs.replaced ?? []), ...runs.runs]) await this.copy(run);
    for (const id of runs.awaited) {
      const calibration = await options.cues.read(id);
      // Until it has a take, a calibration replaces nothing.
      if (!calibration?.takes.length || !runs.awaited.includes(id)) continue;
      runs.awaited = runs.awaited.slice(runs.awaited.indexOf(id) + 1);
      const route = routeOf(options.routes(), calibration.cue);
      const stages = route && stagesOn(route, calibration.sampleRate ?? 0, options.context);
      await this.copy(runs.begin({ calibration: id, stages }, false, options.earlier));
    }
    if (this.closed) return;
    await this.save();
    const ids = await this.copies.ids();
    const collected = [...(runs.replaced ?? []), ...runs.runs].map(({ calibration }) => calibration);
    const spare = ids.filter((id) => !collected.includes(id));
    const kept = spare.length > 0 ? await options.alsoKept?.() : [];
    for (const id of spare) if (!kept?.includes(id)) await this.copies.remove(id);
  }

  private async copy(run: Run): Promise<void> {
    const { calibration: id } = run;
    if (!isCalibrationId(id) || (run !== this.runs.last && this.calibrations.has(id))) return;
    const calibration = await this.copies.update(id, this.options.cues);
    if (!calibration) return;
    this.calibrations.set(id, calibration);
    if (run.firstWindow === undefined) run.ended = calibration.state === 'done';
    if (run === this.runs.last) this.runs.settle(calibration);
  }
}
