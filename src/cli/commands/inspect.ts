// `myograph inspect`: says what a recording holds, as Myograph reads it.
import type { Command } from 'commander';
import { listed } from '../../recordings/recording';
import type { RecordingSummary } from '../../recordings/summary';
import { wholeNumber } from '../arguments';
import { printResult, warn } from '../output';
import { addReadingOptions, readingOptionsOf } from '../reading-options';

function describe(summary: RecordingSummary): string[] {
  const { samples, sampleRate, layout, files, gaps } = summary;
  const labels = Object.entries(summary.labels).map(([name, count]) => `${name} (${count})`);
  const facts = {
    Format: `${summary.format}${files > 1 ? `, ${files} files` : ''}`,
    Channels: `${summary.channels}: ${listed(summary.channelNames)}`,
    Layout: layout && `${layout.kind} of ${layout.rows} x ${layout.columns}`,
    Samples: `${samples}${sampleRate ? ` (${(samples / sampleRate).toFixed(1)} s)` : ''}`,
    Gaps: gaps,
    Rate: sampleRate ? `${sampleRate} Hz` : 'unknown; give --rate to use this recording',
    Unit: summary.unit,
    Labels: labels.join(', ') || 'none',
    Subjects: listed(summary.subjects),
    Repetitions: listed(summary.repetitions.map(String)),
  };
  return [
    ...Object.entries(facts).flatMap(([name, value]) => (value ? [`${name.padEnd(12)} ${value}`] : [])),
    ...summary.head.map((row) => row.join('  ')),
  ];
}

export function register(program: Command): void {
  const command = program
    .command('inspect')
    .description('say what a recording, or a folder of them, holds')
    .argument('<file>', 'a file or a folder')
    .option('--head <n>', 'also give the first n samples', wholeNumber, 0)
    .option('--json', 'print one JSON object');
  addReadingOptions(command).action(async (file: string, flags: { head: number; json?: boolean }) => {
    const { inspectRecording } = await import('../../recordings/summary.js');
    const summary = await inspectRecording(file, readingOptionsOf(flags), flags.head);
    summary.notes.forEach(warn);
    printResult(flags.json, summary, () => describe(summary));
  });
}
