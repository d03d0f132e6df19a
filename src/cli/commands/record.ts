// `myograph record`: saves a board's signal to a file.
import type { Command } from 'commander';
import type { Captured } from '../../devices/capture';
import { positiveNumber } from '../arguments';
import { addDeviceFlags, type DeviceFlags, deviceSettingsOf, sampleCount } from '../device-flags';
import { printResult, warn, withProgress } from '../output';

interface Flags extends DeviceFlags {
  out: string;
  samples?: number;
  wait: number;
  startCommand?: string;
  stopCommand?: string;
  json?: boolean;
}

function warnOfFaults({ gaps, lostSamples, leadOff, clipped }: Captured): void {
  const numbered = (channels: number[]): string => channels.map((channel) => channel + 1).join(', ');
  if (gaps > 0) warn(`Gaps from lost bytes: ${gaps}, of about ${lostSamples} samples in all. The file marks them.`);
  if (leadOff.length > 0) warn(`Channels with an electrode off: ${numbered(leadOff)}.`);
  if (clipped.length > 0) warn(`Channels that clipped: ${numbered(clipped)}.`);
}

async function record(flags: Flags): Promise<void> {
  const { captureBoard } = await import('../../devices/capture.js');
  const { baudWarning } = await import('../../devices/device-options.js');
  const { openWriter } = await import('../../recordings/write/writer.js');
  const { out, samples, startCommand, stopCommand } = flags;
  const settings = await deviceSettingsOf(flags, { startCommand, stopCommand, silenceMs: 1000 * flags.wait });
  const { channels, rateHz, codec, microvoltsPerCode } = settings;
  const writer = await openWriter(out, { notify: warn, range: (codec.fullScale + 1) * microvoltsPerCode });
  const warning = baudWarning(settings);
  if (warning) warn(warning);
  if (samples === undefined) warn('Recording until Ctrl-C.');

  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort());
  const captured = await withProgress((show) => {
    let shownPercent = 0;
    const progress = (fraction: number): void => {
      if (Math.floor(100 * fraction) > shownPercent) show({ phase: 'recording', fraction });
      shownPercent = Math.floor(100 * fraction);
    };
    return captureBoard({ settings, writer, samples, stop: interrupted.signal, warn, progress });
  });
  if (captured.samples === 0) throw new Error(`Stopped before any sample came, so ${out} was not written.`);
  warnOfFaults(captured);
  const { measuredHz = null, ...counts } = captured;
  const result = { file: out, channels, sampleRate: rateHz, measuredRateHz: measuredHz, unit: 'uV', ...counts };
  const measured = measuredHz === null ? '' : ` (measured: ${measuredHz.toFixed(0)})`;
  printResult(flags.json, result, () => [
    `Saved ${captured.samples} samples of ${channels} channels at ${rateHz} Hz${measured} in ${out}.`,
  ]);
}

export function register(program: Command): void {
  addDeviceFlags(program.command('record').description("save a board's signal, in microvolts"))
    .requiredOption('--out <file>', 'a new .csv or .bdf file')
    .option('--samples <n>', 'how many to save (default: until Ctrl-C)', sampleCount)
    .option('--wait <seconds>', 'give up after this long without a sample', positiveNumber, 10)
    .option('--start-command <text>', 'what starts the board, with \\n, \\r or \\x1B for special bytes, or "none"')
    .option('--stop-command <text>', 'what stops it')
    .option('--json', 'print one JSON object')
    .action(record);
}
