// Xu et al. 2024: CNN-MSTGCN within a person, on an unseen person, and after fine-tuning.
import type { Paper, PaperRow, PaperTable } from '../paper';
import { FILTER_DEPARTURE } from './shared';

const MODELS = { 'cnn-mstgcn': 'CNN-MSTGCN', resnet50: 'ResNet50', lstm: 'LSTM' };

const figure = (accuracy?: number): PaperRow['paper'] => (accuracy === undefined ? undefined : { accuracy });
const whole: PaperRow = { id: 'cnn-mstgcn', title: 'CNN-MSTGCN', paper: figure(0.969) };

const without = (part: string, title: string, accuracy: number): PaperRow => ({
  id: `without-${part}`,
  title: `Without ${title}`,
  changes: { settings: [`trainer.without=${part}`] },
  paper: figure(accuracy),
});

const context = (windows: number): PaperRow => ({
  ...(windows === 5 ? whole : { id: `context-${windows}`, changes: { settings: [`window.context=${windows}`] } }),
  title: `${windows} window${windows > 1 ? 's' : ''}`,
});

/** `accuracies` are in the order of MODELS. */
function unseen(subjects: number | undefined, accuracies: number[], finding: string): PaperTable {
  const id = subjects ? `unseen-of-${subjects}` : 'unseen';
  return {
    id,
    title: subjects ? `An unseen person, trained on up to ${subjects - 1}` : 'An unseen person',
    source: subjects ? 'Fig. 9' : 'Fig. 8',
    metrics: ['accuracy'],
    compare: true,
    note: finding,
    rows: Object.entries(MODELS).map(([model, title], at) => ({
      id: `${id}-${model}`,
      title,
      changes: { split: 'subjects', subjects, settings: [`trainer.model=${model}`] },
      paper: figure(accuracies[at]),
    })),
  };
}

function transfer(parts: number, accuracies: number[] = [], finding?: string): PaperTable {
  return {
    id: `transfer-${parts}`,
    title: `Fine-tuned and tested at ${parts}:${26 - parts}`,
    source: 'Fig. 10',
    metrics: ['accuracy'],
    compare: true,
    note: finding,
    rows: Object.entries(MODELS).map(([model, title], at) => ({
      id: `transfer-${parts}-${model}`,
      title,
      changes: {
        flow: 'cnn-mstgcn-transfer',
        split: `transfer:${parts}/26`,
        settings: ['personal.epochs=30', `trainer.model=${model}`],
      },
      paper: figure(accuracies[at]),
    })),
  };
}

export const xu2024: Paper = {
  name: 'xu-2024',
  model: 'cnn-mstgcn',
  departures: [
    FILTER_DEPARTURE,
    'The middle second of each contraction is kept, not its third, and a context never spans two contractions.',
    'The paper does not say how it drew its 7:3 split or its 26 parts. Ours are shuffled windows, and parts in time order.',
    'The paper gives no number of epochs. We train for at most 100, and fine-tune for 30.',
    "LSTM and ResNet50 learn at rates of 0.005 and 0.001, as the paper's 0.1 and 0.01 are very high for Adam.",
    'The smaller groups of people are the first 8, 5 and 2. The paper draws them at random.',
  ],
  experiments: [
    {
      data: {
        name: "the authors' own recordings",
        source: 'The paper names no public copy.',
        subjects: 11,
        channels: 128,
        sampleRate: 1000,
        gestures: 17,
        repetitions: 8,
      },
      protocol: {
        flow: 'cnn-mstgcn',
        split: 'shuffled:0.3',
        withoutLabels: ['rest'],
        settings: ['trainer.epochs=100'],
      },
      tables: [
        {
          id: 'ablations',
          title: 'One person, with parts of the network left out',
          source: 'Fig. 7',
          metrics: ['accuracy'],
          compare: true,
          rows: [
            whole,
            without('cnn', 'the CNN', 0.957),
            without('distance-graph', 'the distance graph', 0.951),
            without('functional-graph', 'the functional graph', 0.946),
            without('temporal-attention', 'temporal attention', 0.951),
            without('spatial-attention', 'spatial attention', 0.935),
            without('attention', 'any attention', 0.928),
          ],
        },
        {
          id: 'contexts',
          title: 'Length of the context',
          source: 'Fig. 6',
          metrics: ['accuracy'],
          compare: true,
          rows: [1, 3, 5, 7, 9].map(context),
          note: 'The paper gives a number for its best length only.',
        },
        unseen(undefined, [0.68, 0.475, 0.571], 'The paper: p < 0.001 against ResNet50, and p = 0.045 against LSTM.'),
        unseen(8, [0.634, 0.475, 0.571], 'The paper: p = 0.001.'),
        unseen(5, [0.557, 0.433, 0.455], 'The paper: p < 0.001.'),
        unseen(2, [], 'The paper finds no difference: p = 0.245.'),
        transfer(5, [0.923, 0.846, 0.853], 'The paper: p = 0.003 against ResNet50, and p = 0.008 against LSTM.'),
        transfer(4, [], 'The paper: above 90 % for CNN-MSTGCN.'),
        transfer(3, [0.872]),
        transfer(2),
        transfer(1),
      ],
    },
  ],
};
