// The checked options of a node in a flow file.
import type { Static, TObject } from '@sinclair/typebox';
import { MyographError, messageOf } from '../../base/errors';
import { optionsFromConfig } from '../../base/options';
import { stageDefinition } from '../catalogue';
import { requireKnownConfigVersion } from '../config-version';
import type { StageStep } from '../pipeline';
import { prunerSchema } from '../pruner-options';
import { recordingSource } from '../sources/recording';
import { trainerSchema } from '../trainer-options';
import { type FlowNode, nameOf } from './flow-file';

const OTHER_SCHEMAS: Record<string, TObject> = {
  'emg-recording': recordingSource.schema,
  'emg-trainer': trainerSchema,
  'emg-pruner': prunerSchema,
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
