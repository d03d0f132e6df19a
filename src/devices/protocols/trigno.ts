// Delsys Trigno, through the Trigno Control Utility: text commands on one TCP port, and float32 volts on another.
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { type Endpoint, endpointAt } from '../links/address';
import type { Link } from '../links/link';
import type { Session } from '../session';
import { pickOptions, refuseChannels } from './common-options';
import {
  type Acquisition,
  type Decoder,
  defineProtocol,
  type Player,
  type Protocol,
  type SampleSink,
  type SettingsFor,
  type SignalFormat,
} from './protocol';

const COMMAND_PORT = 50_040;
const COLUMNS = 16;
const SAMPLE_BYTES = 4 * COLUMNS;
const END = '\r\n\r\n';
const ANSWER_MS = 3000;
const UPSAMPLED_HZ = 2000;
/** Samples in a frame of 13.5 ms, with backwards compatibility on and upsampling off. The utility does not say which. */
const NATIVE_RATES_HZ = [26, 15].map((samples) => samples / 0.0135);
const MEASURE_MS = 1000;

const options = {
  ...pickOptions('address', 'channels', 'rateHz'),
  legacySensors: option.flag({
    title: 'Sensors before Avanti',
    description: 'Their EMG comes on port 50041, not 50043.',
    default: false,
    advanced: true,
  }),
};

type Settings = SettingsFor<typeof options, 'address'>;
type Ask = (command: string) => Promise<string>;

/** The data port keeps its distance from the command port, so that both can be moved together. */
function endpointsOf({ address, legacySensors }: Settings): { commands: Endpoint; data: Endpoint } {
  const commands = endpointAt(address, COMMAND_PORT);
  return { commands, data: { ...commands, port: commands.port + (legacySensors ? 1 : 3) } };
}

function format(settings: Settings): SignalFormat {
  const { channels = COLUMNS, rateHz = UPSAMPLED_HZ } = settings;
  endpointsOf(settings);
  if (channels > COLUMNS) refuseChannels(settings, `up to ${COLUMNS} channels`);
  return { channels, rateHz, unit: 'uV', unitsPerCode: 1e6 };
}

/** The columns of the paired sensors, by slot. All of them, if the utility does not know the question. */
async function pairedColumns(ask: Ask): Promise<number[]> {
  const columns: number[] = [];
  for (let slot = 1; slot <= COLUMNS; slot++) {
    const paired = await ask(`SENSOR ${slot} PAIRED?`);
    if (slot === 1 && paired !== 'YES' && paired !== 'NO') return range(COLUMNS);
    if (paired !== 'YES') continue;
    const count = Math.min(COLUMNS, Number(await ask(`SENSOR ${slot} EMGCHANNELCOUNT?`)));
    const first = Number(await ask(`SENSOR ${slot} STARTINDEX?`)) - 1;
    columns.push(...range(count).map((index) => first + index));
  }
  return columns.filter((column) => Number.isInteger(column) && column >= 0 && column < COLUMNS);
}

/** Undefined where only a measurement can tell. */
async function statedRate(ask: Ask): Promise<number | undefined> {
  const isOff = async (question: string): Promise<boolean> => /\b(NO|OFF)\b/.test(await ask(question));
  if (!(await isOff('BACKWARDS COMPATIBILITY?'))) return (await isOff('UPSAMPLING?')) ? undefined : UPSAMPLED_HZ;
  const rateHz = Number(await ask('MAX SAMPLES EMG?')) / Number(await ask('FRAME INTERVAL?'));
  return rateHz >= 1 && rateHz < Infinity ? rateHz : undefined;
}

/** Leaves the samples unread. */
async function measuredRate(data: Link, session: Session): Promise<number> {
  const patience = { timeoutMs: ANSWER_MS, complaint: `No samples come from ${data.name}. Check the sensors.` };
  const unread = (): Promise<number> =>
    data.read((bytes) => (bytes.length > 0 ? [bytes.length, 0] : undefined), patience);
  const [before, fromMs] = [await unread(), performance.now()];
  await session.sleep(MEASURE_MS);
  const rateHz = (1000 * ((await unread()) - before)) / SAMPLE_BYTES / (performance.now() - fromMs);
  return NATIVE_RATES_HZ.toSorted((a, b) => Math.abs(a - rateHz) - Math.abs(b - rateHz))[0];
}

