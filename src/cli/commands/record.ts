// `myograph record`: saves a device's signal to a file.
import type { Command } from 'commander';
import type { Captured } from '../../devices/capture';
import type { SignalFormat } from '../../devices/protocols/protocol';
import { positiveNumber } from '../arguments';
import { addDeviceFlags, type DeviceFlags, deviceSettingsOf, sampleCount } from '../device-flags';
import { printResult, warn, withProgress } from '../output';

/** A converter with more codes than BDF+ would lose its fine steps, so its range is taken from the signal. */
const BDF_CODES = 2 ** 23;

interface Flags extends DeviceFlags {
  out: string;
  samples?: number;
  wait: number;
  json?: boolean;
}

function warnOfFaults({ gaps, lostSamples, leadOff, clipped }: Captured): void {
  const numbered = (channels: number[]): string => channels.map((channel) => channel + 1).join(', ');
  if (gaps > 0) warn(`Gaps: ${gaps}, of about ${lostSamples} samples in all. The file marks them.`);
  if (leadOff.length > 0) warn(`Channels with an electrode off: ${numbered(leadOff)}.`);
  if (clipped.length > 0) warn(`Channels that clipped: ${numbered(clipped)}.`);
}

async function record(flags: Flags): Promise<void> {
  const { captureDevice } = await import('../../devices/capture.js');
  const { warningsAbout } = await import('../../devices/device-options.js');
  const { openWriter, RecordingWriter } = await import('../../recordings/write/writer.js');
  const { out, samples } = flags;
  const settings = deviceSettingsOf(flags, { silenceMs: 1000 * flags.wait });
  // This only checks the name, before the device is started. A file appears with its first samples.
  await openWriter(out);
  const writerFor = ({ fullScale = Infinity, unitsPerCode }: SignalFormat): InstanceType<typeof RecordingWriter> =>
    new RecordingWriter(out, {
      notify: warn,
      range: fullScale < BDF_CODES ? (fullScale + 1) * unitsPerCode : undefined,
    });
  for (const warning of warningsAbout(settings)) warn(warning);
  if (samples === undefined) warn('Recording until Ctrl-C.');

  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort());
  const captured = await withProgress((show) => {
    let shownPercent = 0;
    const progress = (fraction: number): void => {
      if (Math.floor(100 * fraction) > shownPercent) show({ phase: 'recording', fraction });
      shownPercent = Math.floor(100 * fraction);
    };
    return captureDevice({ settings, writerFor, samples, stop: interrupted.signal, warn, progress });
  });
  const { measuredHz = null, shape, ...counts } = captured;
  if (!shape) throw new Error(`Stopped before any sample came, so ${out} was not written.`);
  warnOfFaults(captured);
  const result = { file: out, ...shape, measuredRateHz: measuredHz, ...counts };
  const measured = measuredHz === null ? '' : ` (measured: ${measuredHz.toFixed(0)})`;
  printResult(flags.json, result, () => [
    `Saved ${captured.samples} samples of ${shape.channels} channels at ${shape.sampleRate} Hz${measured} in ${out}.`,
  ]);
}

export function register(program: Command): void {
  addDeviceFlags(program.command('record').description("save a device's signal"))
    .requiredOption('--out <file>', 'a new .csv or .bdf file')
    .option('--samples <n>', 'how many to save (default: until Ctrl-C)', sampleCount)
    .option('--wait <seconds>', 'give up after this long without a sample', positiveNumber, 10)
    .option('--json', 'print one JSON object')
    .action(record);
}
