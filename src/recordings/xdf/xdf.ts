// XDF, as LabRecorder saves the streams of Lab Streaming Layer. One stream gives the signal, and one of markers the labels.
import { range } from '../../base/arrays';
import { MyographError } from '../../base/errors';
import type { Bytes } from '../byte-source';
import { chooseSignals } from '../channel-choice';
import type { Format } from '../format';
import { GapFinder, NOTE_ON_GAPS, ROWS_AHEAD } from '../gaps';
import { MAX_LABEL_CHARACTERS, MAX_SPANS, requireWithin, STRETCH_VALUES } from '../limits';
import { isCalledEmg } from '../other-sensors';
import {
  listed,
  NotARecording,
  optionName,
  quoted,
  type Reading,
  type Recording,
  refuse,
  type Stretch,
} from '../recording';
import { clockOf } from '../table/clock';
import { commonUnit } from '../units';
import { streamsIn, type XdfStream } from './chunks';
import { holdsNumbers, rateOf, recorderClock, samplesOf } from './samples';

/** LSL's stamps come from a computer, so a step must be this much too long to count as a gap. */
const STAMP_JITTER_SECONDS = 0.05;

interface Marker {
  time: number;
  label?: string;
}

const nameOf = ({ info }: XdfStream): string => info.get('name') ?? '';
const namesOf = (streams: XdfStream[]): string => listed(streams.map(nameOf));

function named(streams: XdfStream[], option: 'variable' | 'labelColumn', name: string): XdfStream {
  const found = streams.find((stream) => nameOf(stream) === name);
  if (found) return found;
  throw new MyographError(
    'BAD_OPTION',
    `It has no stream ${quoted(name)}. Set ${optionName(option)} to one of ${namesOf(streams)}.`,
  );
}

function signalStream(streams: XdfStream[], { options }: Reading): XdfStream {
  const numeric = streams.filter((stream) => holdsNumbers(stream) && stream.chunks.length > 0);
  if (numeric.length === 0)
    throw new NotARecording('It has no stream of numbers. Record it again with the EMG stream.');
  if (options.variable) return named(numeric, 'variable', options.variable);
  const says = (stream: XdfStream): string =>
    [stream.info, ...stream.channels].map((fields) => `${fields.get('type')} ${fields.get('label')}`).join();
  const likely =
    [
      numeric.filter(({ info }) => isCalledEmg(info.get('type') ?? '')),
      numeric.filter((stream) => isCalledEmg(nameOf(stream) + says(stream))),
      numeric.filter((stream) => rateOf(stream) > 0),
    ].find(({ length }) => length > 0) ?? numeric;
  if (likely.length === 1) return likely[0];
  return refuse(`Several streams could be the signal. Set ${optionName('variable')} to one of ${namesOf(likely)}.`);
}

function markerStream(others: XdfStream[], { options }: Reading): XdfStream | undefined {
  if (options.labelColumn)
    return options.labelColumn === 'none' ? undefined : named(others, 'labelColumn', options.labelColumn);
  const isMarkers = (stream: XdfStream): boolean =>
    !holdsNumbers(stream) || /marker/i.test(stream.info.get('type') ?? '');
  return others.find((stream) => isMarkers(stream) && stream.channelCount === 1 && stream.chunks.length > 0);
}

async function markersIn(bytes: Bytes, stream: XdfStream): Promise<Marker[]> {
  const markers: Marker[] = [];
  const onRecorder = recorderClock(stream);
  for await (const { times, numbers, texts } of samplesOf(bytes, stream, stream.channelCount > 0 ? [0] : [])) {
    times.forEach((time, index) => {
      const label =
        String(texts[index] ?? numbers[index] ?? '')
          .trim()
          .normalize('NFC')
          .slice(0, MAX_LABEL_CHARACTERS) || undefined;
      if (label !== markers.at(-1)?.label) markers.push({ time: onRecorder(time), label });
    });
    requireWithin(markers.length, MAX_SPANS, 'markers', `Set ${optionName('labelColumn')} to none`);
  }
  return markers.sort((a, b) => a.time - b.time);
}

