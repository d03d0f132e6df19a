// What a node has collected to train on, kept in one folder across deploys and restarts.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { MyographError } from '../base/errors';
import type { StageContext } from '../pipeline/stage';
import type { Notice } from '../signal/notice';
import type { End, Window } from '../signal/signal';
import { type Calibration, CalibrationFolder, isCalibrationId } from './calibration';
import { isRepeatable, type Route, sameStages, stagesOn } from './route';
import { type Run, Runs } from './runs';
import { calibrationNews } from './take-recorder';
import type { TakeWindows } from './take-windows';
import { type Collected, routeOf, type TrainingData, trainingDataOf, windowsFromTakes } from './training-data';

/** More calibrations than this cannot be waiting for their first take. */
const MAX_AWAITED = 8;

/** The calibration last heard of. */
interface Heard {
  id: string;
  /** Its windows are made from its takes, so those that come down the wire are not kept. */
  fromTakes: boolean;
  compared?: boolean;
}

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

/** Calls take effect in the order in which they were made, once the folder has been read. */
export class Collection {
  private readonly runs: Runs;
  private readonly copies: CalibrationFolder;
  private readonly calibrations = new Map<string, Calibration>();
  private readonly loaded: Promise<void>;
  /** Copying takes and making their windows, one thing at a time. */
  private working: Promise<unknown>;
  private fromTakes?: TakeWindows;
  private heard?: Heard;
  /** The run that was open when the node was last closed. */
  private inherited?: Run;
  private routes?: string;
  private closed = false;

  /** `prepared` must have settled before the folder is read. */
  constructor(
    private readonly options: CollectionOptions,
    prepared?: Promise<void>,
  ) {
    this.runs = new Runs(options.folder);
    this.copies = new CalibrationFolder(join(options.folder, 'calibrations'));
    this.working = this.loaded = this.load(prepared).catch(options.onFault);
    calibrationNews.on('changed', this.onNews);
    this.updateSoon();
  }

  get size(): number {
    return this.made?.builder.size ?? this.runs.size;
  }

  counts(): { gesture: string; windows: number }[] {
    return this.made?.builder.counts() ?? this.runs.counts();
  }

  /** The calibration that was collected last. */
  get calibration(): Calibration | undefined {
    return this.calibrations.get(this.runs.last?.calibration ?? '');
  }

  async add(window: Window): Promise<void> {
    await this.loaded;
    const { calibration, play, label } = window;
    const heard = this.hear(calibration);
    if (heard?.fromTakes && !heard.compared) this.compare(heard, window);
    if (heard?.fromTakes) return;
    const { last } = this.runs;
    const goesOn =
      last?.firstWindow !== undefined &&
      last.calibration === calibration &&
      (calibration !== undefined || (!last.ended && (last !== this.inherited || last.play === play)));
    if (goesOn) {
      if (last === this.inherited && label !== undefined && !last.ended) last.broken = true;
      if (label !== undefined) this.inherited = undefined;
      this.runs.add(last, window);
    } else if (label !== undefined) {
      const identity = calibration === undefined ? { play } : { calibration };
      this.runs.add(
        this.runs.begin({ ...identity, stages: this.stagesOf(window) }, true, this.options.earlier),
        window,
      );
      this.runs.awaited = [];
    }
    if (label !== undefined) this.options.onChange();
  }

  async applyNotice(notice: Notice): Promise<void> {
    await this.loaded;
    this.hear(notice.calibration);
    const { last } = this.runs;
    if (!last || last.calibration !== notice.calibration) return;
    if (notice.event === 'restart' && notice.calibration === undefined) last.ended = true;
    if (notice.event === 'discard' && last.firstWindow !== undefined) {
      this.runs.discard(notice);
      last.ended = false;
    }
  }

