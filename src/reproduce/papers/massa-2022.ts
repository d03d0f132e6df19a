// Massa, Riboni and Nazarpour 2022: EMG-GNN on 65 gestures.
import type { Paper, PaperRow } from '../paper';
import { connectivityRow, MALESEVIC, MASSA_DEPARTURES, MASSA_PROTOCOL } from './shared';

/** Table I, in %, for gestures 1 to 65. */
const ERRORS = [
  4.32, 6.16, 6.58, 6.16, 4.89, 6.74, 6.84, 4.26, 8.63, 11.68, 9.42, 9.11, 3.37, 4.37, 4.47, 4.63, 6.63, 8.95, 10.21,
  8.16, 6.89, 8.74, 7.74, 10.26, 7.42, 14.42, 14.58, 8.47, 12.26, 12.84, 12.37, 12.21, 6.74, 10.32, 11.21, 8.74, 8.63,
  12.37, 7.95, 8.84, 6.84, 9.58, 11.16, 8.05, 9.42, 8.84, 9.26, 8.26, 6.58, 7.79, 7.26, 11.58, 11.53, 8.53, 8.47, 12.89,
  10.21, 4.74, 11.42, 8.32, 8.63, 7.05, 7.74, 14.58, 11.63,
];

const network: PaperRow = {
  id: 'emg-gnn',
  title: 'EMG-GNN',
  paper: { accuracy: 0.9125, gesturesOver10PercentError: 20 },
};

export const massa2022: Paper = {
  name: 'massa-2022',
  model: 'emg-gnn',
  departures: MASSA_DEPARTURES,
  experiments: [
    {
      data: MALESEVIC,
      protocol: MASSA_PROTOCOL,
      tables: [
        {
          id: 'headline',
          title: 'Accuracy',
          source: 'Section III',
          metrics: ['accuracy', 'gesturesOver10PercentError'],
          rows: [network, connectivityRow()],
          compare: true,
        },
        {
          id: 'gestures',
          title: 'Error of each gesture',
          source: 'Table I',
          metrics: ['accuracy'],
          rows: [network],
          breakdown: { by: 'gesture', paper: Object.fromEntries(ERRORS.map((error, at) => [at + 1, error / 100])) },
        },
      ],
    },
  ],
};
