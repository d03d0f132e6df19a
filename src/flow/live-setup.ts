// Reads from a flow what surrounds its live branch: the source of its signal, and how its model is calibrated.
import type { TObject } from '@sinclair/typebox';
import { type CueOptions, cueSchema } from '../control/cue-options';
import { deviceSchema, settingsOf } from '../devices/device-options';
import { LOOPBACK } from '../devices/links/address';
import { protocols } from '../devices/protocols/by-name';
import { gridLayout } from '../graph/layouts';
import { recordingSource } from '../pipeline/sources/recording';
import type { Layout } from '../signal/graph-types';
import { simulatorSchema } from '../simulator/options';
import type { Recipe } from '../training/train';
import { classifierSchema } from './classifier-options';
import { type Flow, type FlowNode, nameOf } from './flow-file';
import { type BranchChoices, type LiveBranch, liveBranchOf, liveEndOf } from './live-branch';
import { optionsOf, schemaOf } from './node-options';
import { applySetting } from './settings';
import { recipeOf, trainerSchema } from './trainer-options';
import { chainInto } from './upstream';

export interface SourceFormat {
  channels: number;
  sampleRate: number;
  blockMs: number;
  layout?: Layout;
}

export interface LiveSetup extends LiveBranch {
  /** What the source's options say of its signal. Nothing is known of one that is not ours, such as MQTT. */
  source: Partial<SourceFormat> & { name?: string; recording?: LiveBranch['reading'] };
  maxWaitMs: number;
  /** That of the trainer which makes the classifier's model, if the flow has one. */
  recipe?: Recipe;
  /** Whether that trainer learns on a pruned graph. */
  pruned: boolean;
  /** The flow's cue, or else the protocol of its simulator. */
  cue: CueOptions;
}

const SCHEMAS: Record<string, TObject> = {
  'emg-simulator': simulatorSchema,
  'emg-ads1198': deviceSchema,
  'emg-cue': cueSchema,
};

function deviceFormatOf(node: FlowNode): Partial<SourceFormat> {
  const options = optionsOf(deviceSchema, node);
  // The place changes nothing of the format, and a flow may be timed before it has one. It is never opened.
  const settings = settingsOf({ ...options, [protocols[options.protocol].needs]: LOOPBACK });
  const { device, keptChannels, blockMs } = settings;
  const { channels, rateHz, layout } = device.format(settings);
  // Such a device tells these only once it is connected.
  const isOpen = (name: string): boolean => name in device.options && !(name in settings);
  return {
    channels: keptChannels?.length ?? (isOpen('channels') ? undefined : channels),
    sampleRate: isOpen('rateHz') ? undefined : rateHz,
    blockMs,
    layout: keptChannels ? undefined : layout,
  };
}

function sourceOf(node: FlowNode): LiveSetup['source'] {
  if (node.type === 'emg-ads1198') return deviceFormatOf(node);
  if (node.type === 'emg-recording') {
    const recording = optionsOf(recordingSource.schema, node);
    return { recording, blockMs: recording.blockMs };
  }
  const { rows, columns, sampleRate, blockMs } = optionsOf(simulatorSchema, node);
  return { channels: rows * columns, sampleRate, blockMs, layout: gridLayout(rows, columns) };
}

function cueOf(cue?: FlowNode, source?: FlowNode): CueOptions {
  const standIn = { id: '', type: 'emg-cue' };
  if (cue || source?.type !== 'emg-simulator') return optionsOf(cueSchema, cue ?? standIn);
  const { gestures, gestureMs: holdMs, restMs } = optionsOf(simulatorSchema, source);
  return optionsOf(cueSchema, { ...standIn, gestures, holdMs, restMs, transitionMs: 0 });
}

export function liveSetupOf(original: Flow, { settings = [], decision: name }: BranchChoices = {}): LiveSetup {
  const flow = { ...original, nodes: structuredClone(original.nodes) };
  const { classifier, decision } = liveEndOf(flow, name);
  const { source, stages } = chainInto(flow, classifier, 'emg-ads1198');
  const trainer = flow.nodes.find(
    ({ type, modelFile }) => type === 'emg-trainer' && modelFile && modelFile === classifier.modelFile,
  );
  const cue = flow.nodes.find(({ type, z }) => type === 'emg-cue' && z === (trainer ?? classifier).z);
  const used = [source, cue, ...stages, trainer, classifier, decision].flatMap((node) => node ?? []);
  for (const setting of settings) applySetting(used, setting, (node) => SCHEMAS[node.type] ?? schemaOf(node));
  const training = trainer && optionsOf(trainerSchema, trainer);
  return {
    ...liveBranchOf(flow, { decision: name }),
    source: source ? { name: nameOf(source), ...sourceOf(source) } : {},
    maxWaitMs: optionsOf(classifierSchema, classifier).maxWaitMs,
    recipe: training && recipeOf(training),
    pruned: Boolean(training?.graphFile),
    cue: cueOf(cue, source),
  };
}
