// What the three papers on the 65-gesture set have in common.
import type { PaperData, PaperRow, Protocol } from '../paper';

export const MALESEVIC: PaperData = {
  name: 'the 65-gesture set of Malešević et al. 2021',
  source: 'https://doi.org/10.6084/m9.figshare.c.5090861',
  format: 'malesevic',
  subjects: 20,
  channels: 128,
  sampleRate: 2048,
  gestures: 65,
  repetitions: 5,
};

export const FILTER_DEPARTURE =
  "A high-pass at 20 Hz and a mains notch come first, where the paper relies on its amplifier's filters.";

/** A fifth is tested, and a quarter of the remainder validates: 60/20/20. */
export const MASSA_PROTOCOL: Protocol = {
  flow: 'emg-gnn',
  split: 'shuffled:0.2',
  withoutLabels: ['rest'],
  balance: true,
  settings: ['trainer.validationFraction=0.25', 'trainer.validationSplit=shuffled'],
};

export const MASSA_DEPARTURES = [
  FILTER_DEPARTURE,
  'Rest is left out. The network in the paper has 66 outputs, but its overall error is the mean of its 65 gestures.',
  'Channels are standardised on the training windows alone.',
];

/** Myograph's default model on the paper's windows and folds. */
export function connectivityRow(id = 'connectivity', { settings = [], ...changes }: Partial<Protocol> = {}): PaperRow {
  return {
    id,
    title: 'connectivity (not in the paper)',
    changes: { ...changes, settings: [...settings, 'trainer.model=connectivity'] },
  };
}
