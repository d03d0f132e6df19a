// Every kind of filter, by the name in emg-filter's `kind` option and in the order of its menu.
import type { FilterDefinition, FilterEntry } from './definition';
import { bandpass } from './kinds/bandpass';
import { channels } from './kinds/channels';
import { demean } from './kinds/demean';
import { envelope } from './kinds/envelope';
import { fir } from './kinds/fir';
import { highpass } from './kinds/highpass';
import { lowpass } from './kinds/lowpass';
import { minmax } from './kinds/minmax';
import { notch } from './kinds/notch';
import { outliers } from './kinds/outliers';
import { rectify } from './kinds/rectify';
import { rescale } from './kinds/rescale';
import { wavelet } from './kinds/wavelet';

/** The kinds that change samples. */
export const sampleFilters = {
  highpass,
  lowpass,
  bandpass,
  notch,
  fir,
  rectify,
  envelope,
  demean,
  outliers,
  wavelet,
  rescale,
} satisfies Record<string, FilterDefinition>;

/** The kinds that src/pipeline/stages/filter.ts runs itself. */
export const stageFilters = { channels, minmax } satisfies Record<string, FilterEntry>;

export type SampleFilterKind = keyof typeof sampleFilters;
export type StageFilterKind = keyof typeof stageFilters;

export const isSampleFilter = (kind: string): kind is SampleFilterKind => Object.hasOwn(sampleFilters, kind);
