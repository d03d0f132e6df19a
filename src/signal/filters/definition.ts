// What a kind of filter must provide. kinds.ts lists them.
import type { Static, TObject, TProperties } from '@sinclair/typebox';
import type { Signal } from '../signal';
import type { Kernel } from './kernel';

export type SignalShape = Pick<Signal, 'channels' | 'samples' | 'sampleRate'>;

/** The gain at a frequency, where 1 leaves the signal unchanged. */
export type FrequencyResponse = (frequencyHz: number) => number;

export interface FilterDesign {
  /** Values for the options that were left empty and whose default depends on the kind. A model records them. */
  defaults?: Record<string, number>;
  kernel(shape: SignalShape): Kernel;
  /** For a linear filter. The dialog draws it. */
  response?(sampleRate: number): FrequencyResponse;
}

/** What the dialog shows of a kind. */
export interface FilterEntry<Options extends TProperties = TProperties> {
  title: string;
  /** Kinds that take an option of the same name share its schema, in shared-options.ts. */
  options: Options;
}

export interface FilterDefinition<Options extends TProperties = TProperties> extends FilterEntry<Options> {
  /** `windows` is for a filter whose result on a stream would depend on how that is cut into blocks. */
  worksOn: 'streams and windows' | 'windows';
  /** Refuses options that are wrong at any sample rate. */
  design(options: Static<TObject<Options>>): FilterDesign;
}

/** Gives `design` the types of the filter's own options. */
export function defineFilter<Options extends TProperties>(
  definition: FilterDefinition<Options>,
): FilterDefinition<Options> {
  return definition;
}
