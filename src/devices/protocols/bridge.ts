// Our own sketch, firmware/bridge: it sets the chips as the options say, and its frames have a counter and a CRC.
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { FRAMING_BYTES, findFrame, frameOf, textFrame } from '../framing/bridge-frames';
import type { Link, Patience } from '../links/link';
import { CHIP_CHANNELS, chipOption, chips, requireWholeChips } from './ads-chips';
import { bridgeFault, GREETING } from './bridge-faults';
import { choiceIndex, pickOptions } from './common-options';
import { type Decoder, defineProtocol, type Protocol, type SampleSink, type SettingsFor } from './protocol';
import { baudWarnings, converterScale } from './serial-board';

const READY = `${GREETING} 1`;
/** The first line end closes whatever the bridge has heard before. */
const STOP = '\nstop\n';
/** Opening the port resets an Arduino, and its boot loader lingers for as long as bytes keep coming. */
const GREET_MS = 1500;
const GREETINGS = 4;
const START_MS = 10_000;
const COUNTER_BYTES = 2;
const COUNTER_MASK = 0xffff;
const RATES_HZ = [125, 250, 500, 1000, 2000, 4000, 8000];
const LOWEST_RATE_HZ = { ads1198: 125, ads1298: 500, ads1299: 250 };

const options = {
  ...pickOptions('port', 'channels', 'rateHz', 'gain', 'baudRate', 'externalGain'),
  chip: chipOption,
  leadOff: option.flag({
    title: 'Detect lead-off',
    description: 'Finds electrodes that are off, by a direct current of a few nanoamperes through each.',
    default: false,
  }),
};

type Settings = SettingsFor<typeof options, 'port' | 'channels' | 'rateHz' | 'gain' | 'baudRate'>;
type Shape = Pick<Settings, 'chip' | 'channels'>;

/** The counter, and then for each chip a byte of lead-off flags and 8 big-endian codes. */
function bodyBytesOf({ chip, channels }: Shape): number {
  return COUNTER_BYTES + channels / CHIP_CHANNELS + (channels * chips[chip].codeBits) / 8;
}

/** As the start command gives them, and as the bridge reports them. */
function settingWords({ chip, channels, rateHz, gain, leadOff }: Settings): string {
  return [chip.replace('ads', ''), channels / CHIP_CHANNELS, rateHz, gain, Number(leadOff)].join(' ');
}

export function bridgeDecoder(settings: Shape & Pick<Settings, 'port'>, sink: SampleSink): Decoder {
  const chip = chips[settings.chip];
  const codeBytes = chip.codeBits / 8;
  const bodyBytes = bodyBytesOf(settings);
  const codes = new Int32Array(settings.channels);
  let unread: Buffer = Buffer.alloc(0);
  let due = 0;
  const pass = (body: Buffer): void => {
    const counter = body.readUInt16LE(0);
    if (counter !== due) sink.gap((counter - due) & COUNTER_MASK);
    due = (counter + 1) & COUNTER_MASK;
    const leadOff: number[] = [];
    for (let channel = 0, at = COUNTER_BYTES, flags = 0; channel < codes.length; channel++, at += codeBytes) {
      if (channel % CHIP_CHANNELS === 0) flags = body[at++];
      if ((flags >> (channel % CHIP_CHANNELS)) & 1) leadOff.push(channel);
      codes[channel] = body.readIntBE(at, codeBytes);
    }
    sink.sample(codes, leadOff);
  };
  return {
    push(bytes) {
      unread = Buffer.concat([unread, bytes]);
      for (let from = 0; ; ) {
        const { end, sample, text } = findFrame(unread, from, bodyBytes);
        from = end;
        if (sample) pass(sample);
        else {
          unread = unread.subarray(end);
          // A bridge speaks only when its samples have ended.
          if (text !== undefined) throw bridgeFault(settings.port, text, chip);
          return;
        }
      }
    },
  };
}

export function encodeBridgeSample(shape: Shape, codes: ArrayLike<number>, index: number): Buffer {
  const codeBytes = chips[shape.chip].codeBits / 8;
  const body = Buffer.alloc(bodyBytesOf(shape));
  let at = body.writeUInt16LE(index & COUNTER_MASK);
  for (let channel = 0; channel < shape.channels; channel++) {
    at = body.writeIntBE(codes[channel], channel % CHIP_CHANNELS === 0 ? at + 1 : at, codeBytes);
  }
  return frameOf('sample', body);
}

