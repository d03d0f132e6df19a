// One person in one session: holds a gesture, and gives what the electrodes see meanwhile.
import { Random } from '../base/random';
import { gridLayout } from '../graph/layouts';
import type { Layout } from '../signal/graph-types';
import { type Block, bufferOf } from '../signal/signal';
import { type MotorUnit, motorUnitsOf, potentialSamples, synergyOf } from './anatomy';
import type { SimulatorOptions } from './options';

const SLOWEST_FIRING_HZ = 10;
const FIRING_HZ_PER_DRIVE = 30;
/** The spread of the time between two firings, over its mean. */
const FIRING_JITTER = 0.18;
const OFFSET_MICROVOLTS = 40;
/** Noise is drawn from this many normal values, which is far cheaper than making a new one each time. */
const NOISE_VALUES = 4096;
const STREAMS_PER_SUBJECT = 2 ** 14;

interface FiringUnit extends Pick<MotorUnit, 'potential'> {
  /** In samples. */
  interval: number;
  nextAt: number;
}

/** The signal depends only on the options and on when each gesture starts, not on how it is cut into blocks. */
export class Forearm {
  private readonly units: MotorUnit[];
  private readonly layout: Layout;
  private readonly random: Random;
  private readonly noise: Float32Array;
  private readonly gains: Float32Array;
  private readonly offsets: Float32Array;
  private readonly humPeaks: Float32Array;
  private firing: FiringUnit[] = [];
  /** Room for a block's sum of potentials. It starts with the tail of those that have begun, and is zero beyond. */
  private muscle: Float32Array;
  private readonly tailLength: number;
  private nextSample = 0;

  constructor(
    private readonly options: SimulatorOptions,
    private readonly subject: number,
  ) {
    const person = new Random(options.seed, subject * STREAMS_PER_SUBJECT);
    const perChannel = (draw: () => number): Float32Array => Float32Array.from(this.layout.cells, draw);
    this.layout = gridLayout(options.rows, options.columns);
    this.units = motorUnitsOf(options, person);
    this.gains = perChannel(() => person.between(0.85, 1.15));
    this.offsets = perChannel(() => OFFSET_MICROVOLTS * person.between(-1, 1));
    this.humPeaks = perChannel(() => Math.SQRT2 * options.hum * person.between(0.5, 1.5));
    this.random = new Random(options.seed, subject * STREAMS_PER_SUBJECT + options.session);
    this.noise = Float32Array.from({ length: NOISE_VALUES }, () => options.noise * this.random.normal());
    this.tailLength = potentialSamples(options.sampleRate) * options.rows * options.columns;
    this.muscle = new Float32Array(this.tailLength);
  }

  /** Starts a new repetition of the gesture with this number, or relaxes. No two are quite alike. */
  perform(gesture: number | undefined): void {
    const { random, options } = this;
    this.firing = [];
    if (gesture === undefined) return;
    const effort = random.between(0.78, 0.94);
    const drives = synergyOf(gesture, options.seed).map((drive) => effort * drive * (1 + 0.04 * random.normal()));
    for (const { muscle, threshold, potential } of this.units) {
      if (drives[muscle] < threshold) continue;
      const interval = options.sampleRate / (SLOWEST_FIRING_HZ + FIRING_HZ_PER_DRIVE * (drives[muscle] - threshold));
      this.firing.push({ potential, interval, nextAt: this.nextSample + interval * random.uniform() });
    }
  }

  next(samples: number): Block {
    const { random, noise, gains, offsets, humPeaks, nextSample: firstSample } = this;
    const { sampleRate, mainsHz } = this.options;
    const channels = gains.length;
    const values = new Float32Array(samples * channels);
    const muscle = this.roomFor(values.length + this.tailLength);
    for (let sample = 0; sample < samples; sample++) {
      const start = sample * channels;
      this.fireDueUnits(firstSample + sample, muscle, start);
      const hum = Math.sin((2 * Math.PI * mainsHz * (firstSample + sample)) / sampleRate);
      for (let c = 0; c < channels; c++) {
        values[start + c] =
          gains[c] * muscle[start + c] + offsets[c] + humPeaks[c] * hum + noise[random.below(NOISE_VALUES)];
      }
    }
    muscle.copyWithin(0, values.length).fill(0, this.tailLength);
    this.nextSample += samples;
    return {
      kind: 'block',
      data: bufferOf(values),
      channels,
      samples,
      sampleRate,
      unit: 'uV',
      stream: `subject-${this.subject}`,
      firstSample,
      stages: [],
      layout: this.layout,
      subject: String(this.subject),
    };
  }

  private roomFor(length: number): Float32Array {
    if (this.muscle.length < length) {
      const wider = new Float32Array(length);
      wider.set(this.muscle);
      this.muscle = wider;
    }
    return this.muscle.subarray(0, length);
  }

  private fireDueUnits(now: number, muscle: Float32Array, start: number): void {
    for (const unit of this.firing) {
      if (unit.nextAt > now) continue;
      const { wave, columnGains } = unit.potential();
      for (let i = 0, at = start; i < wave.length; i++) {
        const value = wave[i];
        for (let column = 0; column < columnGains.length; column++) muscle[at++] += value * columnGains[column];
      }
      unit.nextAt += unit.interval * Math.max(0.3, 1 + FIRING_JITTER * this.random.normal());
    }
  }
}
