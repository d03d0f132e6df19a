// One person in one session: holds a gesture, and gives what the electrodes see meanwhile.
import { Random } from '../base/random';
import { gridLayout } from '../graph/layouts';
import type { Layout } from '../signal/graph-types';
import { type Block, bufferOf, samplesIn } from '../signal/signal';
import { motorUnitsOf, potentialSamples, synergyOf, unknownSynergyOf } from './anatomy';
import { spoilElectrodes } from './bad-electrodes';
import { Contraction } from './contraction';
import type { SimulatorOptions } from './options';
import { PotentialSum } from './potential-sum';
import type { Trouble, Troubles } from './troubles';

/** The spread of the time between two firings, over its mean. */
const FIRING_JITTER = 0.18;
/** A change of effort takes this long. */
const EFFORT_CHANGE_MS = 50;
const OFFSET_MICROVOLTS = 40;
/** Noise is drawn from this many normal values, which is far cheaper than making a new one each time. */
const NOISE_VALUES = 4096;
const STREAMS_PER_SUBJECT = 2 ** 14;

/** The signal depends only on the options and on when each gesture starts, not on how it is cut into blocks. */
export class Forearm {
  private readonly contraction: Contraction;
  private readonly layout: Layout;
  private readonly random: Random;
  private readonly noise: Float32Array;
  private readonly gains: Float32Array;
  private readonly offsets: Float32Array;
  private readonly humPeaks: Float32Array;
  /** Apart from `random`, so that a bad electrode leaves the other channels as they would have been. */
  private readonly faultRandom: Random;
  private gesture?: number;
  /** By gesture, while the person grades their effort. The drives stay the same until the gesture is let go. */
  private graded = new Map<number, { effort: number; drives: number[] }>();
  private trouble: Trouble;
  private readonly potentials: PotentialSum;
  private nextSample = 0;

  constructor(
    private readonly options: SimulatorOptions,
    private readonly subject: number,
    private readonly troubles: Troubles,
  ) {
    const person = new Random(options.seed, subject * STREAMS_PER_SUBJECT);
    const perChannel = (draw: () => number): Float32Array => Float32Array.from(this.layout.cells, draw);
    this.layout = gridLayout(options.rows, options.columns);
    const units = motorUnitsOf(options, person);
    this.gains = perChannel(() => person.between(0.85, 1.15));
    this.offsets = perChannel(() => OFFSET_MICROVOLTS * person.between(-1, 1));
    this.humPeaks = perChannel(() => Math.SQRT2 * options.hum * person.between(0.5, 1.5));
    this.random = new Random(options.seed, subject * STREAMS_PER_SUBJECT + options.session);
    this.noise = Float32Array.from({ length: NOISE_VALUES }, () => options.noise * this.random.normal());
    this.contraction = new Contraction(units, options.sampleRate, this.random);
    this.faultRandom = new Random(~options.seed, subject * STREAMS_PER_SUBJECT + options.session);
    this.trouble = troubles.current;
    this.potentials = new PotentialSum(potentialSamples(options.sampleRate) * options.rows * options.columns);
  }

  /** Starts a new repetition of the gesture with this number, or relaxes. No two are quite alike. */
  perform(gesture: number | undefined): void {
    this.gesture = gesture;
    this.graded = new Map();
    this.trouble = this.troubles.current;
    const rampSamples = samplesIn(this.trouble.rampMs, this.options.sampleRate);
    this.contraction.moveTo(gesture === undefined ? [] : this.drivesOf(gesture), this.nextSample, rampSamples);
  }

  /** Makes these gestures at once, each with its effort from 0 to 1. */
  exert(efforts: [gesture: number, effort: number][]): void {
    this.gesture = undefined;
    this.graded = new Map(
      efforts.map(([gesture, effort]) => [
        gesture,
        { effort, drives: this.graded.get(gesture)?.drives ?? this.drivesOf(gesture) },
      ]),
    );
    const total: number[] = [];
    for (const { effort, drives } of this.graded.values()) {
      for (const [muscle, drive] of drives.entries()) total[muscle] = (total[muscle] ?? 0) + effort * drive;
    }
    this.contraction.moveTo(total, this.nextSample, samplesIn(EFFORT_CHANGE_MS, this.options.sampleRate));
  }

  next(samples: number): Block {
    this.followTroubles();
    const { random, noise, gains, offsets, humPeaks, nextSample: firstSample } = this;
    const { sampleRate, mainsHz } = this.options;
    const channels = gains.length;
    const values = new Float32Array(samples * channels);
    for (let sample = 0; sample < samples; sample++) {
      this.fireDueUnits(firstSample + sample, sample * channels);
      for (let c = 0; c < channels; c++) values[sample * channels + c] = noise[random.below(NOISE_VALUES)];
    }
    const muscle = this.potentials.take(values.length);
    for (let sample = 0, at = 0; sample < samples; sample++) {
      const hum = Math.sin((2 * Math.PI * mainsHz * (firstSample + sample)) / sampleRate);
      for (let c = 0; c < channels; c++, at++) values[at] += gains[c] * muscle[at] + offsets[c] + humPeaks[c] * hum;
    }
    this.nextSample += samples;
    const stretch = { channels, samples, sampleRate, firstSample, mainsHz };
    const flags = spoilElectrodes(values, stretch, this.trouble, this.faultRandom);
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
      ...flags,
    };
  }

  private drivesOf(gesture: number): number[] {
    const { random, trouble } = this;
    const effort = trouble.effort * random.between(0.78, 0.94);
    const synergy = trouble.unknownMovements ? unknownSynergyOf(gesture) : synergyOf(gesture, this.options.seed);
    return synergy.map((drive) => effort * drive * (1 + 0.04 * random.normal()));
  }

  /** A change to how the person moves takes hold in the middle of a gesture. */
  private followTroubles(): void {
    const [before, now] = [this.trouble, this.troubles.current];
    this.trouble = now;
    if (now.effort === before.effort && now.unknownMovements === before.unknownMovements) return;
    const efforts = [...this.graded].map(([gesture, { effort }]): [number, number] => [gesture, effort]);
    this.perform(this.gesture);
    if (efforts.length > 0) this.exert(efforts);
  }

  private fireDueUnits(now: number, start: number): void {
    this.contraction.advance(now);
    for (const firing of this.contraction.firing) {
      if (firing.nextAt > now) continue;
      this.potentials.add(start, firing.unit.potential(this.trouble.turnDegrees));
      firing.nextAt += firing.interval * Math.max(0.3, 1 + FIRING_JITTER * this.random.normal());
    }
  }
}
