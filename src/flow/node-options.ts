// The checked options of a node in a flow file.
import type { Static, TObject } from '@sinclair/typebox';
import { MyographError, messageOf } from '../base/errors';
import { optionsFromConfig } from '../base/options';
import { decisionSchema } from '../control/decision-options';
import type { StageStep } from '../pipeline/pipeline';
import { recordingSource } from '../pipeline/sources/recording';
import { stageDefinition } from '../pipeline/stage-types';
import { classifierSchema } from './classifier-options';
import { requireKnownConfigVersion } from './config-version';
import { type FlowNode, nameOf } from './flow-file';
import { prunerSchema } from './pruner-options';
import { trainerSchema } from './trainer-options';

const OTHER_SCHEMAS: Record<string, TObject> = {
  'emg-recording': recordingSource.schema,
  'emg-trainer': trainerSchema,
  'emg-pruner': prunerSchema,
  'emg-classifier': classifierSchema,
  'emg-decision': decisionSchema,
};

export function schemaOf({ type }: FlowNode): TObject {
  return OTHER_SCHEMAS[type] ?? stageDefinition(type.slice(4)).schema;
}

export function optionsOf<Schema extends TObject>(schema: Schema, node: FlowNode): Static<Schema> {
  try {
    requireKnownConfigVersion(node);
    return optionsFromConfig(schema, node);
  } catch (error) {
    throw new MyographError('BAD_OPTION', `${nameOf(node)}: ${messageOf(error)}`);
  }
}

export function stageStepOf(node: FlowNode): StageStep {
  return { name: nameOf(node), type: node.type.slice(4), options: optionsOf(schemaOf(node), node) };
}
