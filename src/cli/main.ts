#!/usr/bin/env node
// The `myograph` command. Each file in commands/ adds one subcommand.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { hasCode, messageOf } from '../base/errors';
import { PATTERN_ADVICE } from '../recordings/pattern-advice';
import { noteWith } from './output';

async function main(): Promise<void> {
  const { version } = require('../../../package.json') as { version: string };
  const program = new Command('myograph')
    .description('Hand gestures from surface EMG. A research tool, not a medical device.')
    .version(version)
    .configureOutput({ outputError: (text, write) => write(refusal(text.replace(/^error: /, ''))) });
  const folder = join(__dirname, 'commands');
  const files = readdirSync(folder).filter((name) => name.endsWith('.js'));
  // Loading only the one that was asked for saves seconds on a Pi.
  const asked = `${process.argv[2]}.js`;
  for (const file of files.includes(asked) ? [asked] : files) {
    (require(join(folder, file)) as { register(program: Command): void }).register(program);
  }
  await program.parseAsync();
}

function refusal(text: string): string {
  return `myograph: ${text.trim().replace(/\s*[\r\n]+\s*/g, ' ')}\n`;
}

/** Too few labels, repetitions or subjects show only after the reading, which knew what the files' names could add. */
function adviceOn(error: unknown): string {
  return (hasCode(error, 'BAD_INPUT') && noteWith(PATTERN_ADVICE)) || '';
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit());

main().catch((error: unknown) => {
  process.stderr.write(refusal(`${messageOf(error)} ${adviceOn(error)}`), () => process.exit(1));
});
