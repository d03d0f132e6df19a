// Turns a person's record into the series that can be charted over their visits.
import type { PersonRecord } from '../../../src/people/person-record';

export interface VisitSeries {
  /** A test's name, or "calibration". */
  source: string;
  figure: string;
  /** The model file, where the person has several. */
  model?: string;
  unit: string;
  /** Oldest first. */
  points: { date: string; value: number }[];
}

/** By the end of a figure's name. Shares are stored from 0 to 1. */
const UNITS: [RegExp, string][] = [
  [/BitsPerS$/, 'bit/s'],
  [/TimeS$/, 's'],
  [/^accuracy$|Rate$|Efficiency$/, '%'],
];

export function visitSeriesOf({ versions, results }: PersonRecord): VisitSeries[] {
  const all = new Map<string, VisitSeries>();
  const add = (
    identity: Pick<VisitSeries, 'source' | 'figure' | 'model'>,
    date: string,
    value?: number | null,
  ): void => {
    if (typeof value !== 'number') return;
    const key = JSON.stringify(identity);
    const [, unit = ''] = UNITS.find(([pattern]) => pattern.test(identity.figure)) ?? [];
    const series = all.get(key) ?? { ...identity, unit, points: [] };
    series.points.push({ date, value: unit === '%' ? 100 * value : value });
    all.set(key, series);
  };
  for (const { test, date, figures } of results) {
    for (const [figure, value] of Object.entries(figures)) add({ source: test, figure }, date, value);
  }
  const several = versions.some(({ model }) => model !== versions[0].model);
  for (const { model, date, accuracy, r2 } of versions) {
    for (const [figure, value] of Object.entries({ accuracy, r2 })) {
      add({ source: 'calibration', figure, model: several ? model : undefined }, date, value);
    }
  }
  return [...all.values()];
}
