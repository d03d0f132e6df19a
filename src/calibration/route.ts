// A way that signal takes through a flow to a node that collects windows.
import { hasCode } from '../base/errors';
import type { ModelInput } from '../datasets/dataset';
import { requireSameInput } from '../datasets/input';
import { Pipeline, type StageStep } from '../pipeline/pipeline';
import type { StageContext } from '../pipeline/stage';
import type { StageDescription } from '../signal/signal';

export interface Route {
  /** In the order that signal passes them. */
  steps: StageStep[];
  /** The cue on the way, and how many of the steps come before it. */
  cue?: { id: string; after: number };
  /** A node on the way that is not ours, and so might do anything to the signal. */
  foreign?: string;
}

/** Whether windows made from takes are those that come down the wire. emg-onset has a threshold of its own. */
export function isRepeatable({ steps, foreign }: Route): boolean {
  return foreign === undefined && steps.every(({ type }) => type !== 'onset');
}

const PROBE = { channels: 256, unit: '', stream: '', firstSample: 0, stages: [] };

/** What the filters and the window on a route would write into a window's `stages`, if they would say so unasked. */
export function stagesOn({ steps }: Route, sampleRate: number, context: StageContext): StageDescription[] | undefined {
  try {
    return steps.flatMap((step) => {
      if (step.type === 'window') return { type: step.type, options: { ...step.options } };
      if (step.type !== 'filter') return [];
      const samples = 64;
      const data = Buffer.alloc(4 * samples * PROBE.channels);
      const window = { kind: 'window', ...PROBE, data, samples, sampleRate, context: 1, step: samples } as const;
      return new Pipeline([step], context).process({ ...window, stages: [] })[0].stages;
    });
  } catch {
    return undefined;
  }
}

/** Whether a model trained behind the one list of stages takes windows from the other. */
export function sameStages(input: ModelInput, one: StageDescription[], other: StageDescription[]): boolean {
  try {
    requireSameInput({ ...input, stages: one }, { ...input, stages: other }, '');
    return true;
  } catch (error) {
    if (hasCode(error, 'MISMATCH')) return false;
    throw error;
  }
}
