// Tells counters, clocks and classes from signal by how their first values run.
import { mean } from '../base/arrays';

/** With fewer rows than this, signal may well rise all the way, or stand still, by chance. */
const ROWS_TO_TRUST = 16;
/** Mains hum on a loose electrode rises for half a cycle, so a clock has to rise for longer. */
const ROWS_OF_A_CLOCK = 50;

export const stepsOf = (values: number[]): number[] => values.slice(1).map((value, index) => value - values[index]);

function shareOfSteps(values: number[], test: (step: number) => boolean): number {
  return stepsOf(values).filter(test).length / (values.length - 1);
}

const usualStep = (values: number[]): number => stepsOf(values).sort((a, b) => a - b)[(values.length - 1) >> 1];

/** The share of steps that go up by about the usual step. Signal has few; a counter, even one that wraps, nearly all. */
export function steadiness(values: number[]): number {
  const usual = usualStep(values);
  return usual > 0 ? shareOfSteps(values, (step) => Math.abs(step / usual - 1) < 0.3) : 0;
}

/** 0.000, 0.002, 0.002, 0.005 */
export function onlyRises(values: number[]): boolean {
  if (values.length < ROWS_TO_TRUST) return values.length > 2 && steadiness(values) === 1;
  return neverFalls(values) && shareOfSteps(values, (step) => step > 0) > 1 / 3;
}

/** 1, 1, 1, 2, 2, 2 */
export function neverFalls(values: number[]): boolean {
  return values.length >= ROWS_TO_TRUST && stepsOf(values).every((step) => step >= 0);
}

export function oftenFalls(values: number[]): boolean {
  return shareOfSteps(values, (step) => step < 0) > 0.15;
}

/** 14, 15, 0, 1, 2 */
export function countsSamples(values: number[]): boolean {
  const whole = values.length >= ROWS_TO_TRUST && values.every((value) => Number.isInteger(value) && value >= 0);
  return whole && shareOfSteps(values, (step) => step === 1) > 0.75;
}

/** 252, 254, 0, 2 or 500, 499, 498 */
function countsInSteps(values: number[]): boolean {
  if (values.length < ROWS_OF_A_CLOCK || !values.every((value) => Number.isInteger(value) && value >= 0)) return false;
  const usual = usualStep(values);
  return usual !== 0 && shareOfSteps(values, (step) => step === usual) > 0.97;
}

const countsOrKeepsTime = (values: number[]): boolean =>
  countsSamples(values) || countsInSteps(values) || keepsTime(values);

/** Times since 1970, however bunched; the numbers of frames; or even steps, which no slow wave keeps up. */
export function keepsTime(values: number[]): boolean {
  if (values.length < ROWS_OF_A_CLOCK || !neverFalls(values)) return false;
  if (values[0] > 9e8) return true;
  if (new Set(values).size <= 10 || looksLikeClasses(values)) return false;
  const [first, middle, last] = [0, (values.length - 1) >> 1, 2 * ((values.length - 1) >> 1)].map((at) => values[at]);
  return values.every(Number.isInteger) || Math.abs((middle - first) / (last - first) - 0.5) < 0.005;
}

/** A status or a digital line: it seldom changes, or has two levels. */
export function holdsStates(values: number[]): boolean {
  if (values.length < ROWS_TO_TRUST) return false;
  return shareOfSteps(values, (step) => step !== 0) < 0.1 || new Set(values).size <= 2;
}

/** 0, 0, 0, 3, 3, 3 */
export function looksLikeClasses(values: number[]): boolean {
  const small = values.every((value) => Number.isInteger(value) && value >= 0 && value < 100);
  return small && values.length >= ROWS_TO_TRUST && shareOfSteps(values, (step) => step !== 0) < 0.1;
}

export function looksLikeSignal(values: number[]): boolean {
  return oftenFalls(values) && steadiness(values) < 0.5;
}

/** Among columns that are mostly signal, those that count or keep time. Made-up ramps and saw teeth are left alone. */
export function clocksAmong(columns: number[][]): number[] {
  const clocks = columns.flatMap((values, index) => (countsOrKeepsTime(values) ? [index] : []));
  const moving = columns.filter((values, index) => !clocks.includes(index) && !holdsStates(values));
  return clocks.length > 0 && moving.filter(looksLikeSignal).length > moving.length / 2 ? clocks : [];
}

/** Flat, two levels, or a counter. */
function isUnlikeSignal(values: number[]): boolean {
  const still = shareOfSteps(values, (step) => step !== 0) < 0.02;
  return still || new Set(values).size <= 2 || countsOrKeepsTime(values);
}

/** The size of a step against the spread of the values: near 1 for raw EMG, and near 0 for a force or an angle. */
function roughness(values: number[]): number {
  const middle = mean(values);
  return Math.sqrt(mean(stepsOf(values).map((step) => step ** 2)) / mean(values.map((value) => (value - middle) ** 2)));
}

/** Smooth, held for several samples, or on a few levels. An envelope is all that too, but then so are its neighbours. */
function isSlow(values: number[]): boolean {
  const hasFewLevels = new Set(values).size <= 8 && values.every((value) => value >= 0);
  return hasFewLevels || roughness(values) < 0.1 || shareOfSteps(values, (step) => step !== 0) < 0.4;
}

const isRaw = (values: number[]): boolean => roughness(values) > 0.4 && new Set(values).size > 24;

/** For each column, whether its first values are unlike EMG, on their own or beside raw EMG. */
export function unlikeSignalAmong(columns: number[][]): boolean[] {
  const besideRaw = columns.some(isRaw);
  return columns.map(
    (values) => values.length >= ROWS_OF_A_CLOCK && (isUnlikeSignal(values) || (besideRaw && isSlow(values))),
  );
}
