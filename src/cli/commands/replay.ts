// myograph replay: the commands that a flow would have given live, for recordings.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import type { Replay } from '../../live/replay-flow';
import { addCommonOptions, type CommonFlags } from '../flow-options';
import { percent, printResult, tellOfReport, warn } from '../output';
import { readingOptionsOf } from '../reading-options';

interface ReplayFlags extends CommonFlags {
  model?: string;
  decision?: string;
  dataFolder?: string;
  report?: string;
  each?: boolean;
}

function linesOf({ decisions, commands, safeStates, scores }: Replay, each = !scores): string[] {
  const { delayMs, wrongCommands = 0, held = 0, contractions = [], byLabel = [] } = scores ?? {};
  const reasons = Object.entries(safeStates).map(([reason, count]) => `${reason} ${count}`);
  return [
    ...(each ? decisions : []).map(({ stream, sample, gesture, reason, rejected, unknown }) =>
      [stream, sample, gesture, reason ? `safe: ${reason}` : unknown ? 'unknown movement' : rejected ? 'rejected' : '']
        .join('\t')
        .trimEnd(),
    ),
    ...byLabel.map(
      ({ label, seconds, right, wrong, none }) =>
        `${label}, ${seconds.toFixed(1)} s: right command ${percent(right)}, wrong ${percent(wrong)}, none ${percent(none)}`,
    ),
    `Commands: ${commands}. Safe states: ${reasons.join(', ')}.`,
    ...(contractions.length === 0
      ? []
      : [
          `Contractions: ${contractions.length}. Wrong commands in each: ${wrongCommands.toFixed(2)}. Hold commanded: ${percent(held)}.`,
          `Median delay from the muscle's onset: ${typeof delayMs === 'number' ? `${Math.round(delayMs)} ms` : 'none, since most never got their command'}.`,
        ]),
  ];
}

async function replay(flowName: string, paths: string[], flags: ReplayFlags): Promise<void> {
  const { readFlow } = await import('../../flow/flow-file.js');
  const { liveBranchOf } = await import('../../flow/live-branch.js');
  const { readRecordings } = await import('../../pipeline/sources/recording.js');
  const { replayFlow } = await import('../../live/replay-flow.js');
  const { guardOutputs } = await import('../output-guard.js');
  const flow = readFlow(flowName, flags.dataFolder);
  const branch = liveBranchOf(flow, { settings: flags.set, decision: flags.decision });
  const modelPath = flags.model ?? branch.modelPath;
  if (modelPath === undefined) throw new MyographError('NO_MODEL', 'The flow names no model. Give one with --model.');
  await guardOutputs({ report: flags.report }, [flowName, paths, modelPath]);
  const context = { folder: flow.folder, notify: warn };
  const blocks = readRecordings(paths, { ...branch.reading, ...readingOptionsOf(flags) }, context);
  const result = await replayFlow(branch, modelPath, blocks, context);
  const { decisions, commands, safeStates, scores } = result;
  printResult(flags.json, { commands, safeStates, ...scores, decisions }, () => linesOf(result, flags.each));
  if (flags.report === undefined) return;
  const { reportReplay } = await import('../../report/replay.js');
  tellOfReport(await reportReplay(flags.report, flowName, result));
}

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description("run a flow's live branch on recordings, guards and decision included")
    .argument('<flow>', 'a Node-RED flow file, or the name of an example such as calibrate')
    .argument('<data...>', 'recordings, or folders of them')
    .option('--model <model>', "the model file (default: that of the flow's classifier)")
    .option('--decision <name>', 'which emg-decision to run, if the flow has several')
    .option('--data-folder <folder>', "where the flow's relative file names lead")
    .option('--report <file.html>', 'write a report, with its figures as JSON and CSV beside it')
    .option('--each', 'list every decision, also when the recordings have labels');
  addCommonOptions(command).action(replay);
}
