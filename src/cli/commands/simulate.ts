// myograph simulate: writes a labelled synthetic recording.
import type { Command } from 'commander';
import { MyographError } from '../../base/errors';
import { collect, positiveNumber, wholeNumber } from '../arguments';
import { printResult, warn, withProgress } from '../output';

/** Any other flag is a simulator option of the same name. */
interface SimulateFlags {
  out: string;
  rate?: number;
  set?: string[];
  json?: boolean;
}

function settingOf(text: string): [name: string, value: string] {
  const [, name, value] = /^simulator\.([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return [name, value];
  throw new MyographError('BAD_OPTION', `Cannot use --set ${text}. Write it like --set simulator.noise=10.`);
}

async function simulate({ out, rate, set = [], json, ...named }: SimulateFlags): Promise<void> {
  const { parseOptions } = await import('../../base/options.js');
  const { checkedGestures, simulatorSchema } = await import('../../simulator/options.js');
  const { protocolBlocks, repetitionParts } = await import('../../simulator/protocol.js');
  const { Troubles } = await import('../../simulator/troubles.js');
  const { openWriter } = await import('../../recordings/write/writer.js');
  const given = { ...named, sampleRate: rate, ...Object.fromEntries(set.map(settingOf)), speed: 'full' };
  const options = parseOptions(simulatorSchema, given);
  const { rows, columns, sampleRate, subjects, repetitions } = options;
  const parts = repetitionParts(checkedGestures(options), options);
  const troubles = new Troubles(options);
  const samples = subjects * repetitions * parts.reduce((total, part) => total + part.samples, 0);

  const writer = await openWriter(out, { notify: warn });
  await withProgress(async (show) => {
    for (const block of protocolBlocks(options, troubles)) {
      await writer.write(block);
      show({ phase: 'simulating', fraction: writer.samples / samples });
    }
  }).finally(() => writer.close());

  const gestures = [...new Set(parts.map(({ label }) => troubles.labelOf(label)))];
  const result = { file: out, channels: rows * columns, samples, sampleRate, gestures, subjects, repetitions };
  printResult(json, result, () => [
    `Wrote ${out}: ${(samples / sampleRate).toFixed(1)} s of a simulated ${rows} x ${columns} grid at ${sampleRate} Hz.`,
    `Gestures: ${gestures.join(', ')}. Repetitions: ${repetitions}. Subjects: ${subjects}.`,
  ]);
}

export function register(program: Command): void {
  program
    .command('simulate')
    .description('write a labelled recording of synthetic EMG')
    .requiredOption('--out <file>', 'a new .csv or .bdf file')
    .option('--rows <count>', 'electrodes along the forearm', wholeNumber)
    .option('--columns <count>', 'electrodes across it', wholeNumber)
    .option('--rate <hz>', 'samples a second', positiveNumber)
    .option('--gestures <names>', 'with commas between')
    .option('--repetitions <count>', 'of each gesture', wholeNumber)
    .option('--subjects <count>', 'people, one after another', wholeNumber)
    .option('--session <number>', 'another session is the same people making new repetitions', wholeNumber)
    .option('--seed <number>', 'the same seed gives the same signal', wholeNumber)
    .option('--turn-degrees <angle>', 'turn the electrodes round the arm; all columns span 360')
    .option('--bad-channels <list>', 'channels from 1 whose electrodes are bad, such as 3 or 1-4')
    .option('--fault <kind>', 'what is wrong with them: flat (default), noise, hum, rails or lead-off')
    .option('--reversed-channels <list>', 'channels from 1 whose leads are reversed')
    .option('--effort <factor>', "multiplies every muscle's drive; 1 is the usual effort")
    .option('--unknown-movements', 'make movements labelled "unknown" in place of the gestures')
    .option('--ramp-ms <ms>', 'how long a contraction takes to build up and to fade')
    .option('--set <simulator.option=value>', 'any option of emg-simulator', collect)
    .option('--json', 'print one JSON object')
    .action(simulate);
}