export function trignoDecoder(columns: number[], sink: SampleSink): Decoder {
  const volts = new Float64Array(columns.length);
  let rest: Buffer = Buffer.alloc(0);
  return {
    push(chunk) {
      const bytes = Buffer.concat([rest, chunk]);
      let at = 0;
      for (; at + SAMPLE_BYTES <= bytes.length; at += SAMPLE_BYTES) {
        for (const [channel, column] of columns.entries()) volts[channel] = bytes.readFloatLE(at + 4 * column);
        sink.sample(volts);
      }
      rest = bytes.subarray(at);
    },
  };
}

async function connect(settings: Settings, session: Session): Promise<Acquisition> {
  const endpoints = endpointsOf(settings);
  const commands = await session.dial(endpoints.commands);
  const utility = `The Trigno Control Utility on ${commands.name}`;
  const patience = { timeoutMs: ANSWER_MS, complaint: `${utility} does not answer. Restart it.` };
  const ask: Ask = async (command) => {
    await commands.write(command + END);
    return (await commands.readText(END, patience)).trim().toUpperCase();
  };
  await commands.readText(END, patience);
  const paired = await pairedColumns(ask);
  const { channels = Math.max(1, paired.length) } = settings;
  if (paired.length < channels) {
    throw new MyographError(
      'DEVICE',
      `${utility} has ${paired.length} EMG channels, not ${channels}. Pair the sensors.`,
    );
  }
  const stated = settings.rateHz ?? (await statedRate(ask));
  await ask('MASTER');
  // Our own acquisition may have outlived a lost connection, and the utility does not start twice.
  if (session.memory.has('started')) await ask('STOP');
  const link = await session.dial(endpoints.data);
  const answer = await ask('START');
  if (answer !== 'OK') {
    throw new MyographError(
      'DEVICE',
      `${utility} does not start (${JSON.stringify(answer.slice(0, 40))}). Close other programs that use it.`,
    );
  }
  session.memory.set('started', 'yes');
  return {
    link,
    format: format({ ...settings, channels, rateHz: stated ?? (await measuredRate(link, session)) }),
    bytesPerSample: SAMPLE_BYTES,
    decoder: (sink) => trignoDecoder(paired.slice(0, channels), sink),
    async stop() {
      await ask('STOP');
      await ask('QUIT');
    },
  };
}

function encode(volts: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc(SAMPLE_BYTES);
  for (let column = 0; column < volts.length; column++) bytes.writeFloatLE(volts[column], 4 * column);
  return bytes;
}

async function emulate(settings: Settings, session: Session, player: Player): Promise<never> {
  const { channels, rateHz } = format(settings);
  const endpoints = endpointsOf(settings);
  const answers = new Map<string, string | number>([
    ['BACKWARDS COMPATIBILITY?', 'NO'],
    ['MAX SAMPLES EMG?', rateHz],
    ['FRAME INTERVAL?', 1],
    ['MASTER', 'NEW MASTER'],
    ['START', 'OK'],
    ['STOP', 'OK'],
    ['QUIT', 'BYE'],
  ]);
  for (let slot = 1; slot <= COLUMNS; slot++) {
    answers.set(`SENSOR ${slot} PAIRED?`, slot <= channels ? 'YES' : 'NO');
    answers.set(`SENSOR ${slot} EMGCHANNELCOUNT?`, 1).set(`SENSOR ${slot} STARTINDEX?`, slot);
  }
  const data = session.accept(endpoints.data);
  const answer = async (): Promise<never> => {
    const commands = await session.accept(endpoints.commands);
    await commands.write(`Trigno Control Utility, as emulated by Myograph${END}`);
    for (;;) {
      const command = await commands.readText(END);
      await commands.write(`${answers.get(command) ?? 'INVALID COMMAND'}${END}`);
      if (command === 'START') player.play(await data, encode);
      if (command === 'STOP') player.pause();
    }
  };
  return Promise.race([answer(), data.then(() => session.untilEnded())]);
}

export const trigno: Protocol = defineProtocol({
  title: 'Delsys Trigno',
  hint: 'Through the Trigno Control Utility, which runs on Windows. Pair the sensors there first.',
  options,
  needs: 'address',
  defaults: {},
  placeholders: {
    address: 'The computer that runs the utility',
    channels: 'All that are paired',
    rateHz: "The utility's",
  },
  format,
  connect,
  emulate,
});
