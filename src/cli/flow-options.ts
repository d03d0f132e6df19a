// The options that commands share for running a flow's stages over recordings.
import type { Command } from 'commander';
import { collect, positiveWholeNumber, wholeNumber } from './arguments';
import { addReadingOptions, type ReadingFlags } from './reading-options';

export interface CommonFlags extends ReadingFlags {
  json?: boolean;
  seed?: number;
  set?: string[];
  threads?: number;
  redis?: string;
}

export interface FlowFlags extends CommonFlags {
  trainer?: string;
  from?: string;
  dataFolder?: string;
}

export function addCommonOptions(command: Command): Command {
  return addReadingOptions(command)
    .option('--set <node.option=value>', 'change an option of a node, by its name or its type without "emg-"', collect)
    .option('--seed <n>', 'seed of everything random', wholeNumber)
    .option('--json', 'print one JSON object');
}

export function addPlacementOptions(command: Command): Command {
  return command
    .option('--threads <n>', 'threads to use (default: all cores)', positiveWholeNumber)
    .option('--redis <url>', 'send the work to workers; the password comes from MYOGRAPH_REDIS_PASSWORD');
}

export function addFlowOptions(command: Command): Command {
  command
    .argument('<flow>', 'a Node-RED flow file, or the name of an example such as connectivity')
    .argument('<data...>', 'recordings, or folders of them')
    .option('--trainer <name>', 'use only this trainer of the flow')
    .option('--from <model>', 'start from this trained model')
    .option('--data-folder <folder>', "where the flow's relative file names lead");
  return addCommonOptions(addPlacementOptions(command));
}
