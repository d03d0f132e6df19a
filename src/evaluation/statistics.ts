// Compares models' accuracy on the same data: repeated-measures ANOVA, then paired t tests with Bonferroni's correction.
import { mean, range, sum } from '../base/arrays';
import { fTail } from '../numeric/distributions';
import { type Evaluation, standardDeviation } from './summary';

export interface Anova {
  /** Null when the models differ by the same amount everywhere, which leaves no error to test against. */
  f: number | null;
  dfModels: number;
  dfError: number;
  p: number | null;
  /** Greenhouse and Geisser's correction, for differences that vary more between some models than others. */
  epsilon: number;
  pCorrected: number | null;
}

export interface PairedTest {
  first: string;
  second: string;
  /** The first's mean accuracy minus the second's. */
  difference: number;
  t: number | null;
  df: number;
  p: number | null;
  pBonferroni: number | null;
}

export interface Comparison {
  models: string[];
  /** What the repeated measures are, and how many of them all models share. */
  over: 'subjects' | 'folds';
  count: number;
  /** Null, with no pairs, when there is too little to test; `notes` says why. */
  anova: Anova | null;
  pairs: PairedTest[];
  notes: string[];
}

/** Below this, a spread of accuracies is rounding error. */
const NO_SPREAD = 1e-12;
const FEW_MEASURES = 5;

const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]));

/** `table` is [model][measure]. */
function anovaOf(table: number[][]): Anova {
  const [models, count] = [table.length, table[0].length];
  const modelMeans = table.map(mean);
  const measureMeans = range(count).map((i) => mean(table.map((row) => row[i])));
  const grand = mean(modelMeans);
  const residuals = table.map((row, m) => row.map((value, i) => value - modelMeans[m] - measureMeans[i] + grand));
  const error = sum(residuals.map((row) => dot(row, row)));
  const [dfModels, dfError] = [models - 1, (models - 1) * (count - 1)];
  if (Math.sqrt(error) < NO_SPREAD) return { f: null, dfModels, dfError, p: null, epsilon: 1, pCorrected: null };
  const f = (count * sum(modelMeans.map((value) => (value - grand) ** 2))) / dfModels / (error / dfError);
  const epsilon = error ** 2 / (dfModels * sum(residuals.flatMap((a) => residuals.map((b) => dot(a, b) ** 2))));
  const pCorrected = fTail(f, epsilon * dfModels, epsilon * dfError);
  return { f, dfModels, dfError, p: fTail(f, dfModels, dfError), epsilon, pCorrected };
}

function pairsOf(models: string[], table: number[][]): PairedTest[] {
  const pairs = range(models.length).flatMap((a) => range(models.length).flatMap((b) => (a < b ? [[a, b]] : [])));
  return pairs.map(([a, b]) => {
    const differences = table[a].map((value, i) => value - table[b][i]);
    const [difference, spread, df] = [mean(differences), standardDeviation(differences), differences.length - 1];
    const pair = { first: models[a], second: models[b], difference, df };
    if (spread < NO_SPREAD) return { ...pair, t: null, p: null, pBonferroni: null };
    const t = (difference * Math.sqrt(differences.length)) / spread;
    const p = fTail(t * t, 1, df);
    return { ...pair, t, p, pBonferroni: Math.min(1, p * pairs.length) };
  });
}

export function compare(evaluations: Evaluation[]): Comparison {
  const models = evaluations.map(({ name }) => name);
  const over = evaluations.some(({ subjects }) => subjects.length > 1) ? 'subjects' : 'folds';
  const accuracies = evaluations.map(({ subjects, folds }) =>
    over === 'subjects'
      ? new Map(subjects.map(({ subject, accuracy }) => [subject, accuracy]))
      : new Map(folds.map(({ subject, name, accuracy }) => [`${subject}\n${name}`, accuracy])),
  );
  const keys = [...new Set(accuracies.flatMap((own) => [...own.keys()]))];
  const shared = keys.filter((key) => accuracies.every((own) => own.has(key)));
  const count = shared.length;
  const notes = count < keys.length ? [`Only the ${count} ${over} that every model was tested on are compared.`] : [];
  if (evaluations.some(({ outputs }) => outputs)) {
    notes.push('The tests compare accuracy, which is no measure of a regression model, so none was made.');
    return { models, over, count, anova: null, pairs: [], notes };
  }
  if (models.length < 2 || count < 2) {
    notes.push('There is too little for a test, which needs two models and at least two subjects or folds.');
    return { models, over, count, anova: null, pairs: [], notes };
  }
  if (over === 'folds') {
    notes.push('With one subject the tests run over folds. Folds share training data, so the p values are optimistic.');
  }
  if (count < FEW_MEASURES) notes.push(`With only ${count} ${over}, a real difference can easily be missed.`);
  const table = accuracies.map((own) => shared.map((key) => own.get(key) ?? 0));
  const pairs = pairsOf(models, table);
  if (pairs.some(({ p }) => p === null)) {
    notes.push(`Models whose difference is the same on all ${over} cannot be tested against each other.`);
  }
  return { models, over, count, anova: anovaOf(table), pairs, notes };
}
