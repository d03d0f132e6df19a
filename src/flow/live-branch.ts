// Reads from a flow what happens to live signal: its stages, the classifier and the decision.
import type { Static } from '@sinclair/typebox';
import { MyographError } from '../base/errors';
import { type DecisionOptions, decisionSchema } from '../control/decision-options';
import { restLabelsIn } from '../control/rest-gesture';
import { type GuardOptions, guardSchema } from '../guards/options';
import type { StageStep } from '../pipeline/pipeline';
import { recordingSource } from '../pipeline/sources/recording';
import { type Flow, type FlowNode, nameOf } from './flow-file';
import { optionsOf, stageStepOf } from './node-options';
import { applySetting } from './settings';
import { chainInto, sendersTo } from './upstream';

export interface LiveBranch {
  /** How the flow's emg-recording reads files; defaults if it has another source. */
  reading: Static<typeof recordingSource.schema>;
  steps: StageStep[];
  /** The file of the classifier's emg-model. */
  modelPath?: string;
  guards: GuardOptions;
  decision: DecisionOptions;
}

export interface BranchChoices {
  /** Each is NODE.OPTION=VALUE. */
  settings?: string[];
  /** The name or id of the one emg-decision to use. */
  decision?: string;
}

/** What --decision takes for this one of several, and the tab or subflow that it is on. */
function choiceOf(decision: FlowNode, all: FlowNode[], nodes: FlowNode[]): string {
  const isUnique = decision.name && all.every((other) => other === decision || nameOf(other) !== decision.name);
  const page = nodes.find(({ id }) => id === decision.z);
  const place = page?.label || page?.name;
  return `${isUnique ? decision.name : decision.id}${place ? ` (in "${place}")` : ''}`;
}

function decisionIn({ nodes }: Flow, name?: string): FlowNode {
  const all = nodes.filter(({ type }) => type === 'emg-decision');
  const chosen = all.filter((node) => name === undefined || nameOf(node) === name || node.id === name);
  if (chosen.length === 1) return chosen[0];
  throw new MyographError(
    'BAD_FILE',
    all.length === 0
      ? 'The flow has no enabled emg-decision. Add one after emg-classifier.'
      : `Choose one of the flow's decisions with --decision: ${all.map((node) => choiceOf(node, all, nodes)).join(', ')}.`,
  );
}

/** The decision of this name, or the only one, and the classifier that leads into it. */
export function liveEndOf(flow: Flow, name?: string): { classifier: FlowNode; decision: FlowNode } {
  const decision = decisionIn(flow, name);
  const classifiers = sendersTo(flow, decision, 'emg-classifier');
  if (classifiers.length !== 1) {
    throw new MyographError(
      'BAD_FILE',
      `${classifiers.length} classifiers lead into "${nameOf(decision)}". Wire exactly one emg-classifier to it.`,
    );
  }
  return { classifier: classifiers[0], decision };
}

export function liveBranchOf(original: Flow, { settings = [], decision: name }: BranchChoices = {}): LiveBranch {
  const flow = { ...original, nodes: structuredClone(original.nodes) };
  const { classifier, decision } = liveEndOf(flow, name);
  const { source, stages } = chainInto(flow, classifier);
  const recording = source?.type === 'emg-recording' ? source : { id: '', type: 'emg-recording' };
  // Its options change nothing here, but one set of settings should serve training and replay.
  const trainer = { id: '', type: 'emg-trainer' };
  for (const setting of settings) applySetting([recording, trainer, ...stages, classifier, decision], setting);
  const modelPath = flow.nodes.find(({ id }) => id === classifier.modelFile)?.path;
  return {
    reading: optionsOf(recordingSource.schema, recording),
    steps: stages.map(stageStepOf),
    modelPath: typeof modelPath === 'string' ? flow.folder.resolve(modelPath) : undefined,
    guards: optionsOf(guardSchema, classifier),
    decision: { ...optionsOf(decisionSchema, decision), restLabels: restLabelsIn(flow.nodes) },
  };
}
