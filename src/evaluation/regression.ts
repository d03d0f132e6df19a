// How well continuous outputs follow their targets: R² and the normalised root mean square error.
import { groupBy, mean } from '../base/arrays';

/** A test's targets and their estimates, in time order. Both are [windows, names]. */
export interface RegressionOutcome {
  names: string[];
  truth: Float32Array;
  estimates: Float32Array;
}

/** Null where a target never varied in the test, as neither figure is then defined. */
export interface RegressionScores {
  /** One less the squared error over the target's variance: 1 is perfect, and 0 no better than the target's mean. */
  r2: number | null;
  /** The root mean square error over the target's range in the test. */
  nrmse: number | null;
}

export interface OutputScores extends RegressionScores {
  name: string;
}

/** Its own figures are the means over `outputs`. */
export interface RegressionSummary extends RegressionScores {
  outputs: OutputScores[];
}

/** Scores one output window by window, in constant memory. */
class OutputScore {
  private count = 0;
  private centre = 0;
  private variation = 0;
  private error = 0;
  private least = Infinity;
  private greatest = -Infinity;

  add(truth: number, estimate: number): void {
    // Welford's update, which stays exact for targets far from zero.
    const deviation = truth - this.centre;
    this.centre += deviation / ++this.count;
    this.variation += deviation * (truth - this.centre);
    this.error += (estimate - truth) ** 2;
    this.least = Math.min(this.least, truth);
    this.greatest = Math.max(this.greatest, truth);
  }

  get scores(): RegressionScores {
    const { count, variation, error, least, greatest } = this;
    if (!(greatest > least)) return { r2: null, nrmse: null };
    return { r2: 1 - error / variation, nrmse: Math.sqrt(error / count) / (greatest - least) };
  }
}

function meanScores(all: RegressionScores[]): RegressionScores {
  const meanOf = (figure: keyof RegressionScores): number | null => {
    const defined = all.flatMap((scores) => scores[figure] ?? []);
    return defined.length > 0 ? mean(defined) : null;
  };
  return { r2: meanOf('r2'), nrmse: meanOf('nrmse') };
}

export class RegressionTally {
  private readonly byName = new Map<string, OutputScore>();

  add(name: string, truth: number, estimate: number): void {
    const score = this.byName.get(name) ?? new OutputScore();
    this.byName.set(name, score);
    score.add(truth, estimate);
  }

  /** Undefined until something has been added. */
  summary(): RegressionSummary | undefined {
    const outputs = [...this.byName].map(([name, { scores }]) => ({ name, ...scores }));
    return outputs.length > 0 ? { ...meanScores(outputs), outputs } : undefined;
  }
}

export function scoreRegression({ names, truth, estimates }: RegressionOutcome): RegressionSummary | undefined {
  const tally = new RegressionTally();
  for (let at = 0; at < truth.length; at++) tally.add(names[at % names.length], truth[at], estimates[at]);
  return tally.summary();
}

/** The means over folds. Undefined if they are not those of a regression model. */
export function meanRegression(folds: Partial<RegressionSummary>[]): RegressionSummary | undefined {
  const scored = folds.flatMap(({ r2 = null, nrmse = null, outputs }) => (outputs ? { r2, nrmse, outputs } : []));
  const byName = groupBy(
    scored.flatMap(({ outputs }) => outputs),
    ({ name }) => name,
  );
  const outputs = [...byName].map(([name, own]) => ({ name, ...meanScores(own) }));
  return scored.length > 0 ? { ...meanScores(scored), outputs } : undefined;
}

/** The start of a test, for a picture. */
export interface OutputTrace {
  name: string;
  truth: number[];
  estimates: number[];
}

const TRACED = { outputs: 6, windows: 600 };

export function tracesOf({ names, truth, estimates }: RegressionOutcome): OutputTrace[] {
  const length = Math.min(TRACED.windows, truth.length / names.length);
  return names.slice(0, TRACED.outputs).map((name, output) => {
    const series = (values: Float32Array): number[] =>
      Array.from({ length }, (_, window) => Number(values[window * names.length + output].toPrecision(4)));
    return { name, truth: series(truth), estimates: series(estimates) };
  });
}

export const r2Text = (r2: number | null | undefined): string => r2?.toFixed(3) ?? 'undefined';
export const nrmseText = (nrmse: number | null | undefined): string =>
  typeof nrmse === 'number' ? `${(100 * nrmse).toFixed(1)} %` : 'undefined';
export const regressionText = ({ r2, nrmse }: Partial<RegressionScores>): string =>
  `R² ${r2Text(r2)}, normalised RMSE ${nrmseText(nrmse)}`;
