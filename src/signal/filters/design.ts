// From a filter's options to its coefficients and its frequency response. Also runs in the editor.
import { range, sum } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { butterworth, butterworthBand, notch, type Section } from './iir-design';
import type { FilterOptions } from './options';

const MAX_BUTTERWORTH_ORDER = 16;
const LINEAR_KINDS: readonly string[] = ['highpass', 'lowpass', 'bandpass', 'notch', 'fir', 'envelope'];

export type FilterSettings = FilterOptions & { cutoffHz: number; order: number };

function refuse(problem: string): never {
  throw new MyographError('BAD_OPTION', problem);
}

/** Fills in the defaults that depend on the kind, and refuses what is wrong at any sample rate. */
export function settingsOf(options: FilterOptions): FilterSettings {
  const { kind, lowHz, highHz } = options;
  const passesLow = kind === 'lowpass' || (kind === 'fir' && options.pass === 'low');
  const cutoffHz = options.cutoffHz ?? (kind === 'envelope' ? 5 : passesLow ? 450 : 20);
  const order = options.order ?? (kind === 'fir' ? 50 : kind === 'envelope' ? 2 : 4);
  if (kind === 'bandpass' && lowHz >= highHz)
    refuse(`lowHz is ${lowHz}, but must be below highHz, ${highHz}. Swap them.`);
  if (kind === 'fir' && !passesLow && order % 2 === 1) {
    refuse(`An FIR high-pass needs an even order, not ${order}. Use ${order + 1}.`);
  }
  if (['highpass', 'lowpass', 'bandpass', 'envelope'].includes(kind) && order > MAX_BUTTERWORTH_ORDER) {
    refuse(`Option order is ${order}, but a Butterworth filter takes at most ${MAX_BUTTERWORTH_ORDER}. Lower it.`);
  }
  return { ...options, cutoffHz, order };
}

function belowNyquist(
  settings: FilterSettings,
  name: 'cutoffHz' | 'highHz' | 'frequencyHz',
  sampleRate: number,
): number {
  if (settings[name] < sampleRate / 2) return settings[name];
  const fix =
    settings.kind === 'notch'
      ? 'Such a signal holds no hum to remove there: tick Bypass (in an example, --set mains.bypass=true)'
      : 'Lower it, or tick Bypass (--set NODE.bypass=true)';
  return refuse(
    `The ${settings.kind} filter's ${name} is ${settings[name]} Hz, but must be below the Nyquist frequency, ${sampleRate / 2} Hz at ${sampleRate} samples a second. ${fix}.`,
  );
}

/** For every linear kind but FIR. An envelope's sections are its low-pass. */
export function sectionsOf(settings: FilterSettings, sampleRate: number): Section[] {
  const { kind, order } = settings;
  if (kind === 'bandpass') {
    return butterworthBand(order, settings.lowHz, belowNyquist(settings, 'highHz', sampleRate), sampleRate);
  }
  if (kind === 'notch') {
    const mainsHz = belowNyquist(settings, 'frequencyHz', sampleRate);
    return range(settings.harmonics)
      .map((index) => (index + 1) * mainsHz)
      .filter((frequencyHz) => frequencyHz < sampleRate / 2)
      .map((frequencyHz) => notch(frequencyHz, settings.quality, sampleRate));
  }
  return butterworth(
    kind === 'highpass' ? 'high' : 'low',
    order,
    belowNyquist(settings, 'cutoffHz', sampleRate),
    sampleRate,
  );
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** order + 1 taps, equal to scipy.signal.firwin with its Hamming window. */
export function tapsOf(settings: FilterSettings, sampleRate: number): number[] {
  const { order, pass } = settings;
  const cutoff = belowNyquist(settings, 'cutoffHz', sampleRate) / (sampleRate / 2);
  const taps = range(order + 1).map((index) => {
    const lag = index - order / 2;
    const lowPass = cutoff * sinc(cutoff * lag);
    return (pass === 'low' ? lowPass : sinc(lag) - lowPass) * (0.54 + 0.46 * Math.cos((2 * Math.PI * lag) / order));
  });
  const passGain = sum(
    taps.map((tap, index) => (pass === 'low' ? tap : tap * Math.cos(Math.PI * (index - order / 2)))),
  );
  return taps.map((tap) => tap / passGain);
}

function magnitudeAt(angle: number, coefficients: readonly number[]): number {
  const part = (wave: (x: number) => number): number => sum(coefficients.map((c, lag) => c * wave(angle * lag)));
  return Math.hypot(part(Math.cos), part(Math.sin));
}

/** The gain (1 is unchanged) at each frequency, or nothing for a kind that has no frequency response. */
export function magnitudeResponse(
  options: FilterOptions,
  sampleRate: number,
  frequenciesHz: readonly number[],
): number[] | undefined {
  if (!LINEAR_KINDS.includes(options.kind)) return undefined;
  if (options.bypass) return frequenciesHz.map(() => 1);
  const settings = settingsOf(options);
  const angles = frequenciesHz.map((frequencyHz) => (2 * Math.PI * frequencyHz) / sampleRate);
  if (settings.kind === 'fir') {
    const taps = tapsOf(settings, sampleRate);
    return angles.map((angle) => magnitudeAt(angle, taps));
  }
  const sections = sectionsOf(settings, sampleRate);
  return angles.map((angle) =>
    sections.reduce(
      (gain, [b0, b1, b2, a1, a2]) => (gain * magnitudeAt(angle, [b0, b1, b2])) / magnitudeAt(angle, [1, a1, a2]),
      1,
    ),
  );
}