async function xdfRecording(bytes: Bytes, reading: Reading): Promise<Recording> {
  const streams = await streamsIn(bytes, reading);
  const stream = signalStream(streams, reading);
  const others = streams.filter((other) => other !== stream);
  const labelling = markerStream(others, reading);
  const markers = labelling ? await markersIn(bytes, labelling) : [];
  if (labelling) {
    const fix = `If they are no labels, set ${optionName('labelColumn')} to none`;
    reading.notify(`Each marker of its stream ${nameOf(labelling)} labels the samples up to the next. ${fix}.`);
  }
  const left = namesOf(others.filter((other) => other !== labelling));
  if (left) reading.notify(`Left out the streams ${left}. To read one, set ${optionName('variable')}.`);

  const signals = range(stream.channelCount).map((index) => {
    const fields = stream.channels.at(index);
    return { name: fields?.get('label') || `ch${index + 1}`, kind: fields?.get('type'), unit: fields?.get('unit') };
  });
  const columns = chooseSignals(signals, reading);
  const { unit, scales } = commonUnit(columns.map((index) => signals[index].unit));
  let firstTimes: number[] = [];
  for await (const { times } of samplesOf(bytes, stream, [])) {
    firstTimes = firstTimes.concat(times.slice(0, ROWS_AHEAD));
    if (firstTimes.length >= ROWS_AHEAD) break;
  }
  const measured = clockOf(firstTimes, 1);
  const sampleRate = rateOf(stream) || measured.sampleRate;
  const period = 1 / (sampleRate ?? Number.NaN);
  const longestStep = measured.jittered
    ? Math.max(period + STAMP_JITTER_SECONDS, 1.5 * period, Math.min(measured.longestStep, 1))
    : Math.max(1.5 * period, measured.longestStep);

  async function* stretches(): AsyncGenerator<Stretch> {
    const gaps = new GapFinder({ sampleRate, period, longestStep, jittered: measured.jittered });
    const onRecorder = recorderClock(stream);
    const [times, numbers]: number[][] = [[], []];
    let [next, marker] = [0, -1];
    /** Hands on the first `count` of the samples that are held. The others show whether late stamps catch up. */
    function* release(count: number): Generator<Stretch> {
      const values = Float32Array.from(
        numbers.splice(0, count * columns.length),
        (value, at) => value * scales[at % columns.length],
      );
      let from = 0;
      for (let at = 0; at <= count; at++) {
        const missing = at < count ? gaps.missingBefore(times[at], (later) => times[at + later] ?? Number.NaN) : 0;
        const before = marker;
        while (at < count && markers[marker + 1]?.time <= onRecorder(times[at]) + (period / 2 || 0)) marker++;
        if (at < count && missing === 0 && marker === before && (at - from) * columns.length < STRETCH_VALUES) continue;
        const piece = values.subarray(from * columns.length, at * columns.length);
        if (at > from) yield { values: piece, firstSample: next, label: markers[before]?.label };
        if (missing > 0) reading.notify(NOTE_ON_GAPS);
        [next, from] = [next + at - from + missing, at];
      }
      times.splice(0, count);
    }
    for await (const samples of samplesOf(bytes, stream, columns)) {
      for (const time of samples.times) times.push(time);
      for (const value of samples.numbers) numbers.push(value);
      if (times.length >= 2 * ROWS_AHEAD) yield* release(times.length - ROWS_AHEAD);
    }
    yield* release(times.length);
  }
  const channelNames = columns.map((index) => signals[index].name);
  return { format: 'xdf', channelNames, sampleRate, rateInferred: !rateOf(stream), unit, stretches };
}

export const xdf: Format = {
  foundIn: 'bytes',
  extensions: ['.xdf'],
  oftenBeside: true,
  recognises: (start) => start.startsWith('XDF:'),
  read: async (file, reading) => xdfRecording(await file.bytes(), reading),
};
