// Reads from a flow what each of its trainers would do: the stages before it, and its recipe.
import type { Static, TObject } from '@sinclair/typebox';
import { MyographError, messageOf } from '../../base/errors';
import { optionsFromConfig } from '../../base/options';
import type { Placement } from '../../jobs/placement';
import type { Recipe } from '../../training/train';
import { stageDefinition } from '../catalogue';
import { requireKnownConfigVersion } from '../config-version';
import type { StageStep } from '../pipeline';
import { recordingSource } from '../sources/recording';
import { recipeOf, trainerSchema } from '../trainer-options';
import { type Flow, type FlowNode, nameOf } from './flow-file';
import { applySetting } from './settings';
import { chainInto } from './upstream';

export interface FlowTrainer {
  name: string;
  /** How the flow's emg-recording reads files; defaults if it has another source. */
  reading: Static<typeof recordingSource.schema>;
  steps: StageStep[];
  recipe: Recipe;
  /** The recipe of a second trainer that starts from this one's model. */
  adaptation?: Recipe;
  /** The model file that this trainer starts from. */
  startFrom?: string;
  split: string;
  placement: Placement;
}

export interface FlowChoices {
  /** Each is NODE.OPTION=VALUE. */
  settings?: string[];
  /** The name of the one trainer to use. */
  trainer?: string;
}

export function schemaOf({ type }: FlowNode): TObject {
  if (type === 'emg-trainer') return trainerSchema;
  return type === 'emg-recording' ? recordingSource.schema : stageDefinition(type.slice(4)).schema;
}

function optionsOf<Schema extends TObject>(schema: Schema, node: FlowNode): Static<Schema> {
  try {
    requireKnownConfigVersion(node);
    return optionsFromConfig(schema, node);
  } catch (error) {
    throw new MyographError('BAD_OPTION', `${nameOf(node)}: ${messageOf(error)}`);
  }
}

export function stepOf(node: FlowNode): StageStep {
  return { name: nameOf(node), type: node.type.slice(4), options: optionsOf(schemaOf(node), node) };
}

const adapts = (later: FlowNode, earlier: FlowNode): boolean =>
  later !== earlier && Boolean(later.startFrom) && later.startFrom === earlier.modelFile;

function chooseTrainers(all: FlowNode[], name?: string): FlowNode[] {
  const chosen = all.filter((node) =>
    name === undefined ? !all.some((other) => adapts(node, other)) : nameOf(node) === name,
  );
  if (chosen.length > 0) return chosen;
  const problem =
    all.length === 0
      ? 'The flow has no enabled emg-trainer. Add one after emg-window.'
      : `Choose one of the flow's trainers by name: ${all.map(nameOf).join(', ')}.`;
  throw new MyographError('BAD_FILE', problem);
}

export function trainersOf(original: Flow, { settings = [], trainer }: FlowChoices = {}): FlowTrainer[] {
  const flow = { ...original, nodes: structuredClone(original.nodes) };
  const all = flow.nodes.filter(({ type }) => type === 'emg-trainer');
  // The data takes the place of any other source, as if the user had swapped it.
  const swappedIn: FlowNode = { id: '', type: 'emg-recording' };
  const branches = chooseTrainers(all, trainer).map((node) => {
    const { source, stages } = chainInto(flow, node);
    const adapter = all.find((other) => adapts(other, node));
    return { node, stages, adapter, recording: source?.type === 'emg-recording' ? source : swappedIn };
  });
  const used = new Set(
    branches.flatMap(({ node, stages, adapter = node, recording }) => [recording, ...stages, node, adapter]),
  );
  for (const setting of settings) applySetting([...used], setting, schemaOf);

  return branches.map(({ node, stages, adapter, recording }) => {
    const options = optionsOf(trainerSchema, node);
    const startFrom = flow.nodes.find(({ id }) => id === options.startFrom)?.path;
    return {
      name: node.name ? nameOf(node) : options.model,
      reading: optionsOf(recordingSource.schema, recording),
      steps: stages.map(stepOf),
      recipe: recipeOf(options),
      adaptation: adapter && recipeOf(optionsOf(trainerSchema, adapter)),
      startFrom: typeof startFrom === 'string' ? flow.folder.resolve(startFrom) : undefined,
      split: options.split,
      placement: { threads: options.threads, redisUrl: options.redisUrl },
    };
  });
}
