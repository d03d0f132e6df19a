// `myograph emulate`: stands in for a device, from the simulator or a recording.
import { type Command, Option } from 'commander';
import type { DeviceSettings } from '../../devices/device-options';
import type { Session } from '../../devices/session';
import type { PlayedSignal } from '../../devices/signal-player';
import type { Block } from '../../signal/signal';
import type { SimulatorOptions } from '../../simulator/options';
import { wholeNumber } from '../arguments';
import { addDeviceFlags, type DeviceFlags, deviceSettingsOf, sampleCount } from '../device-flags';
import { printResult, warn } from '../output';

const GRID_COLUMNS = 8;
/** The simulator's strongest gesture stays within this many microvolts. */
const SIMULATED_RANGE = 2000;
const HOST_OPTIONS = ['searchNetwork', 'startCommand', 'stopCommand', 'useChannels'];

interface Flags extends DeviceFlags {
  from?: string[];
  prompts?: string;
  promptsAddress?: string;
  samples?: number;
  seed: number;
  removeOffset?: boolean;
  fullSpeed?: boolean;
  json?: boolean;
}

interface Source extends Pick<PlayedSignal, 'blocks' | 'unitlessRange'> {
  settings: DeviceSettings;
}

/** A person who does what the markers of an LSL stream ask for. */
async function prompted(
  options: SimulatorOptions,
  name: string,
  address: string | undefined,
  session: Session,
): Promise<Iterable<Block>> {
  const { parseAddress } = await import('../../devices/links/address.js');
  const { followMarkers } = await import('../../devices/lsl/markers.js');
  const { Follower } = await import('../../simulator/follower.js');
  if (address !== undefined) parseAddress(address);
  const follower = new Follower(options);
  await followMarkers({ address }, name, session, {
    marker: (text) => follower.tell(text || { kind: 'prompt', state: 'done' }),
    lost(cause) {
      follower.tell('rest');
      warn(`The person rests until prompts come. ${cause}`);
    },
  });
  return follower.blocks();
}

async function simulated(flags: Flags, session: Session): Promise<Source> {
  const { parseOptions } = await import('../../base/options.js');
  const { simulatorSchema } = await import('../../simulator/options.js');
  const { protocolBlocks } = await import('../../simulator/protocol.js');
  const settings = deviceSettingsOf(flags);
  const { channels, rateHz } = settings.device.format(settings);
  const columns = Math.min(GRID_COLUMNS, channels);
  const grid = { columns, rows: Math.ceil(channels / columns) };
  const options = parseOptions(simulatorSchema, { ...grid, sampleRate: rateHz, seed: flags.seed });
  function* unprompted(): Generator<Block> {
    for (let session = 1; ; session++) yield* protocolBlocks({ ...options, session });
  }
  const blocks = flags.prompts ? await prompted(options, flags.prompts, flags.promptsAddress, session) : unprompted();
  return { settings, blocks, unitlessRange: SIMULATED_RANGE };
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

async function emulate(flags: Flags): Promise<void> {
  const { emulateDevice } = await import('../../devices/emulator.js');
  const { Session } = await import('../../devices/session.js');
  const prompts = new Session({ warn });
  try {
    const source = await (flags.from ? recorded(flags, flags.from) : simulated(flags, prompts));
    const { place, protocol, device } = source.settings;
    const { channels, rateHz } = device.format(source.settings);
    const { removeOffset, fullSpeed } = flags;
    warn(`Sending ${channels} channels at ${rateHz} Hz to ${place}, as ${protocol}. Ctrl-C stops.`);
    const samples = await emulateDevice({ ...source, removeOffset, fullSpeed, maxSamples: flags.samples, warn });
    printResult(flags.json, { samples, channels, sampleRate: rateHz }, () => [`Sent ${samples} samples.`]);
  } finally {
    await prompts.close();
  }
}

export function register(program: Command): void {
  const command = program.command('emulate').description('stand in for a device, with simulated or recorded EMG');
  addDeviceFlags(command, HOST_OPTIONS)
    .option('--from <data...>', 'send these recordings once, with their own channels and rate, not the simulator')
    .addOption(
      new Option('--prompts <stream>', 'make the gestures that this LSL marker stream asks for').conflicts([
        'from',
        'fullSpeed',
      ]),
    )
    .option('--prompts-address <host>', 'where that stream is (default: this computer)')
    .option('--remove-offset', "subtract each channel's first sample, so that the signal fits the converter")
    .option('--samples <n>', 'stop after this many', sampleCount)
    .option('--full-speed', 'write as fast as the other end reads')
    .option('--seed <n>', "the simulator's seed", wholeNumber, 1)
    .option('--json', 'print one JSON object')
    .action(emulate);
}
