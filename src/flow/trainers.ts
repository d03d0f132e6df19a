// Reads from a flow what each of its trainers would do: the stages before it, and its recipe.
import type { Static } from '@sinclair/typebox';
import { MyographError } from '../base/errors';
import type { Placement } from '../jobs/placement';
import type { StageStep } from '../pipeline/pipeline';
import { recordingSource } from '../pipeline/sources/recording';
import { pruningSchema } from '../training/pruning/options';
import type { Recipe } from '../training/train';
import { type Flow, type FlowNode, nameOf } from './flow-file';
import { optionsOf, stageStepOf } from './node-options';
import { prunerSchema } from './pruner-options';
import { applySetting } from './settings';
import { recipeOf, trainerSchema } from './trainer-options';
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
  /** Whether a trained model is checked, and the pass mark if the flow sets one. */
  check: boolean;
  passMark?: number;
  placement: Placement;
}

export interface FlowChoices {
  /** Each is NODE.OPTION=VALUE. */
  settings?: string[];
  /** The name of the one trainer to use. */
  trainer?: string;
}

/** A trainer, with the nodes that have a part in its model. */
interface Branch {
  node: FlowNode;
  recording: FlowNode;
  stages: FlowNode[];
  adapter?: FlowNode;
  pruning?: { pruner: FlowNode; explained: FlowNode };
}

const ofType = ({ nodes }: Flow, type: string): FlowNode[] => nodes.filter((node) => node.type === type);
const writes = (trainer: FlowNode, modelFile: unknown): boolean =>
  Boolean(modelFile) && trainer.modelFile === modelFile;

/** A graph that the flow itself prunes is pruned anew in every fold: its file may have seen the test data. */
function pruningOf(flow: Flow, node: FlowNode, stages: FlowNode[]): Branch['pruning'] {
  const file = node.graphFile || stages.find(({ type, kind }) => type === 'emg-graph' && kind === 'pruned')?.file;
  const pruner = ofType(flow, 'emg-pruner').find((other) => file && optionsOf(prunerSchema, other).file === file);
  const explained = ofType(flow, 'emg-trainer').find((other) => other !== node && writes(other, pruner?.modelFile));
  return pruner && explained && { pruner, explained };
}

function branchesOf(flow: Flow, name?: string): Branch[] {
  const all = ofType(flow, 'emg-trainer');
  const isAdapter = (node: FlowNode): boolean => all.some((other) => other !== node && writes(other, node.startFrom));
  // The data takes the place of any other source, as if the user had swapped it.
  const swappedIn: FlowNode = { id: '', type: 'emg-recording' };
  const branches = all
    .filter((node) => (name === undefined ? !isAdapter(node) : nameOf(node) === name))
    .map((node): Branch => {
      const own = chainInto(flow, node);
      const pruning = pruningOf(flow, node, own.stages);
      const { source, stages } = pruning ? chainInto(flow, pruning.explained) : own;
      const adapter = all.find((other) => other !== node && writes(node, other.startFrom));
      return { node, stages, adapter, pruning, recording: source?.type === 'emg-recording' ? source : swappedIn };
    });
  const final = branches.filter(({ node }) => !branches.some(({ pruning }) => pruning?.explained === node));
  if (final.length > 0) return final;
  const problem =
    all.length === 0
      ? 'The flow has no enabled emg-trainer. Add one after emg-window.'
      : `Choose one of the flow's trainers by name: ${all.map(nameOf).join(', ')}.`;
  throw new MyographError('BAD_FILE', problem);
}

function trainerOf(flow: Flow, { node, recording, stages, adapter, pruning }: Branch): FlowTrainer {
  const recipeIn = (trainer: FlowNode): Recipe => recipeOf(optionsOf(trainerSchema, trainer));
  const { model, startFrom, graphFile, split, check, passMark, threads, redisUrl } = optionsOf(trainerSchema, node);
  const startingPath = flow.nodes.find(({ id }) => id === startFrom)?.path;
  const savedGraph =
    graphFile && model === 'emg-gnn' && !pruning
      ? [{ type: 'graph', options: { kind: 'pruned', file: graphFile } }]
      : [];
  return {
    name: node.name ? nameOf(node) : model,
    reading: optionsOf(recordingSource.schema, recording),
    steps: [...stages.map(stageStepOf), ...savedGraph],
    recipe: {
      ...recipeIn(node),
      ...(pruning && {
        pruning: { explained: recipeIn(pruning.explained).options, options: optionsOf(pruningSchema, pruning.pruner) },
      }),
    },
    adaptation: adapter && recipeIn(adapter),
    startFrom: typeof startingPath === 'string' ? flow.folder.resolve(startingPath) : undefined,
    split,
    check,
    passMark,
    placement: { threads, redisUrl },
  };
}

export function trainersOf(original: Flow, { settings = [], trainer }: FlowChoices = {}): FlowTrainer[] {
  const flow = { ...original, nodes: structuredClone(original.nodes) };
  const branches = branchesOf(flow, trainer);
  const used = new Set(
    branches.flatMap(({ node, stages, adapter = node, recording, pruning = {} }) => [
      recording,
      ...stages,
      node,
      adapter,
      ...Object.values<FlowNode>(pruning),
    ]),
  );
  for (const setting of settings) applySetting([...used], setting);
  return branches.map((branch) => trainerOf(flow, branch));
}
