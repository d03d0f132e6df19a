// Tells counters, clocks and classes from signal by how their first values run.
import { evidentMark, parseNumber } from './numbers';

/** With fewer rows than this, signal may well rise all the way by chance. */
const ROWS_TO_TRUST = 16;

function stepsOf(cells: string[]): number[] {
  const mark = evidentMark(cells) ?? '.';
  const values = cells.map((cell) => parseNumber(cell, mark));
  return values.slice(1).map((value, index) => value - values[index]);
}

const shareOf = (steps: number[], test: (step: number) => boolean): number => steps.filter(test).length / steps.length;

/** The share of steps that go up by about the usual step. Signal has few; a counter, even one that wraps, nearly all. */
export function steadiness(cells: string[]): number {
  const steps = stepsOf(cells);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return usual > 0 ? shareOf(steps, (step) => Math.abs(step / usual - 1) < 0.3) : 0;
}

export function onlyRises(cells: string[]): boolean {
  if (cells.length < ROWS_TO_TRUST) return cells.length > 2 && steadiness(cells) === 1;
  const steps = stepsOf(cells);
  return steps.every((step) => step >= 0) && shareOf(steps, (step) => step > 0) > 1 / 3;
}

export function oftenFalls(cells: string[]): boolean {
  return shareOf(stepsOf(cells), (step) => step < 0) > 0.15;
}

export function looksLikeClasses(cells: string[]): boolean {
  const small = cells.length >= ROWS_TO_TRUST && cells.every((cell) => /^\d\d?(\.0*(e\+0+)?)?$/.test(cell));
  return small && shareOf(stepsOf(cells), (step) => step !== 0) < 0.1;
}
