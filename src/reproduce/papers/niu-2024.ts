// Niu et al. 2024: PCS-EMGNet on five public data sets, at three window lengths.
import type { Experiment, Paper, PaperData, PaperRow } from '../paper';
import { connectivityRow } from './shared';

const LENGTHS_MS = [50, 150, 250];

const VARIANTS = {
  full: { id: '', title: '', settings: [] },
  partial: { id: '-no-partial-block', title: ', no partial block', settings: ['trainer.partialBlock=false'] },
  selection: { id: '-no-selection', title: ', no channel selection', settings: ['trainer.channelSelection=false'] },
};
type Variant = keyof typeof VARIANTS;

/** Tables 3 and 4, in %, at each window length. */
interface Results extends Record<Variant | 'f1', number[]> {
  /** Millions of parameters, for each variant. */
  millions: number[];
  /** The whole network in Table 4, where that disagrees with Table 3. */
  fullInTable4?: number[];
}

const fraction = (percent: number): number => Math.round(10 * percent) / 1000;

function experiment(data: PaperData, split: string, results: Results): Experiment {
  const row = (pool: boolean, lengthMs: number, variant: Variant = 'full'): PaperRow => {
    const { id, title, settings } = VARIANTS[variant];
    const at = LENGTHS_MS.indexOf(lengthMs);
    return {
      id: `${pool ? 'pooled' : 'by-subject'}-${lengthMs}${id}`,
      title: `${lengthMs} ms${title}`,
      changes: { pool, settings: [`window.lengthMs=${lengthMs}`, ...settings] },
      paper: {
        accuracy: fraction(results[variant][at]),
        ...(variant === 'full' && { weightedF1: fraction(results.f1[at]) }),
      },
      explain: pool && (variant === 'full' || lengthMs === 250),
    };
  };
  const variants = Object.keys(VARIANTS) as Variant[];
  const ablation = (lengthMs: number, variant: Variant): PaperRow => {
    const accuracies = variant === 'full' ? (results.fullInTable4 ?? results.full) : results[variant];
    const accuracy = fraction(accuracies[LENGTHS_MS.indexOf(lengthMs)]);
    const parameters = Math.round(1e6 * results.millions[variants.indexOf(variant)]);
    return { ...row(true, lengthMs, variant), paper: { accuracy, parameters } };
  };
  return {
    data,
    protocol: {
      flow: 'pcs-emgnet',
      split,
      settings: [
        'trainer.epochs=200',
        'trainer.batchSize=1024',
        'trainer.learningRate=0.005',
        'trainer.schedule=constant',
      ],
    },
    tables: [
      {
        id: 'pooled',
        title: 'Window lengths, one model for all subjects',
        source: 'Table 3',
        metrics: ['accuracy', 'weightedF1'],
        rows: LENGTHS_MS.map((lengthMs) => row(true, lengthMs)),
        compare: true,
      },
      ...LENGTHS_MS.map((lengthMs) => ({
        id: `ablations-${lengthMs}`,
        title: `Ablations at ${lengthMs} ms, one model for all subjects`,
        source: 'Table 4',
        metrics: ['accuracy' as const, 'parameters' as const],
        rows: variants.map((variant) => ablation(lengthMs, variant)),
        compare: true,
        note: 'The paper rounds its numbers of parameters to 10,000.',
      })),
      {
        id: 'by-subject',
        title: 'One model for each subject',
        source: 'Tables 3 and 4',
        metrics: ['accuracy', 'weightedF1'],
        rows: [
          ...LENGTHS_MS.map((lengthMs) => row(false, lengthMs)),
          row(false, 250, 'partial'),
          row(false, 250, 'selection'),
          // Its covariances need the signal before denoising.
          connectivityRow('connectivity', { flow: 'connectivity', settings: ['window.stepMs=25'] }),
        ],
        compare: true,
        note: 'The paper trains on the repetitions "of all subjects". This table is the other way to read that.',
      },
    ],
  };
}

const biopatrec = (name: string, subjects: number, channels: number, gestures: number, results: Results): Experiment =>
  experiment(
    {
      name: `BioPatRec ${name}`,
      source: 'https://github.com/biopatrec/biopatrec',
      format: 'biopatrec',
      subjects,
      channels,
      sampleRate: 2000,
      gestures,
      repetitions: 3,
    },
    'repetitions:2',
    results,
  );

const ninapro = (name: string, channels: number, sampleRate: number, results: Results): Experiment =>
  experiment(
    {
      name: `NinaPro ${name}`,
      source: 'https://doi.org/10.1371/journal.pone.0186132',
      format: 'ninapro',
      subjects: 10,
      channels,
      sampleRate,
      gestures: 53,
      repetitions: 6,
    },
    'repetitions:2,5',
    results,
  );

export const niu2024: Paper = {
  name: 'niu-2024',
  model: 'pcs-emgnet',
  departures: [
    'Each window is denoised by itself, so that it can run live. The paper denoises whole recordings.',
    'Min-max scaling comes from the training windows alone, and channels are standardised after it.',
    'The paper names an initial learning rate and no schedule, so the rate stays constant.',
  ],
  experiments: [
    biopatrec('DB1', 20, 4, 10, {
      full: [84.1, 89.7, 91.5],
      f1: [84.1, 89.0, 91.2],
      partial: [81.8, 86.8, 87.8],
      selection: [84.4, 90.3, 92.3],
      millions: [0.2, 0.19, 0.45],
    }),
    biopatrec('DB2', 17, 8, 26, {
      full: [84.3, 88.4, 91.6],
      f1: [84.3, 88.2, 91.6],
      partial: [83.9, 86.2, 89.7],
      selection: [85.5, 89.2, 91.8],
      millions: [0.21, 0.2, 0.46],
      fullInTable4: [85.0, 88.4, 91.6],
    }),
    biopatrec('DB3', 8, 4, 10, {
      full: [84.7, 89.0, 90.9],
      f1: [84.7, 88.7, 90.6],
      partial: [80.9, 84.8, 86.8],
      selection: [85.6, 89.1, 90.2],
      millions: [0.2, 0.19, 0.45],
      fullInTable4: [85.4, 89.0, 90.9],
    }),
    ninapro('DB4', 12, 2000, {
      full: [77.0, 81.2, 83.0],
      f1: [76.5, 81.1, 82.7],
      partial: [76.0, 80.6, 82.1],
      selection: [77.7, 81.8, 83.3],
      millions: [0.22, 0.21, 0.48],
    }),
    ninapro('DB5', 16, 200, {
      full: [82.0, 87.5, 88.3],
      f1: [81.7, 87.4, 88.2],
      partial: [80.5, 85.3, 86.3],
      selection: [82.1, 87.4, 87.3],
      millions: [0.21, 0.2, 0.47],
    }),
  ],
};
