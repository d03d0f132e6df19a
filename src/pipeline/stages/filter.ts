// The stage behind emg-filter.

import type { Static, TObject } from '@sinclair/typebox';
import { MyographError } from '../../base/errors';
import type { JsonObject } from '../../base/json';
import { applicableOptions } from '../../base/options';
import { followGraphFile } from '../../graph/graph-file';
import { formatChannels, parseChannels, requireDistinct, requirePresent } from '../../signal/channel-list';
import { designFilter } from '../../signal/filters/design';
import { isSampleFilter, type StageFilterKind, type stageFilters } from '../../signal/filters/kinds';
import { type FilterOptions, filterSchema } from '../../signal/filters/options';
import { SignalFilter } from '../../signal/filters/signal-filter';
import { keepChannels } from '../../signal/keep-channels';
import { bufferOf, type Signal } from '../../signal/signal';
import type { Stage, StageContext, StageDefinition } from '../stage';

type ChannelOptions = FilterOptions & Static<TObject<typeof stageFilters.channels.options>>;

function described(signal: Signal, options: JsonObject): Signal[] {
  return [{ ...signal, stages: [...signal.stages, { type: 'filter', options }] }];
}

/** Returns a function that gives the channels to keep of so many. */
function channelChoice(
  { channels: text = '', file }: ChannelOptions,
  context: StageContext,
): (channels: number) => number[] {
  const typed = parseChannels(text, 'channels');
  requireDistinct(typed, 'channels');
  if (typed.length > 0) {
    return (channels) => {
      requirePresent(typed, channels, 'Option channels');
      return typed;
    };
  }
  if (!file) throw new MyographError('BAD_OPTION', 'No channels are chosen. Type them, such as 1-8, or name a file.');
  const current = followGraphFile(context.folder.resolve(file));
  return (channels) => {
    const { electrodes, nodes } = current();
    if (!electrodes)
      throw new MyographError('BAD_FILE', `${file} holds no choice of electrodes. Have the pruner choose some.`);
    if (nodes === channels) return electrodes;
    throw new MyographError(
      'MISMATCH',
      `${file} chooses among ${nodes} channels, but the signal has ${channels}. Use the signal that it was made for.`,
    );
  };
}

function channelStage(options: ChannelOptions, context: StageContext): Stage {
  const choose = channelChoice(options, context);
  return {
    process(input: Signal): Signal[] {
      const kept = choose(input.channels);
      if (input.kind === 'window' && input.graph) {
        context.notify('Choosing channels drops the graph. Wire emg-graph after this filter.');
      }
      return described(keepChannels(input, kept), { kind: 'channels', channels: formatChannels(kept) });
    },
  };
}

const ownStages: Record<StageFilterKind, (options: FilterOptions, context: StageContext) => Stage> = {
  channels: channelStage,
  minmax: () => ({ process: (input) => described(input, { kind: 'minmax' }) }),
};

export const filterStage: StageDefinition<typeof filterSchema> = {
  type: 'filter',
  schema: filterSchema,
  create(options: FilterOptions, context: StageContext): Stage {
    if (options.bypass) return { process: (input) => [input] };
    const { kind } = options;
    if (!isSampleFilter(kind)) return ownStages[kind](options, context);
    const design = designFilter(kind, options);
    const { bypass: _, ...shaping } = applicableOptions(filterSchema, { ...options, ...design.defaults });
    const filter = new SignalFilter(design);
    return { process: (input) => described({ ...input, data: bufferOf(filter.apply(input)) }, shaping) };
  },
};
