// Only marks the signal. The range must come from training data alone, so the trainer fits it and the model applies it.
import type { FilterEntry } from '../definition';

export const minmax = { title: 'Min-max from training data', options: {} } satisfies FilterEntry;
