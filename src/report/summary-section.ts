// The top of the report: every model's metrics side by side, and the tests between them.
import { sum } from '../base/arrays';
import type { Comparison } from '../evaluation/statistics';
import { dotChart } from './charts';
import type { ReportedEvaluation, Section } from './content';
import { type Content, html } from './markup';
import { fullMetricTable } from './metric-table';
import { figure, note, percent, table, warning } from './tables';

const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

function protocolOf({ split, pooled, subjects, folds, gestures }: ReportedEvaluation): string {
  const counts = [
    counted(subjects.length, 'subject'),
    counted(folds.length, 'fold'),
    counted(gestures.length, 'gesture'),
    counted(sum(folds.map(({ testWindows }) => testWindows)), 'test window'),
  ];
  return `Split: ${split}${pooled ? ', one model for all subjects' : ''}. ${counts.join(', ')}.`;
}

/** Says each text once, naming its models unless it is true of all. */
function saidOnce(evaluations: ReportedEvaluation[], textsOf: (evaluation: ReportedEvaluation) => string[]): string[] {
  return [...new Set(evaluations.flatMap(textsOf))].map((text) => {
    const names = evaluations.filter((evaluation) => textsOf(evaluation).includes(text)).map(({ name }) => name);
    return names.length === evaluations.length ? text : `${names.join(', ')}: ${text}`;
  });
}

function transferTable(evaluations: ReportedEvaluation[]): Content {
  const rows = evaluations.flatMap(({ name, accuracy, transfer }) => {
    if (!transfer) return [];
    const figures = [transfer.unadapted, transfer.recentred, transfer.alone, accuracy];
    return [[name, ...figures.map((value) => (value === undefined ? '–' : percent(value)))]];
  });
  return (
    rows.length > 0 &&
    table(['Accuracy on the new subject, %', 'Unadapted', 'Re-centred', 'New repetitions alone', 'Adapted'], rows)
  );
}

export function summarySection(evaluations: ReportedEvaluation[]): Section {
  const bySubject = evaluations.some(({ subjects }) => subjects.length > 1);
  const unit = bySubject ? 'subject' : 'fold';
  const several = evaluations.some(({ folds }) => folds.length > 1);
  const dotRows = evaluations.map(({ name, subjects, folds }) => ({
    name,
    dots: bySubject
      ? subjects.map(({ subject, accuracy }) => ({ name: subject, value: 100 * accuracy }))
      : folds.map((fold) => ({ name: fold.name, value: 100 * fold.accuracy })),
  }));
  const body = [
    saidOnce(evaluations, (evaluation) => [protocolOf(evaluation)]).map((text) => html`<p>${text}</p>`),
    saidOnce(evaluations, ({ warnings }) => warnings).map(warning),
    fullMetricTable(evaluations.map((values) => ({ name: values.name, values, sd: values.sd }))),
    several && note(`Means over folds ± the standard deviation over ${unit}s.`),
    transferTable(evaluations),
    several && dotChart(`Accuracy of each ${unit}, % (the bar is the mean)`, dotRows),
  ];
  return { title: 'Summary', body };
}

function pValue(p: number | null): string {
  if (p === null) return '–';
  return p < 0.001 ? p.toExponential(1) : p.toFixed(3);
}

export function comparisonSection({ over, count, anova, pairs, notes }: Comparison): Section {
  const pairRows = pairs.map(({ first, second, difference, t, df, p, pBonferroni }) => {
    const corrected =
      pBonferroni !== null && pBonferroni < 0.05 ? html`<b>${pValue(pBonferroni)}</b>` : pValue(pBonferroni);
    return [`${first} − ${second}`, percent(difference), t === null ? '–' : t.toFixed(2), df, pValue(p), corrected];
  });
  const body = [
    anova?.f != null &&
      html`<p>Repeated-measures ANOVA on the accuracy of ${count} ${over}: F(${anova.dfModels}, ${anova.dfError}) = ${anova.f.toFixed(2)},
        p = ${pValue(anova.p)}. With the Greenhouse-Geisser correction (ε = ${anova.epsilon.toFixed(2)}), p = ${pValue(anova.pCorrected)}.</p>`,
    notes.map(warning),
    pairs.length > 0 && [
      table(['Pair', 'Difference, points', 't', 'df', 'p', 'p, Bonferroni'], pairRows),
      note('Two-sided paired t tests. Bold is below 0.05 after the correction.'),
    ],
  ];
  return { title: 'Comparison', body };
}
