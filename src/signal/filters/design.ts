// From emg-filter's options to the chosen filter. Also runs in the editor.
import type { FilterDefinition, FilterDesign } from './definition';
import { isSampleFilter, type SampleFilterKind, sampleFilters } from './kinds';
import type { FilterOptions } from './options';

export interface DesignedFilter extends FilterDesign, Pick<FilterDefinition, 'worksOn'> {
  kind: SampleFilterKind;
}

export function designFilter(kind: SampleFilterKind, options: FilterOptions): DesignedFilter {
  const definition: FilterDefinition = sampleFilters[kind];
  return { ...definition.design(options), kind, worksOn: definition.worksOn };
}

/** The gain (1 is unchanged) at each frequency, or nothing for a kind that has no frequency response. */
export function magnitudeResponse(
  options: FilterOptions,
  sampleRate: number,
  frequenciesHz: readonly number[],
): number[] | undefined {
  if (!isSampleFilter(options.kind)) return undefined;
  if (options.bypass) return frequenciesHz.map(() => 1);
  const gainAt = designFilter(options.kind, options).response?.(sampleRate);
  return gainAt && frequenciesHz.map(gainAt);
}
