// Lab Streaming Layer: the signal of any program that offers an LSL stream, with labels from a marker stream.
import { Type } from '@sinclair/typebox';
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import { option } from '../../base/options';
import { MAX_CHANNELS } from '../../signal/signal';
import { LOOPBACK, parseAddress } from '../links/address';
import { findStream, markerSearch } from '../lsl/discovery';
import { openFeed, readUnits } from '../lsl/inlet';
import { Labels } from '../lsl/labels';
import { followMarkers } from '../lsl/markers';
import { markerStream, Outlet } from '../lsl/outlet';
import { encodeSample, lslClock, numberFormat, numberFormats } from '../lsl/samples';
import { SignalDecoder } from '../lsl/signal-decoder';
import type { Session } from '../session';
import { MAX_RATE_HZ, pickOptions } from './common-options';
import {
  type Acquisition,
  defineProtocol,
  type Player,
  type Protocol,
  type SettingsFor,
  type SignalFormat,
} from './protocol';

const EMULATED = { channels: 8, rateHz: 1000 };
/** The emulator states the time of one sample in this many, as a program does that pushes chunks. */
const CHUNK_SAMPLES = 16;
const MICROVOLTS: [RegExp, number][] = [
  [/^(micro|[uµμ])v(olts?)?$/i, 1],
  [/^(milli|m)v(olts?)?$/i, 1e3],
  [/^v(olts?)?$/i, 1e6],
];

const options = {
  ...pickOptions('address', 'searchNetwork', 'stream', 'channels', 'rateHz', 'scale'),
  markers: Type.Optional(
    option.text({
      title: 'Marker stream',
      description: 'Each of its markers labels the signal until the next. An empty marker ends the label.',
      placeholder: 'None',
      picker: 'markers',
    }),
  ),
  markerAddress: Type.Optional(
    option.text({ title: "Markers' address", placeholder: "The signal's computer", advanced: true }),
  ),
};

type Settings = SettingsFor<typeof options, 'stream'>;

/** The unit that all channels in use state, if it is a voltage. */
function microvoltsIn(units: string[], inUse: number[]): number | undefined {
  const factors = inUse.map((channel) => MICROVOLTS.find(([spelling]) => spelling.test(units[channel] ?? ''))?.[1]);
  return new Set(factors).size === 1 ? factors[0] : undefined;
}

async function connect(settings: Settings, session: Session): Promise<Acquisition> {
  const stream = await findStream(settings, settings.stream, session);
  const { format: valueFormat } = stream;
  const { channels = stream.channels, rateHz = stream.rateHz } = settings;
  const refusal = (problem: string): MyographError =>
    new MyographError('DEVICE', `The LSL stream ${JSON.stringify(stream.name)} ${problem}`);
  if (valueFormat === 'string') throw refusal('holds text, not signal. Choose it as the marker stream.');
  if (channels > stream.channels)
    throw refusal(`has ${stream.channels} channels, not ${channels}. Correct or empty the channels.`);
  if (channels > MAX_CHANNELS) throw refusal(`has more than ${MAX_CHANNELS} channels. Set how many to take.`);
  if (rateHz < 1 || rateHz > MAX_RATE_HZ)
    throw refusal(`states a rate of ${rateHz} Hz. Set its sample rate, up to ${MAX_RATE_HZ} Hz.`);

  const scale =
    settings.scale ?? microvoltsIn(await readUnits(stream, session), settings.keptChannels ?? range(channels));
  if (!scale)
    session.warn('The LSL stream does not state one voltage unit for its channels. Set the scale to get microvolts.');
  const labels = new Labels();
  if (settings.markers) {
    await followMarkers(markerSearch(settings), settings.markers, session, {
      clockOf: stream,
      marker: (text, time) => labels.mark(text, time),
      lost(cause) {
        labels.mark('');
        session.warn(`The signal has no labels until its markers are back. ${cause}`);
      },
    });
  }
  const feed = { format: valueFormat, channels: stream.channels, rateHz, labels };
  return {
    link: await openFeed(stream, session),
    format: {
      channels,
      rateHz,
      unit: scale ? 'uV' : 'a.u.',
      unitsPerCode: scale ?? 1,
      fullScale: numberFormat(valueFormat)?.fullScale,
    },
    bytesPerSample: stream.channels * numberFormats[valueFormat].bytes,
    decoder: (sink) => new SignalDecoder(feed, sink),
  };
}

function format({
  address = LOOPBACK,
  markerAddress = LOOPBACK,
  channels = EMULATED.channels,
  rateHz = EMULATED.rateHz,
}: Settings): SignalFormat {
  for (const each of [address, markerAddress]) parseAddress(each);
  return { channels, rateHz, unit: 'uV', unitsPerCode: 1 };
}

async function emulate(settings: Settings, session: Session, player: Player): Promise<never> {
  const { stream: name, markers, address = LOOPBACK } = settings;
  const { channels, rateHz } = format(settings);
  const { host, port } = parseAddress(address);
  const { warn } = session;
  const sourceId = `myograph-emulator-${name}`;
  const units = Array(channels).fill('microvolts');
  let startTime: number | undefined;
  const timeOf = (index: number): number => (startTime ?? 0) + index / rateHz;
  const onInlets = (count: number): void => {
    if (count === 0) {
      startTime = undefined;
      player.pause();
    } else if (startTime === undefined) {
      startTime = lslClock();
      player.play(outlet, (codes, index) =>
        encodeSample('float32', codes, index % CHUNK_SAMPLES === 0 ? timeOf(index) : undefined),
      );
    }
  };
  const stream = { name, type: 'EMG', format: 'float32' as const, channels, rateHz, sourceId, units };
  const outlet = await session.own(() => Outlet.open({ stream, host, port, warn, onInlets }));
  // The false last sample of liblsl before 1.17.4.
  session.ended.addEventListener('abort', () =>
    outlet.write(encodeSample('float32', Array(channels).fill(0), lslClock())),
  );
  if (markers) {
    const markersAt = parseAddress(markerSearch(settings).address ?? LOOPBACK);
    const labels = await session.own(() =>
      Outlet.open({ stream: markerStream(markers, `${sourceId}-markers`), ...markersAt, warn }),
    );
    player.onLabel = (label = '', index = 0): void => labels.mark(label, timeOf(index));
  }
  return session.untilEnded();
}

export const lsl: Protocol = defineProtocol({
  title: 'Lab Streaming Layer (LSL)',
  hint: 'For any amplifier whose own program offers an LSL stream. Start that program, then list the streams.',
  options,
  needs: 'stream',
  defaults: {},
  placeholders: { address: 'This computer', channels: 'All', rateHz: "The stream's", scale: "The stream's unit" },
  format,
  connect,
  emulate,
});
