// Massa, Riboni and Nazarpour 2023: hand-made features against EMG-GNN, and its graph pruned by GNNExplainer.
import type { Figures, Paper, PaperRow, PaperTable } from '../paper';
import { connectivityRow, MALESEVIC, MASSA_DEPARTURES, MASSA_PROTOCOL } from './shared';

const METRICS: PaperTable['metrics'] = [
  'accuracy',
  'macroPrecision',
  'macroRecall',
  'macroF1',
  'gesturesOver10PercentError',
];
const figures = (values: number[]): Figures => Object.fromEntries(METRICS.map((name, at) => [name, values[at]]));

function baseline(model: string, title: string, paper?: number[]): PaperRow {
  // 39,000 windows of 4,480 features fit, in every model but the SVM.
  const settings = [`trainer.model=${model}`, 'trainer.features=massa', 'trainer.memoryMb=4096'];
  return { id: model, title, changes: { settings }, paper: paper && figures(paper) };
}

/** The example trains briefly and explains few windows. These are the paper's values. */
const PRUNING_SETTINGS = [
  'trainer.epochs=100',
  'trainer.learningRate=0.001',
  'trainer.schedule=plateau',
  'trainer.weightDecay=0',
  'pruner.windows=9745',
  'pruner.steps=100',
  'pruner.learningRate=0.001',
  'pruner.start=random',
];

/** As a share of the paper's 884 edges, so that another grid is pruned alike. */
function pruned(edges: number, paper: number[]): PaperRow {
  return {
    id: `edges-${edges}`,
    title: `${edges} of 884 edges`,
    changes: { flow: 'emg-gnn-pruned', settings: [...PRUNING_SETTINGS, `pruner.keep=${edges / 884}`] },
    paper: figures(paper),
  };
}

export const massa2023: Paper = {
  name: 'massa-2023',
  model: 'emg-gnn',
  departures: [
    ...MASSA_DEPARTURES,
    "Each subject's graph is pruned on their own training side. The paper prunes once, on its first subject.",
    "The paper gives no settings for its baselines, so they have scikit-learn's defaults. The SVM learns from at most 22,627 windows.",
  ],
  experiments: [
    {
      data: MALESEVIC,
      protocol: MASSA_PROTOCOL,
      tables: [
        {
          id: 'baselines',
          title: 'Hand-made features against the full graph',
          source: 'Table II',
          metrics: METRICS,
          compare: true,
          rows: [
            baseline('lda', 'LDA', [0.81, 0.813, 0.809, 0.809, 36]),
            baseline('svm', 'SVM', [0.802, 0.807, 0.801, 0.803, 43]),
            baseline('knn', 'k nearest neighbours', [0.796, 0.797, 0.796, 0.795, 44]),
            baseline('least-squares', 'Linear regression', [0.82, 0.82, 0.82, 0.82, 34]),
            baseline('forest', 'Random forest', [0.805, 0.806, 0.804, 0.804, 38]),
            { id: 'emg-gnn', title: 'EMG-GNN', paper: figures([0.912, 0.913, 0.912, 0.912, 20]) },
            baseline('logistic', 'Logistic regression (not in the paper)'),
            connectivityRow(),
          ],
        },
        {
          id: 'pruning',
          title: 'Edges kept',
          source: 'Table III',
          metrics: METRICS,
          compare: true,
          note: 'The paper reports the full graph twice: 91.2 % in Table II and 94.1 % here.',
          rows: [
            { id: 'emg-gnn', title: 'All 884 edges', paper: figures([0.941, 0.942, 0.941, 0.941, 10]) },
            pruned(663, [0.951, 0.951, 0.95, 0.95, 8]),
            pruned(552, [0.946, 0.946, 0.946, 0.946, 6]),
            pruned(442, [0.951, 0.95, 0.95, 0.95, 4]),
            pruned(332, [0.946, 0.946, 0.945, 0.945, 6]),
            pruned(221, [0.936, 0.936, 0.935, 0.935, 15]),
            pruned(110, [0.915, 0.915, 0.914, 0.914, 22]),
            pruned(55, [0.906, 0.906, 0.905, 0.905, 24]),
          ],
        },
      ],
    },
  ],
};