/** Drops all that comes before a text that is `wanted`. */
async function readAnswer(link: Link, wanted: (text: string) => boolean, patience: Patience): Promise<string> {
  const deadline = performance.now() + patience.timeoutMs;
  for (;;) {
    const text = await link.read<string | undefined>(
      (bytes) => {
        const { end, text } = findFrame(bytes, 0);
        return end > 0 ? [text, end] : undefined;
      },
      { ...patience, timeoutMs: deadline - performance.now() },
    );
    if (text !== undefined && wanted(text)) return text;
  }
}

const isGreeting = (text: string): boolean => text.startsWith(GREETING);

/** Also stops a bridge that was left running. */
async function greet(link: Link, { port, baudRate }: Settings): Promise<string> {
  const complaint = `No bridge answers on ${port}. Check that the board runs Myograph's sketch, at ${baudRate} baud.`;
  for (let attempt = 1; ; attempt++) {
    await link.write(STOP);
    try {
      return await readAnswer(link, isGreeting, { timeoutMs: GREET_MS, complaint });
    } catch (error) {
      if (attempt === GREETINGS) throw error;
    }
  }
}

export const bridge: Protocol = defineProtocol({
  title: 'Myograph bridge: ADS1198, ADS129x',
  hint: "A board that runs the sketch in this package's firmware folder. Each chip has 8 channels, and is set as you choose here.",
  options,
  needs: 'port',
  defaults: { channels: 8, rateHz: 2000, gain: 6, baudRate: 1_000_000 },
  format(settings) {
    const { channels, rateHz } = settings;
    const chip = chips[settings.chip];
    requireWholeChips(settings);
    const rates = RATES_HZ.filter((rate) => rate >= LOWEST_RATE_HZ[settings.chip]);
    choiceIndex(`A bridge with the ${chip.name}`, 'sample rate', rates, rateHz);
    return { channels, rateHz, ...converterScale(chip, { ...settings, referenceVolts: chip.referenceVolts }) };
  },
  warnings: (settings) => baudWarnings({ bytesPerSample: () => FRAMING_BYTES + bodyBytesOf(settings) }, settings),

  async connect(settings, session) {
    const { port } = settings;
    const link = await session.openSerial(settings);
    const greeting = await greet(link, settings);
    if (greeting !== READY) {
      throw new MyographError(
        'DEVICE',
        `The board on ${port} runs ${JSON.stringify(greeting)}, not "${READY}". Upload the sketch that came with this Myograph.`,
      );
    }
    // The command needs no checksum, because the report must repeat it.
    await link.write(`start ${settingWords(settings)}\n`);
    const report = await readAnswer(link, (text) => !isGreeting(text), {
      timeoutMs: START_MS,
      complaint: `The bridge on ${port} does not confirm its settings. Check its power and the cable.`,
    });
    if (report !== `started ${settingWords(settings)}`) throw bridgeFault(port, report, chips[settings.chip]);
    return {
      link,
      bytesPerSample: FRAMING_BYTES + bodyBytesOf(settings),
      decoder: (sink) => bridgeDecoder(settings, sink),
      stop: () => link.write(STOP),
    };
  },

  async emulate(settings, session, player) {
    const link = await session.openSerial(settings);
    const chip = chips[settings.chip];
    const say = (text: string): Promise<void> => link.write(textFrame(text));
    await say(READY);
    for (;;) {
      const [word, model, ...numbers] = (await link.readText('\n')).trim().split(' ');
      if (word !== 'stop' && word !== 'start') continue;
      player.pause();
      const [count, rateHz, gain, leadOff] = numbers.map(Number);
      const asked = { ...settings, channels: CHIP_CHANNELS * count, rateHz, gain, leadOff: leadOff === 1 };
      if (word === 'stop') await say(READY);
      else if (`ads${model}` !== settings.chip) await say(`fault id 1 ${chip.id}`);
      else if (asked.channels > settings.channels) await say(`fault id ${settings.channels / CHIP_CHANNELS + 1} 0`);
      else {
        await say(`started ${settingWords(asked)}`);
        player.play(link, (codes, index) => encodeBridgeSample(asked, codes, index), bridge.format(asked));
      }
    }
  },
});
