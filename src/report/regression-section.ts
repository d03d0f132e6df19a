// A regression model's part of the report: R² and normalised RMSE, and its estimates beside their targets.
import { nrmseText, type OutputTrace, type RegressionScores, r2Text } from '../evaluation/regression';
import { lineChart } from './charts';
import type { ReportedEvaluation, Section } from './content';
import { html, type Markup } from './markup';
import { figure, folded, note, table, warning } from './tables';

const FIGURES = ['R²', 'Normalised RMSE'];
const figuresOf = ({ r2, nrmse }: Partial<RegressionScores>): string[] => [r2Text(r2), nrmseText(nrmse)];

function traceChart({ name, truth, estimates }: OutputTrace): Markup {
  const lines = (values: number[]): [number, number][][] => [values.map((value, window) => [window, value])];
  return lineChart({
    caption: `${name}: the start of the first fold's test`,
    xTitle: 'test window',
    series: [
      { name: 'target', lines: lines(truth) },
      { name: 'estimate', lines: lines(estimates) },
    ],
  });
}

export function regressionSection(evaluation: ReportedEvaluation): Section {
  const { name, split, warnings, outputs = [], folds, traces = [] } = evaluation;
  const outputRows = outputs.map((output) => [output.name, ...figuresOf(output)]);
  const foldRows = folds.map((fold) => [`${fold.subject}: ${fold.name}`, ...figuresOf(fold), figure(fold.testWindows)]);
  const body = [
    html`<p>Split: ${split}.</p>`,
    warnings.map(warning),
    table(['Output', ...FIGURES], [['Mean', ...figuresOf(evaluation)], ...outputRows]),
    note(
      "Means over folds, before smoothing and the dead zone. An R² of 1 is perfect, and 0 is no better than the target's mean. The RMSE is divided by the target's range in the test.",
    ),
    html`<div class="beside">${traces.map(traceChart)}</div>`,
    folds.length > 1 && folded('Folds', table(['Fold', ...FIGURES, 'Test windows'], foldRows), true),
  ];
  return { title: name, body };
}
