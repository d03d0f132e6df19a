// Which motor units fire, and how fast, as the muscles' drives move from one gesture to the next.
import type { Random } from '../base/random';
import type { MotorUnit } from './anatomy';

const SLOWEST_FIRING_HZ = 10;
const FIRING_HZ_PER_DRIVE = 30;
/** How often the drives move on during a gradual start or end. */
const RAMP_STEP_MS = 10;

export interface FiringUnit {
  unit: MotorUnit;
  /** In samples. */
  interval: number;
  nextAt: number;
}

export class Contraction {
  firing: FiringUnit[] = [];
  /** By muscle; one that is absent is relaxed. */
  private drives: number[] = [];
  private ramp?: { from: number[]; to: number[]; startAt: number; samples: number };
  private readonly rampStep: number;

  constructor(
    private readonly units: MotorUnit[],
    private readonly sampleRate: number,
    private readonly random: Random,
  ) {
    this.rampStep = Math.max(1, Math.round((RAMP_STEP_MS * sampleRate) / 1000));
  }

  /** Starts towards these drives at sample `now`, and reaches them after so many samples. */
  moveTo(drives: number[], now: number, samples: number): void {
    this.ramp = samples > 0 ? { from: this.drives, to: drives, startAt: now, samples } : undefined;
    if (!this.ramp) this.recruit(drives, now, []);
  }

  /** Call for every sample. */
  advance(now: number): void {
    if (!this.ramp || (now - this.ramp.startAt) % this.rampStep !== 0) return;
    const { from, to, startAt, samples } = this.ramp;
    const share = Math.min(1, (now - startAt) / samples);
    const drives = Array.from(
      { length: Math.max(from.length, to.length) },
      (_, muscle) => (1 - share) * (from[muscle] ?? 0) + share * (to[muscle] ?? 0),
    );
    this.recruit(drives, now, this.firing);
    if (share === 1) this.ramp = undefined;
  }

  /** Units among `continuing` keep their rhythm. */
  private recruit(drives: number[], now: number, continuing: FiringUnit[]): void {
    const due = new Map(continuing.map(({ unit, nextAt }) => [unit, nextAt]));
    this.drives = drives;
    this.firing = this.units.flatMap((unit) => {
      const excess = (drives[unit.muscle] ?? 0) - unit.threshold;
      if (excess < 0) return [];
      const interval = this.sampleRate / (SLOWEST_FIRING_HZ + FIRING_HZ_PER_DRIVE * excess);
      return { unit, interval, nextAt: due.get(unit) ?? now + interval * this.random.uniform() };
    });
  }
}
