// The runs that a node has collected, and the windows of those that it keeps as they came. A run is one calibration,
// one play of a source, or else whatever labelled signal came before an end.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { range } from '../base/arrays';
import { inTurn } from '../base/in-turn';
import { type Dataset, select } from '../datasets/dataset';
import { DatasetBuilder } from '../datasets/dataset-builder';
import { loadDataset, saveDataset } from '../datasets/dataset-file';
import type { Discard } from '../signal/notice';
import { shapeProperties } from '../signal/payload';
import type { StageDescription, Window } from '../signal/signal';
import type { Calibration } from './calibration';
import { type Census, censusSchema, count, newCensus } from './census';
import { COUNT, listOf, objectOf, StoredJson, TEXT } from './stored-json';

export interface Run {
  calibration?: string;
  play?: string;
  /** A calibration has ended when its last prompt has. */
  ended: boolean;
  /** Where its windows begin among those that are kept. Absent if they are made from its takes. */
  firstWindow?: number;
  /** The stages of the route that its windows came by, where that is known. */
  stages?: StageDescription[];
  /** The node was deployed in the middle of it, and so missed some windows. */
  broken?: boolean;
  census: Census;
}

interface Listed {
  runs: Run[];
  /** Calibrations that have been heard of and have no take yet, oldest first. */
  awaited: string[];
  /** What the last run has replaced, for as long as that might be given up without a take of every gesture. */
  replaced?: Run[];
}

const FLAG = { type: 'boolean' };
const RUNS = listOf(
  objectOf(
    { ended: FLAG, census: censusSchema },
    { calibration: TEXT, play: TEXT, firstWindow: COUNT, stages: shapeProperties.stages, broken: FLAG },
  ),
);
const list = new StoredJson<Listed>(
  'myograph-runs',
  objectOf({ runs: RUNS, awaited: listOf(TEXT) }, { replaced: RUNS }),
  'Collect the signal again.',
);

export class Runs implements Listed {
  runs: Run[] = [];
  awaited: string[] = [];
  replaced?: Run[];
  private builder = new DatasetBuilder();
  private built?: Dataset;
  private windowsUnsaved = false;
  private savedList = JSON.stringify({ runs: [], awaited: [] });
  private readonly listPath: string;
  private readonly windowsPath: string;

  constructor(private readonly folder: string) {
    this.listPath = join(folder, 'runs.json');
    this.windowsPath = join(folder, 'collected.windows');
  }

  get last(): Run | undefined {
    return this.runs.at(-1);
  }

  get size(): number {
    return this.builder.size;
  }

  counts(): { gesture: string; windows: number }[] {
    return this.builder.counts();
  }

  /** The same object until the windows change. */
  windows(): Dataset | undefined {
    if (this.size > 0) this.built ??= this.builder.build();
    return this.built;
  }

  /** `unlisted` is where releases without runs kept this node's windows. */
  load(unlisted?: string): Promise<void> {
    return inTurn(this.folder, async () => {
      const listed = await list.read(this.listPath);
      const path = listed ? this.windowsPath : unlisted;
      const data = path && existsSync(path) ? await loadDataset(path) : undefined;
      if (data) this.builder = DatasetBuilder.continuing(data);
      if (listed) {
        ({ runs: this.runs, awaited: this.awaited, replaced: this.replaced } = listed);
        this.savedList = JSON.stringify(listed);
        const { last } = this;
        // Without an identity, nothing could tell whether the next windows go on with it.
        if (last && !last.ended && last.calibration === undefined && last.play === undefined) last.ended = true;
        this.builder.seal(last?.firstWindow);
      } else if (data) {
        this.runs = [{ ended: true, firstWindow: 0, stages: data.input.stages, census: newCensus() }];
        this.savedList = JSON.stringify({ runs: this.runs, awaited: [] });
      }
    });
  }

  /** A calibration that was given up is no part of what follows it, even where runs add up. */
  begin(run: Pick<Run, 'calibration' | 'play' | 'stages'>, keepsWindows: boolean, earlier: 'replace' | 'add'): Run {
    const { last } = this;
    if (earlier === 'replace') {
      const replaced = !keepsWindows && last && this.size === 0 ? (this.replaced ?? this.runs) : undefined;
      this.clear();
      this.replaced = replaced;
    } else if (last?.calibration !== undefined && !last.ended) {
      this.runs.pop();
      this.keepFirst(last.firstWindow ?? this.size);
    }
    this.builder.seal();
    const begun = { ...run, ended: false, census: newCensus(), ...(keepsWindows && { firstWindow: this.size }) };
    this.runs.push(begun);
    return begun;
  }

  add(run: Run, window: Window): void {
    this.builder.add(window);
    count(run.census, window);
    if (window.label !== undefined) this.changed();
  }

  discard(notice: Discard): void {
    this.builder.discard(notice);
    this.changed();
  }

  clear(): void {
    this.runs = [];
    this.replaced = undefined;
    this.keepFirst(0);
  }

  /** Once the last run's calibration is of use, it replaces for good. If it was given up before that, it gives way. */
  settle({ state, prompts, takes }: Calibration): void {
    const usable = prompts.every(({ gesture }) => takes.some((take) => take.gesture === gesture));
    if (!usable && state !== 'stopped') return;
    if (!usable && this.replaced) this.runs = this.replaced;
    this.replaced = undefined;
  }

  /** Writes what has changed. The windows go first, so that the list never names more than there are. */
  async save(): Promise<void> {
    const listed = JSON.stringify({ runs: this.runs, awaited: this.awaited, replaced: this.replaced });
    if (listed === this.savedList && !this.windowsUnsaved) return inTurn(this.folder, async () => undefined);
    const rewrite = this.windowsUnsaved || !existsSync(this.listPath);
    const data = rewrite ? this.windows() : undefined;
    [this.savedList, this.windowsUnsaved] = [listed, false];
    try {
      await inTurn(this.folder, async () => {
        if (rewrite) await (data ? saveDataset(this.windowsPath, data) : rm(this.windowsPath, { force: true }));
        await list.write(this.listPath, JSON.parse(listed));
      });
    } catch (error) {
      this.windowsUnsaved = true;
      throw error;
    }
  }

  private keepFirst(windows: number): void {
    const data = windows > 0 ? this.windows() : undefined;
    if (windows >= this.size && data) return;
    this.builder = data ? DatasetBuilder.continuing(select(data, range(windows))) : new DatasetBuilder();
    this.changed();
  }

  private changed(): void {
    this.built = undefined;
    this.windowsUnsaved = true;
  }
}
