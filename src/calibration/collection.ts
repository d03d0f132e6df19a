// What a node has collected to train on, kept in one folder across deploys and restarts.
import { rm } from 'node:fs/promises';
import type { Notice } from '../signal/notice';
import type { End, Window } from '../signal/signal';
import { type Calibration, isCalibrationId } from './calibration';
import { CollectedTakes, type CollectionOptions } from './collected-takes';
import { isRepeatable, sameStages, stagesOn } from './route';
import { type Run, Runs } from './runs';
import type { TrainingData } from './training-data';

/** More calibrations than this cannot be waiting for their first take. */
const MAX_AWAITED = 8;

/** The calibration last heard of. */
interface Heard {
  id: string;
  /** Its windows are made from its takes, so those that come down the wire are not kept. */
  fromTakes: boolean;
  compared?: boolean;
}

/** Calls take effect in the order in which they were made, once the folder has been read. */
export class Collection {
  private readonly runs: Runs;
  private readonly takes: CollectedTakes;
  private readonly loaded: Promise<void>;
  private heard?: Heard;
  /** The run that was open when the node was last closed. */
  private inherited?: Run;

  /** `prepared` must have settled before the folder is read. */
  constructor(
    private readonly options: CollectionOptions,
    prepared?: Promise<void>,
  ) {
    this.runs = new Runs(options.folder);
    this.loaded = this.load(prepared).catch(options.onFault);
    this.takes = new CollectedTakes(this.runs, options, this.loaded);
  }

  get size(): number {
    return this.takes.made?.builder.size ?? this.runs.size;
  }

  counts(): { gesture: string; windows: number }[] {
    return this.takes.made?.builder.counts() ?? this.runs.counts();
  }

  /** The calibration that was collected last. */
  get calibration(): Calibration | undefined {
    return this.takes.calibrations.get(this.runs.last?.calibration ?? '');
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
    void this.takes.save();
    return own || Boolean(heard?.fromTakes);
  }

  async trainingData(): Promise<TrainingData> {
    await this.loaded;
    return this.takes.trainingData();
  }

  async clear(): Promise<void> {
    await this.loaded;
    this.runs.clear();
    this.runs.awaited = [];
    this.heard = undefined;
    await this.takes.afresh();
    if (this.options.unlistedWindows) await rm(this.options.unlistedWindows, { force: true });
  }

  /** Brings the counts up to date after a deploy that has changed other nodes. */
  noteWiring(): void {
    this.takes.noteWiring();
  }

  close(): Promise<void> {
    return this.takes.close();
  }

  private async load(prepared?: Promise<void>): Promise<void> {
    await prepared;
    await this.runs.load(this.options.unlistedWindows);
    this.inherited = this.runs.last;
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
    this.takes.updateSoon();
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
}
