// Every stage, by its type.
import { MyographError } from '../base/errors';
import type { StageDefinition } from './stage';
import { filterStage } from './stages/filter';
import { graphStage } from './stages/graph';
import { onsetStage } from './stages/onset';
import { windowStage } from './stages/window';

const definitions: StageDefinition[] = [filterStage, onsetStage, windowStage, graphStage];

export const stageDefinitions: ReadonlyMap<string, StageDefinition> = new Map(
  definitions.map((stage) => [stage.type, stage]),
);

export function stageDefinition(type: string): StageDefinition {
  const definition = stageDefinitions.get(type);
  if (definition) return definition;
  throw new MyographError(
    'BAD_OPTION',
    `This version has no stage ${JSON.stringify(type)}. Check the name, or upgrade.`,
  );
}
