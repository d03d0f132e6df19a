// `myograph emulate`: stands in for a board, from the simulator or a recording.
import type { Command } from 'commander';
import type { DeviceSettings } from '../../devices/device-options';
import type { Block } from '../../signal/signal';
import { wholeNumber } from '../arguments';
import { addDeviceFlags, type DeviceFlags, deviceSettingsOf, sampleCount } from '../device-flags';
import { printResult, warn } from '../output';

const GRID_COLUMNS = 8;

interface Flags extends DeviceFlags {
  from?: string[];
  samples?: number;
  seed: number;
  removeOffset?: boolean;
  fullSpeed?: boolean;
  json?: boolean;
}

interface Source {
  settings: DeviceSettings;
  blocks: AsyncIterable<Block> | Iterable<Block>;
}

async function simulated(flags: Flags): Promise<Source> {
  const { parseOptions } = await import('../../base/options.js');
  const { simulatorSchema } = await import('../../simulator/options.js');
  const { protocolBlocks } = await import('../../simulator/protocol.js');
  const settings = deviceSettingsOf(flags);
  const { channels, rateHz } = settings.device.format(settings);
  const columns = Math.min(GRID_COLUMNS, channels);
  const grid = { columns, rows: Math.ceil(channels / columns) };
  const options = parseOptions(simulatorSchema, { ...grid, sampleRate: rateHz, seed: flags.seed });
  function* blocks(): Generator<Block> {
    for (let session = 1; ; session++) yield* protocolBlocks({ ...options, session });
  }
  return { settings, blocks: blocks() };
}

/** The first block tells the channels and the rate. */
async function recorded(flags: Flags, paths: string[]): Promise<Source> {
  const { blocksIn } = await import('../../recordings/read.js');
  const rest = blocksIn(paths, { options: { sampleRate: flags.rate, unit: 'uV' }, notify: warn });
  const first: Block = (await rest.next()).value;
  const settings = deviceSettingsOf(
    { ...flags, rate: undefined },
    { channels: first.channels, rateHz: first.sampleRate },
  );
  async function* blocks(): AsyncGenerator<Block> {
    yield first;
    yield* rest;
  }
  return { settings, blocks: blocks() };
}

export function register(program: Command): void {
  const command = program
    .command('emulate')
    .description('stand in for a board: write simulated or recorded EMG to a serial port');
  addDeviceFlags(command)
    .option('--from <data...>', 'send these recordings once, with their own channels and rate, not the simulator')
    .option('--remove-offset', "subtract each channel's first sample, so that the signal fits the converter")
    .option('--samples <n>', 'stop after this many', sampleCount)
    .option('--full-speed', 'write as fast as the other end reads')
    .option('--seed <n>', "the simulator's seed", wholeNumber, 1)
    .option('--json', 'print one JSON object')
    .action(async (flags: Flags) => {
      const { emulateDevice } = await import('../../devices/emulator.js');
      const source = await (flags.from ? recorded(flags, flags.from) : simulated(flags));
      const { place, protocol, device } = source.settings;
      const { channels, rateHz } = device.format(source.settings);
      const { removeOffset, fullSpeed } = flags;
      warn(`Sending ${channels} channels at ${rateHz} Hz to ${place}, as ${protocol}. Ctrl-C stops.`);
      const samples = await emulateDevice({ ...source, removeOffset, fullSpeed, maxSamples: flags.samples, warn });
      printResult(flags.json, { samples, channels, sampleRate: rateHz }, () => [`Sent ${samples} samples.`]);
    });
}
