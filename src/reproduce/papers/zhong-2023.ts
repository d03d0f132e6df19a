// Zhong et al. 2023: STGCN-GR on 65 gestures, with each of the five repetitions left out in turn.
import type { Paper, PaperRow } from '../paper';
import { connectivityRow, FILTER_DEPARTURE, MALESEVIC } from './shared';

const FOLD_ACCURACIES = [0.9143, 0.9078, 0.9115, 0.9126, 0.9115];

const network: PaperRow = { id: 'stgcn-gr', title: 'STGCN-GR', paper: { accuracy: 0.9107 }, explain: true };

const neighbours = (k: number): PaperRow => ({
  id: `k-${k}`,
  title: `k = ${k}`,
  changes: { subjects: 5, settings: [`graph.neighbours=${k}`] },
  paper: k === 2 ? { accuracy: 0.9307 } : undefined,
});

export const zhong2023: Paper = {
  name: 'zhong-2023',
  model: 'stgcn-gr',
  departures: [
    FILTER_DEPARTURE,
    'The best epoch is chosen on windows of the training side. The paper reports the accuracy of its validation windows.',
    'The sweep of k uses the first five subjects. The paper does not say which five it used.',
  ],
  experiments: [
    {
      // The paper lacks subject 5.
      data: { ...MALESEVIC, subjects: 19 },
      protocol: { flow: 'stgcn-gr', split: 'repetitions', withoutLabels: ['rest'] },
      tables: [
        {
          id: 'headline',
          title: 'Accuracy',
          source: 'Table I',
          metrics: ['accuracy'],
          rows: [network, connectivityRow()],
          compare: true,
        },
        {
          id: 'folds',
          title: 'Accuracy of each fold',
          source: 'Fig. 3',
          metrics: ['accuracy'],
          rows: [network],
          breakdown: {
            by: 'fold',
            paper: Object.fromEntries(FOLD_ACCURACIES.map((accuracy, at) => [`repetition ${at + 1}`, accuracy])),
          },
        },
        {
          id: 'neighbours',
          title: 'Neighbours of each electrode',
          source: 'Fig. 4',
          metrics: ['accuracy'],
          rows: [2, 3, 4, 5, 6].map(neighbours),
          compare: true,
          note: 'The paper gives a number for k = 2 only, and finds little difference between the values.',
        },
      ],
    },
  ],
};
