// A simulated person: muscles under the grid, their motor units' potentials, and the synergy of each gesture.
import { range } from '../base/arrays';
import { Random } from '../base/random';
import type { SimulatorOptions } from './options';

/**
 * Places and spreads are fractions of the grid's sides. Muscles differ in spread, strength and the width of their
 * potentials. Neighbouring entries lie apart, since successive gestures take successive muscles as prime movers.
 */
const MUSCLES = [
  { across: 0.3, along: 0.45, spread: 0.34, widthMs: 3, strength: 1.1 },
  { across: 0.62, along: 0.6, spread: 0.11, widthMs: 0.7, strength: 0.9 },
  { across: 0.1, along: 0.3, spread: 0.1, widthMs: 2.2, strength: 1.5 },
  { across: 0.75, along: 0.5, spread: 0.3, widthMs: 1.15, strength: 0.6 },
  { across: 0.42, along: 0.75, spread: 0.12, widthMs: 1.3, strength: 1.3 },
  { across: 0.92, along: 0.25, spread: 0.18, widthMs: 2.9, strength: 0.6 },
  { across: 0.2, along: 0.7, spread: 0.2, widthMs: 0.9, strength: 1.1 },
  { across: 0.55, along: 0.2, spread: 0.14, widthMs: 2.1, strength: 0.8 },
];
const UNITS_PER_MUSCLE = 80;
const POTENTIAL_MS = 24;
/** 20 mm of fibre at 4 m/s. */
const TRAVEL_MS = 5;
/** The RMS over the grid and a potential's length of a middle-sized unit. */
const UNIT_MICROVOLTS = 20;

/** What one firing adds to the grid: the wave of its row times the gain of its column. */
export interface Potential {
  /** [samples, rows], in µV. */
  wave: Float32Array;
  columnGains: Float32Array;
}

export interface MotorUnit {
  muscle: number;
  /** The muscle's drive, from 0 to 1, at which the unit starts to fire. */
  threshold: number;
  /** Made at the first firing: making all at once would hold up a live stream. */
  potential(turnDegrees: number): Potential;
}

interface Territory {
  across: number;
  along: number;
  spread: number;
  widthMs: number;
  rms: number;
}

const fade = (distance: number, spread: number): number => (1 + (distance / spread) ** 2) ** -1.5;

/** Scales `values` by what would give `reference` this RMS. */
function scaledToRms(values: Float32Array, rms: number, reference = values): Float32Array {
  let energy = 0;
  for (let i = 0; i < values.length; i++) energy += reference[i] * reference[i];
  const scale = rms / Math.sqrt(energy / values.length);
  for (let i = 0; i < values.length; i++) values[i] *= scale;
  return values;
}

export function potentialSamples(sampleRate: number): number {
  return Math.ceil((POTENTIAL_MS * sampleRate) / 1000);
}

/** A biphasic wave that travels both ways from the end plate and fades with distance. */
function potentialOf(unit: Territory, { rows, columns, sampleRate }: SimulatorOptions, turnDegrees: number): Potential {
  const samples = potentialSamples(sampleRate);
  const centre = Math.round(0.4 * samples);
  const wave = new Float32Array(samples * rows);
  for (let row = 0; row < rows; row++) {
    const along = Math.abs((row + 0.5) / rows - unit.along);
    const gain = fade(along, 3 * unit.spread);
    for (let sample = 0; sample < samples; sample++) {
      const time = ((1000 * (sample - centre)) / sampleRate - TRAVEL_MS * along) / unit.widthMs;
      wave[sample * rows + row] = gain * time * Math.exp(-0.5 * time * time);
    }
  }
  const gainsTurnedBy = (turns: number): Float32Array =>
    Float32Array.from(range(columns), (column) => {
      const across = (column + 0.5) / columns + turns;
      return fade(across - Math.floor(across) - unit.across, unit.spread);
    });
  const columnGains = scaledToRms(gainsTurnedBy(turnDegrees / 360), 1, gainsTurnedBy(0));
  return { wave: scaledToRms(wave, unit.rms), columnGains };
}

export function motorUnitsOf(options: SimulatorOptions, random: Random): MotorUnit[] {
  const [shift, strength] = [0.03 * random.normal(), Math.exp(0.2 * random.normal())];
  return MUSCLES.flatMap((typical, muscle) => {
    const across = typical.across + shift + 0.025 * random.normal();
    const along = typical.along + 0.06 * random.normal();
    const widthMs = typical.widthMs * random.between(0.92, 1.08);
    return range(UNITS_PER_MUSCLE).map((rank) => {
      // The size principle: small units are recruited first.
      const size = rank / UNITS_PER_MUSCLE;
      const territory = {
        across: across + 0.035 * random.normal(),
        along: along + 0.06 * random.normal(),
        spread: typical.spread * random.between(0.8, 1.2),
        widthMs: widthMs * random.between(0.88, 1.12),
        rms: UNIT_MICROVOLTS * typical.strength * strength * (0.5 + size),
      };
      let made: { turnDegrees: number; potential: Potential } | undefined;
      const potential = (turnDegrees: number): Potential => {
        if (made?.turnDegrees !== turnDegrees) {
          made = { turnDegrees, potential: potentialOf(territory, options, turnDegrees) };
        }
        return made.potential;
      };
      return { muscle, threshold: 0.03 + 0.75 * size, potential };
    });
  });
}

/** Each muscle's drive in a gesture: a prime mover, a helper and some co-contraction. All gestures take the same effort. */
export function synergyOf(gesture: number, seed: number): number[] {
  const random = new Random(seed, -1 - gesture);
  const count = MUSCLES.length;
  const [prime, round] = [gesture % count, Math.floor(gesture / count)];
  const drives = MUSCLES.map(() => random.between(0, 0.12));
  drives[prime] = 1;
  drives[(prime + 1 + ((round + 3) % (count - 1))) % count] = round === 0 ? 0.28 : 0.65;
  if (round >= count - 1) drives[random.below(count)] += 0.5;
  const length = Math.hypot(...drives);
  return drives.map((drive) => drive / length);
}

/** A movement that is no gesture: three muscles work alike, and the prime mover of this gesture is not among them. */
export function unknownSynergyOf(gesture: number): number[] {
  const working = [2, 5, 7].map((offset) => (gesture + offset) % MUSCLES.length);
  return MUSCLES.map((_, muscle) => (working.includes(muscle) ? 1 / Math.sqrt(working.length) : 0));
}
