// The options of emg-filter, gathered from its kinds.
import { type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { option } from '../../base/options';
import type { FilterEntry } from './definition';
import { type SampleFilterKind, type StageFilterKind, sampleFilters, stageFilters } from './kinds';

const entries: [string, FilterEntry][] = Object.entries({ ...sampleFilters, ...stageFilters });

/** Each option is shown for the kinds that take it. A shared one comes after the kinds' own. */
function optionsOfAllKinds(): TProperties {
  const all = new Map<string, TSchema>();
  for (const [name, schema] of entries.flatMap(([, { options }]) => Object.entries(options))) {
    const takers = entries.filter(([, { options }]) => name in options);
    if (takers.some(([, { options }]) => options[name] !== schema)) {
      throw new Error(`Two kinds of filter define the option ${name}. Rename one, or move it to shared-options.ts.`);
    }
    all.delete(name);
    all.set(name, { ...schema, showWhen: { kind: takers.map(([kind]) => kind) } });
  }
  return Object.fromEntries(all);
}

const titles = Object.fromEntries(entries.map(([kind, { title }]) => [kind, title]));

export const filterSchema = Type.Object({
  kind: option.choice(titles as Record<SampleFilterKind | StageFilterKind, string>, {
    title: 'Filter',
    default: 'highpass',
  }),
  ...optionsOfAllKinds(),
  bypass: option.flag({ title: 'Bypass', description: 'Passes the signal on untouched.', default: false }),
});

/** The options of the chosen kind come beside these. */
export type FilterOptions = Static<typeof filterSchema>;
