// myograph reproduce: a paper's experiments by its own protocol, with its figures beside ours.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import { collect, positiveWholeNumber } from '../arguments';
import { addCommonOptions, addPlacementOptions, type CommonFlags } from '../flow-options';
import { printResult, tellOfReport, warn, withProgress } from '../output';
import { guardOutputs } from '../output-guard';
import { readingOptionsOf } from '../reading-options';

interface ReproduceFlags extends CommonFlags {
  list?: boolean;
  rows?: string[];
  estimate?: boolean;
  subjects?: number;
  split?: string;
  folds: string;
  report?: string;
  insights: boolean;
}

async function reproduce(name: string, paths: string[], flags: ReproduceFlags): Promise<void> {
  const { DataFolder } = await import('../../base/data-folder.js');
  const { CITATIONS } = await import('../../base/citations.js');
  const { parseSplit } = await import('../../datasets/splits.js');
  const { runnerFor } = await import('../../jobs/placement.js');
  const { KeptWork } = await import('../../reproduce/kept-work.js');
  const { paperNamed } = await import('../../reproduce/papers/by-name.js');
  const { Reproduction } = await import('../../reproduce/reproduction.js');
  const { chosenRows } = await import('../../reproduce/rows.js');
  const { provenanceOf } = await import('../../study/provenance.js');
  const { RecordingSet } = await import('../../study/recording-set.js');
  const lines = await import('../reproduction-lines.js');

  const paper = paperNamed(name);
  const [first] = paper.experiments;
  if (flags.list) return printResult(flags.json, paper, () => lines.listLines(paper, first));
  if (paths.length === 0) {
    throw new MyographError(
      'BAD_OPTION',
      `Name the recordings after ${name}. The paper uses ${first.data.name}: ${first.data.source}`,
    );
  }
  // Refused before the recordings are read, which can take minutes.
  const rows = flags.rows?.flatMap((names) => names.split(',')).map((row) => row.trim());
  chosenRows(first, rows);
  if (flags.split !== undefined) parseSplit(flags.split);
  await guardOutputs({ report: flags.report }, [paths]);

  const recordings = await RecordingSet.open(paths, readingOptionsOf(flags), {
    folder: new DataFolder('.'),
    notify: warn,
  });
  const provenance = await provenanceOf([recordings], process.argv.slice(2));
  const settings = [...(flags.set ?? []), ...(flags.seed === undefined ? [] : [`trainer.seed=${flags.seed}`])];
  const reproduction = new Reproduction({
    paper,
    recordings,
    provenance,
    kept: await KeptWork.open(flags.folds, warn),
    runner: runnerFor({ threads: flags.threads, redisUrl: flags.redis }, process.env.MYOGRAPH_REDIS_PASSWORD),
    remote: flags.redis !== undefined,
    rows,
    changes: { settings, subjects: flags.subjects, split: flags.split },
    insights: flags.insights,
  });
  const { experiment, differences, changes } = reproduction;
  if (differences.length > 0) warn(`These recordings are not the paper's. ${differences.join(' ')}`);
  const estimate = await withProgress((onProgress) => reproduction.estimate({ onProgress }));
  const context = {
    paper: name,
    citation: CITATIONS[name],
    data: experiment.data,
    differences,
    changes,
    departures: paper.departures,
    estimate,
  };
  if (flags.estimate) return printResult(flags.json, context, () => lines.estimateLines(estimate, flags.folds));
  warn(lines.estimateSentence(estimate, flags.folds));

  const result = await withProgress((onProgress) => reproduction.run(estimate, { onProgress, onWarning: warn }));
  printResult(flags.json, { ...context, ...result, provenance }, () => [
    ...lines.contextLines(paper, reproduction),
    ...result.tables.flatMap(lines.tableLines),
  ]);
  if (flags.report === undefined) return;
  const { reportReproduction } = await import('../../reproduce/report.js');
  tellOfReport(await reportReproduction(flags.report, paper, reproduction, result, provenance));
}

export function register(program: Command): void {
  const command = program
    .command('reproduce')
    .description("run a paper's experiments by its protocol, and print its figures beside ours")
    .argument('<paper>', 'massa-2022, massa-2023, zhong-2023, xu-2024 or niu-2024')
    .argument('[data...]', 'recordings, or folders of them')
    .option('--list', 'show the tables and rows, each with the evaluate command that it stands for')
    .option('--rows <names>', 'run only these tables or rows, with commas between', collect)
    .option('--estimate', 'only say how long each row would take')
    .option('--subjects <n>', 'use only the first n subjects', positiveWholeNumber)
    .option('--split <split>', "replace the paper's split in rows that test within a subject")
    .option('--folds <folder>', 'where finished folds are kept, so that a stopped run goes on', 'myograph-folds')
    .option('--report <file.html>', 'write a report, with its figures as SVG, JSON and CSV beside it')
    .option('--no-insights', 'skip t-SNE, relevance and muscle networks, which is faster');
  addCommonOptions(addPlacementOptions(command)).action(reproduce);
}
