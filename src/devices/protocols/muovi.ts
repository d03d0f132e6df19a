// OT Bioelettronica's Muovi and Muovi+: they call in by TCP, take one byte and send big-endian int16 frames.
import { range } from '../../base/arrays';
import { CountedFrames, encodeCountedFrame, type WordFormat } from '../framing/counted-frames';
import { endpointAt } from '../links/address';
import { pickOptions, refuseChannels } from './common-options';
import { awaitCall, gridLayout, LISTENING_HINT, otbOptions } from './otb';
import { defineProtocol, type Protocol } from './protocol';

const TCP_PORT = 54_321;
const MONOPOLAR_EMG = 0x08;
const GO = 0x01;
/** After the EMG come 4 IMU words, a buffer word and the counter. */
const EXTRA_WORDS = 6;

function wordFormat(channels: number): WordFormat {
  return { wordBytes: 2, frameWords: [channels + EXTRA_WORDS], counterFromEnd: 1, channelWords: range(channels) };
}

export const muovi: Protocol = defineProtocol({
  title: 'OT Bioelettronica Muovi, +',
  hint: `${LISTENING_HINT} A Muovi has 32 channels and a Muovi+ has 64, at 2000 Hz.`,
  options: { ...pickOptions('address', 'channels'), grid: otbOptions.grid },
  needs: 'address',
  defaults: { channels: 32 },
  placeholders: { address: "This computer's, to listen on" },
  format(settings) {
    const { address, channels } = settings;
    endpointAt(address, TCP_PORT);
    if (channels !== 32 && channels !== 64) refuseChannels(settings, '32 channels, or 64 from a Muovi+');
    return {
      channels,
      rateHz: 2000,
      unit: 'uV',
      unitsPerCode: 0.2861,
      fullScale: 32_767,
      layout: gridLayout(settings),
    };
  },

  async connect({ address, channels, silenceMs }, session) {
    const link = await awaitCall('Muovi', endpointAt(address, TCP_PORT), silenceMs, session);
    await link.write(Buffer.of(MONOPOLAR_EMG | GO));
    return {
      link,
      bytesPerSample: 2 * (channels + EXTRA_WORDS),
      decoder: (sink) => new CountedFrames(wordFormat(channels), sink),
      stop: () => link.write(Buffer.of(MONOPOLAR_EMG)),
    };
  },

  async emulate({ address, channels }, session, player) {
    const link = await session.dial(endpointAt(address, TCP_PORT));
    const words = wordFormat(channels);
    for (;;) {
      const [command] = await link.readBytes(1);
      if (command & GO) player.play(link, (codes, index) => encodeCountedFrame(words, codes, index));
      else player.pause();
    }
  },
});
