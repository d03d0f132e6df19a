// OT Bioelettronica's Sessantaquattro and Sessantaquattro+: they call in by TCP, take two bytes and send big-endian frames.
import { range } from '../../base/arrays';
import { option } from '../../base/options';
import { CountedFrames, encodeCountedFrame, type WordFormat } from '../framing/counted-frames';
import { endpointAt } from '../links/address';
import { LinkLost } from '../links/link';
import { choiceIndex, pickOptions } from './common-options';
import { awaitCall, gridLayout, LISTENING_HINT, otbOptions } from './otb';
import { defineProtocol, type Protocol, type SettingsFor, type SignalFormat } from './protocol';

const NAME = 'The Sessantaquattro';
const TCP_PORT = 45_454;
const RATES_HZ = [500, 1000, 2000, 4000];
const INPUTS = [8, 16, 32, 64];
const MODES = { monopolar: 0, bipolar: 1, differential: 2 };
/** Bits of the command's second byte. */
const HIGH_RESOLUTION = 0x80;
const HIGH_PASS = 0x40;
const GO = 0x01;
/** By the bytes in a word, for gain codes 0 to 3. */
const RESOLUTIONS = {
  2: { gains: [8, 4, 6, 8], microvolts: [0.2861, 0.5722, 0.3815, 0.2861] },
  3: { gains: [2, 4, 6, 8], microvolts: [0.2861, 0.143, 0.0954, 0.0715] },
};
/** After the EMG come 2 AUX words, 4 of the IMU on the + alone, a buffer word and the counter. */
const EXTRA_WORDS = [4, 8];

const options = {
  ...pickOptions('address', 'channels', 'rateHz', 'gain'),
  ...otbOptions,
  highResolution: option.flag({ title: '24-bit samples', default: false, advanced: true }),
  unfiltered: option.flag({
    title: 'No high-pass',
    description:
      "Turns off the amplifier's own filter, at 1/190 of the sample rate. The electrodes' offsets then need 24 bits.",
    default: false,
    advanced: true,
  }),
};

type Settings = SettingsFor<typeof options, 'address' | 'channels' | 'rateHz'>;

/** With the go bit clear. */
function command({ rateHz, channels, detection, gain, highResolution, unfiltered }: Settings): Buffer {
  const { gains } = RESOLUTIONS[highResolution ? 3 : 2];
  const channelChoices = INPUTS.map((inputs) => (detection === 'bipolar' ? inputs / 2 : inputs));
  const rate = choiceIndex(NAME, 'sample rate', RATES_HZ, rateHz);
  const inputs = choiceIndex(NAME, `${detection} channel count`, channelChoices, channels);
  const gainCode = choiceIndex(NAME, 'gain', [...new Set(gains)], gain ?? gains[0]);
  return Buffer.from([
    (rate << 5) | (inputs << 3) | MODES[detection],
    (highResolution ? HIGH_RESOLUTION : 0) | (unfiltered ? 0 : HIGH_PASS) | (gainCode << 4),
  ]);
}

/** What the amplifier sends after this command. */
function outcomeOf([first, second]: Buffer): { format: SignalFormat; words: WordFormat } {
  const channels = INPUTS[(first >> 3) & 3] / ((first & 7) === MODES.bipolar ? 2 : 1);
  const wordBytes = second & HIGH_RESOLUTION ? 3 : 2;
  const unitsPerCode = RESOLUTIONS[wordBytes].microvolts[(second >> 4) & 3];
  return {
    format: {
      channels,
      rateHz: RATES_HZ[(first >> 5) & 3],
      unit: 'uV',
      unitsPerCode,
      fullScale: 2 ** (8 * wordBytes - 1) - 1,
    },
    words: {
      wordBytes,
      frameWords: EXTRA_WORDS.map((extra) => channels + extra),
      counterFromEnd: 1,
      channelWords: range(channels),
    },
  };
}

export const sessantaquattro: Protocol = defineProtocol({
  title: 'OT Bioelettronica Sessantaquattro, +',
  hint: `${LISTENING_HINT} This node sets its rate (${RATES_HZ.join(', ')} Hz) and channels (${INPUTS.join(', ')}).`,
  options,
  needs: 'address',
  defaults: { channels: 64, rateHz: 2000 },
  placeholders: { address: "This computer's, to listen on", gain: '8, or 2 with 24 bits' },
  format(settings) {
    endpointAt(settings.address, TCP_PORT);
    return { ...outcomeOf(command(settings)).format, layout: gridLayout(settings) };
  },

  async connect(settings, session) {
    const link = await awaitCall(
      'Sessantaquattro',
      endpointAt(settings.address, TCP_PORT),
      settings.silenceMs,
      session,
    );
    const stop = command(settings);
    const { words } = outcomeOf(stop);
    await link.write(Buffer.from([stop[0], stop[1] | GO]));
    return {
      link,
      bytesPerSample: words.wordBytes * words.frameWords[0],
      decoder: (sink) => new CountedFrames(words, sink),
      stop: () => link.write(stop),
    };
  },

  async emulate(settings, session, player) {
    const link = await session.dial(endpointAt(settings.address, TCP_PORT));
    for (;;) {
      const bytes = await link.readBytes(2);
      if (!(bytes[1] & GO)) throw new LinkLost('The host has stopped the amplifier, which hangs up.');
      const { format, words } = outcomeOf(bytes);
      player.play(link, (codes, index) => encodeCountedFrame(words, codes, index), format);
    }
  },
});
