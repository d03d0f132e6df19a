// Tells counters, clocks and classes from signal by how their first values run.

/** With fewer rows than this, signal may well rise all the way, or stand still, by chance. */
const ROWS_TO_TRUST = 16;
/** Mains hum on a loose electrode rises for half a cycle, so a clock has to rise for longer. */
const ROWS_OF_A_CLOCK = 50;

export const stepsOf = (values: number[]): number[] => values.slice(1).map((value, index) => value - values[index]);

function shareOfSteps(values: number[], test: (step: number) => boolean): number {
  return stepsOf(values).filter(test).length / (values.length - 1);
}

/** The share of steps that go up by about the usual step. Signal has few; a counter, even one that wraps, nearly all. */
export function steadiness(values: number[]): number {
  const usual = stepsOf(values).sort((a, b) => a - b)[(values.length - 1) >> 1];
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
  const clocks = columns.flatMap((values, index) => (countsSamples(values) || keepsTime(values) ? [index] : []));
  const moving = columns.filter((values, index) => !clocks.includes(index) && !holdsStates(values));
  return clocks.length > 0 && moving.filter(looksLikeSignal).length > moving.length / 2 ? clocks : [];
}

/** Flat, a few levels, or a counter. */
export function isUnlikeSignal(values: number[]): boolean {
  if (values.length < ROWS_OF_A_CLOCK) return false;
  const still = shareOfSteps(values, (step) => step !== 0) < 0.02;
  return still || new Set(values).size <= 2 || countsSamples(values) || keepsTime(values);
}