  /** Resolves with whether the end completes a run. */
  async end({ aborted, calibration }: End): Promise<boolean> {
    await this.loaded;
    const heard = this.hear(calibration);
    const { last } = this.runs;
    const own = last?.firstWindow !== undefined && last.calibration === calibration && !last.ended;
    // A calibration outlives the loss of its source.
    if (own && !(aborted && calibration !== undefined)) last.ended = true;
    void this.save();
    return own || Boolean(heard?.fromTakes);
  }

  async trainingData(): Promise<TrainingData> {
    await this.loaded;
    return this.inTurn(async () => {
      await this.update();
      if (this.closed) throw new MyographError('CANCELLED', 'The node is closing.');
      return trainingDataOf(this.collected(), this.fromTakes);
    });
  }

  async clear(): Promise<void> {
    await this.loaded;
    this.runs.clear();
    this.runs.awaited = [];
    this.heard = this.fromTakes = undefined;
    await this.inTurn(() => this.update());
    if (this.options.unlistedWindows) await rm(this.options.unlistedWindows, { force: true });
  }

  /** Brings the counts up to date after a deploy that has changed other nodes. */
  noteWiring(): void {
    const routes = JSON.stringify(this.options.routes());
    if (routes !== this.routes) this.updateSoon();
    this.routes = routes;
  }

  async close(): Promise<void> {
    this.closed = true;
    calibrationNews.off('changed', this.onNews);
    await this.loaded;
    await Promise.all([this.save(), this.working]);
  }

  private get made(): TakeWindows | undefined {
    return this.runs.last?.firstWindow === undefined ? this.fromTakes : undefined;
  }

  private readonly onNews = (id: string): void => {
    if (this.runs.awaited.includes(id) || this.runs.last?.calibration === id) this.updateSoon();
  };

  private async load(prepared?: Promise<void>): Promise<void> {
    await prepared;
    await this.runs.load(this.options.unlistedWindows);
    this.inherited = this.runs.last;
  }

  /** A fault shows when the windows are asked for. */
  private updateSoon(): void {
    this.inTurn(() => this.update()).catch(() => undefined);
  }

  private save(): Promise<void> {
    return this.runs.save().catch(this.options.onFault);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.working.then(work);
    this.working = result.catch(() => undefined);
    return result;
  }

  private collected(): Collected {
    const { runs, copies: folder, calibrations, options } = this;
    return { runs, folder, calibrations, routes: options.routes(), context: options.context };
  }

  private hear(id?: string): Heard | undefined {
    if (!isCalibrationId(id)) return undefined;
    if (this.heard?.id === id) return this.heard;
    const { last, awaited } = this.runs;
    const known = last?.calibration === id;
    const routes = this.options.routes().filter(({ cue }) => cue);
    const repeatable = routes.length > 0 && routes.every(isRepeatable) && this.options.cues.has(id);
    this.heard = { id, fromTakes: known ? last.firstWindow === undefined : repeatable };
    if (!known && repeatable && !awaited.includes(id)) this.runs.awaited = [...awaited.slice(1 - MAX_AWAITED), id];
    this.updateSoon();
    return this.heard;
  }

  /** Signal may pass stages that no wire shows, behind a link call or on another machine. */
  private compare(heard: Heard, window: Window): void {
    heard.compared = true;
    if (this.runs.last?.calibration === heard.id || this.stagesOf(window)?.length === window.stages.length) return;
    heard.fromTakes = false;
    this.runs.awaited = this.runs.awaited.filter((id) => id !== heard.id);
  }

  /** The stages of the route that a window has come by. */
  private stagesOf(window: Window): Run['stages'] {
    return this.options
      .routes()
      .map((route) => stagesOn(route, window.sampleRate, this.options.context))
      .find((stages) => stages?.length && sameStages(window, window.stages.slice(-stages.length), stages));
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
    for (const run of runs.runs) await this.copy(run);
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
    const spare = (await this.copies.ids()).filter((id) => !runs.runs.some(({ calibration }) => calibration === id));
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
  }
}
