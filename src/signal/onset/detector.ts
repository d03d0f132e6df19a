// Splits one stream where its muscles start and stop contracting.
import { type Block, samplesIn, sliceBlock } from '../signal';
import type { Baseline } from './baselines';
import { Calibration, type RestSource } from './calibration';
import { LevelMeter } from './level';
import type { OnsetOptions } from './options';

/** A perfectly steady rest must not be crossed by rounding alone. */
const LEAST_RELATIVE_DEVIATION = 1e-6;

export function thresholdOf({ mean, deviation }: Baseline, deviations: number): number {
  return mean + deviations * Math.max(deviation, LEAST_RELATIVE_DEVIATION * mean);
}

export interface DetectorEvents {
  /** There is no threshold for this block; `source` is set if the block serves to find one. */
  uncalibrated(source: RestSource | undefined): void;
  calibrated(measured: Pick<Baseline, 'mean' | 'deviation'>): Baseline;
}

export class Detector {
  private readonly minimumSamples: number;
  private meter: LevelMeter;
  private calibration: Calibration;
  private active = false;
  /** For how many samples the level has been on the other side of the threshold. */
  private crossed = 0;
  /** Samples since that crossing. They belong to whichever state follows them. */
  private undecided: Block[] = [];

  constructor(
    private readonly options: OnsetOptions,
    private readonly sampleRate: number,
    private readonly events: DetectorEvents,
    public baseline?: Baseline,
  ) {
    this.minimumSamples = samplesIn(options.minimumMs, sampleRate);
    this.meter = new LevelMeter(Math.max(1, samplesIn(options.smoothMs, sampleRate)));
    this.calibration = this.newCalibration();
  }

  /** Lets the next rest calibrate again. */
  rearm(): void {
    this.calibration = this.newCalibration();
  }

  /** Pieces have `active` set, unless there is no threshold and they are not taken as rest. */
  push(block: Block): Block[] {
    const levels = this.meter.measure(block);
    let source = this.calibration.sourceIn(block, this.baseline !== undefined);
    if (!this.baseline) this.events.uncalibrated(source);
    // Marking never delays the signal, so its marks come late by the minimum duration.
    const waits = this.options.mode !== 'mark';
    const pieces: Block[] = [];
    let start = 0;
    let state: boolean | 'undecided' | undefined;
    for (let sample = 0; sample < levels.length; sample++) {
      this.follow(levels[sample]);
      const known = this.baseline !== undefined || source !== undefined;
      const now = waits && this.crossed > 0 ? 'undecided' : known ? this.active : undefined;
      if (sample > 0 && now !== state) {
        this.emit(sliceBlock(block, start, sample), state, pieces);
        start = sample;
      }
      state = now;
      const measured = source && this.calibration.add(levels[sample]);
      if (!measured) continue;
      this.baseline = this.events.calibrated(measured);
      source = undefined;
    }
    this.emit(sliceBlock(block, start, levels.length), state, pieces);
    return pieces;
  }

  /** For a gap or the end: returns what was undecided, and starts from rest. */
  interrupt(): Block[] {
    const pieces = this.undecided.splice(0).map((piece) => ({ ...piece, active: this.active }));
    this.meter = new LevelMeter(this.meter.smoothSamples);
    this.calibration.interrupt();
    this.active = false;
    this.crossed = 0;
    return pieces;
  }

  private follow(level: number): void {
    const { baseline, active } = this;
    const { deviations, hysteresis } = this.options;
    if (!baseline) {
      this.active = false;
      this.crossed = 0;
      return;
    }
    const above = level > thresholdOf(baseline, active ? deviations * (1 - hysteresis) : deviations);
    this.crossed = above === active ? 0 : this.crossed + 1;
    if (this.crossed === 0 || this.crossed < this.minimumSamples) return;
    this.active = above;
    this.crossed = 0;
  }

  private emit(piece: Block, state: boolean | 'undecided' | undefined, pieces: Block[]): void {
    if (state === 'undecided') {
      this.undecided.push(piece);
      return;
    }
    for (const { active: _, ...decided } of [...this.undecided.splice(0), piece]) {
      pieces.push(state === undefined ? decided : { ...decided, active: state });
    }
  }

  private newCalibration(): Calibration {
    const { restFrom, restMs } = this.options;
    return new Calibration(restFrom, Math.max(2, samplesIn(restMs, this.sampleRate)), this.meter.smoothSamples);
  }
}
