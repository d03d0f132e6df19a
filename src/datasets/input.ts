// Tells whether windows were made the way that a model's were, and if not, what differs.
import { MyographError } from '../base/errors';
import type { JsonObject } from '../base/json';
import { edgeCount, sameGraph } from '../signal/graph-edges';
import type { Graph } from '../signal/graph-types';
import type { StageDescription, Window } from '../signal/signal';
import type { ModelInput } from './dataset';

/** Rates that were measured from time stamps differ a little from file to file. */
const RATE_TOLERANCE = 0.001;

export function inputOf({
  channels,
  samples,
  context,
  sampleRate,
  unit,
  stages,
  layout,
  graph,
}: ModelInput): ModelInput {
  return { channels, samples, context, sampleRate, unit, stages, ...(layout && { layout }), ...(graph && { graph }) };
}

/** The step changes how often a lone window comes, not what is in it. */
function shapingOptions({ type, options }: StageDescription, context: number): JsonObject {
  const { stepMs: _, ...others } = options;
  return type === 'window' && context === 1 ? others : options;
}

function nameOf({ type, options }: StageDescription): string {
  return `emg-${type}${options.kind === undefined ? '' : ` (${options.kind})`}`;
}

function stageDifference(expected: ModelInput, actual: ModelInput): string | undefined {
  for (let index = 0; index < Math.max(expected.stages.length, actual.stages.length); index++) {
    const [wanted, found] = [expected.stages.at(index), actual.stages.at(index)];
    const [wantedName, foundName] = [wanted, found].map((stage) => (stage ? nameOf(stage) : 'nothing'));
    if (!wanted || !found || wantedName !== foundName) {
      return `stage ${index + 1} is ${foundName}, not ${wantedName}. Wire the same stages in the same order`;
    }
    const [want, have] = [shapingOptions(wanted, expected.context), shapingOptions(found, expected.context)];
    const name = Object.keys({ ...want, ...have }).find(
      (key) => JSON.stringify(want[key]) !== JSON.stringify(have[key]),
    );
    if (name !== undefined) {
      return `stage ${index + 1}, ${foundName}, has ${name} ${have[name] ?? 'unset'}, not ${want[name] ?? 'unset'}. Set it back`;
    }
  }
  return undefined;
}

function describeGraph(graph: Graph): string {
  return `${graph.kind} with ${graph.neighbours === undefined ? `${edgeCount(graph)} edges` : `k = ${graph.neighbours}`}`;
}

type Input = ModelInput & Pick<Window, 'numberColumns' | 'replay'>;

/** A model may have learnt from columns of a file that are no EMG, and that are left out unless they are asked for. */
function adviceOnChannels({ channels }: ModelInput, { numberColumns }: Input): string {
  return numberColumns?.count === channels
    ? `Some of the file's columns were left out as no EMG. To read them too, set option columns (--columns) to ${numberColumns.columns}`
    : 'Use the same electrodes, or for a file the same option columns (--columns)';
}

function difference(expected: ModelInput, actual: Input): string | undefined {
  if (actual.channels !== expected.channels) {
    return `it has ${actual.channels} channels, not ${expected.channels}. ${adviceOnChannels(expected, actual)}`;
  }
  if (Math.abs(actual.sampleRate / expected.sampleRate - 1) > RATE_TOLERANCE) {
    return `its sample rate is ${actual.sampleRate} Hz, not ${expected.sampleRate} Hz. Use the same rate`;
  }
  if (actual.unit !== expected.unit) {
    const fix = actual.replay ? `: set option unit (--unit) to ${expected.unit}` : '';
    return `its unit is ${actual.unit}, not ${expected.unit}. Use the same unit${fix}`;
  }
  const stages = stageDifference(expected, actual);
  if (stages) return stages;
  if (actual.samples !== expected.samples || actual.context !== expected.context) {
    return `a window is ${actual.context} x ${actual.samples} samples, not ${expected.context} x ${expected.samples}. Use the same window and rate`;
  }
  if (expected.graph && actual.graph && !sameGraph(expected.graph, actual.graph)) {
    return `emg-graph gives another graph (${describeGraph(actual.graph)}, against ${describeGraph(expected.graph)}). Use the same graph`;
  }
  return undefined;
}

/** `owner` names what `expected` belongs to, such as "the model". Windows without a graph fit any. */
export function requireSameInput(expected: ModelInput, actual: Input, owner: string): void {
  const found = difference(expected, actual);
  if (found) throw new MyographError('MISMATCH', `The signal does not fit ${owner}: ${found}, or train anew.`);
}
