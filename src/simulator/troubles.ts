// The troubles in force, which a message can change while the simulator runs.
import { isRecord } from '../base/json';
import { optionsFromConfig, parseOptions } from '../base/options';
import { parseChannels, requirePresent } from '../signal/channel-list';
import { isRest } from '../signal/prediction';
import type { SimulatorOptions } from './options';
import { type TroubleOptions, troubleSchema } from './trouble-options';

/** The label of a movement that is none of the gestures. */
const UNKNOWN = 'unknown';

export interface Trouble extends TroubleOptions {
  /** These count from 0. */
  bad: number[];
  reversed: number[];
}

export function isTroubleMessage(payload: unknown): payload is Record<string, unknown> {
  return isRecord(payload) && payload.kind === 'trouble';
}

export class Troubles {
  /** Replaced whole at each change. */
  current: Trouble;

  constructor(private readonly options: SimulatorOptions) {
    this.current = this.checked(options);
  }

  /** Changes the troubles that a message names. With `reset`, the others go back to the options. */
  change({ kind: _, reset, ...named }: Record<string, unknown>): void {
    parseOptions(troubleSchema, named);
    this.current = this.checked({ ...(reset ? this.options : this.current), ...named });
  }

  /** The label of a part in which a gesture is asked for. */
  labelOf(gesture: string): string {
    return this.current.unknownMovements && !isRest(gesture) ? UNKNOWN : gesture;
  }

  private checked(given: object): Trouble {
    const trouble = optionsFromConfig(troubleSchema, given);
    const [bad, reversed] = (['badChannels', 'reversedChannels'] as const).map((name) => {
      const channels = [...new Set(parseChannels(trouble[name] ?? '', name))].sort((a, b) => a - b);
      requirePresent(channels, this.options.rows * this.options.columns, `Option ${name}`);
      return channels;
    });
    return { ...trouble, bad, reversed };
  }
}
