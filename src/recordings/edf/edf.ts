// EDF, EDF+, BDF and BDF+: records that each hold a stretch of every signal, as scaled integers.

import type { Bytes } from '../byte-source';
import { chooseSignals } from '../channel-choice';
import type { Format } from '../format';
import { type Matrix, stretchesOf } from '../matrix';
import { layoutAt, OWN_NAME, rateInSignature } from '../own-format';
import { NotARecording, type Reading, type Recording, refuseDamaged, type Stretch } from '../recording';
import { annotate } from '../spans';
import { commonUnit } from '../units';
import { ownTimelineOf, readAnnotations, type Segment, timelineOf } from './annotations';
import { type Edf, type EdfSignal, numberIn, readEdfHeader } from './header';

/** Records up to this size are read whole; of longer ones, only the part that is wanted. */
const WHOLE_RECORD_BYTES = 2 ** 20;

function calibrationOf(signal: EdfSignal): (digital: number) => number {
  const [low, high, digitalLow, digitalHigh] = [
    signal.physicalMin,
    signal.physicalMax,
    signal.digitalMin,
    signal.digitalMax,
  ].map(numberIn);
  const gain = (high - low) / (digitalHigh - digitalLow);
  if (!Number.isFinite(gain)) refuseDamaged(`The range of signal ${signal.name} is unreadable`);
  // From the middle, so that a symmetric range keeps zero exact.
  const [middle, digitalMiddle] = [(low + high) / 2, (digitalLow + digitalHigh) / 2];
  return (digital) => middle + (digital - digitalMiddle) * gain;
}

/** Signals of one rate, in their physical units. */
function matrixOf({ bytes, headerBytes, recordBytes, records, width }: Edf, signals: EdfSignal[]): Matrix {
  const { samples } = signals[0];
  const calibrations = signals.map(calibrationOf);
  return {
    kind: 'matrix',
    // As wide as all that a record holds, which is what a read costs.
    shape: [records * samples, Math.ceil(recordBytes / width / samples)],
    async read(from, to) {
      const values = new Float64Array((to - from) * signals.length);
      const [first, end] = [Math.floor(from / samples), Math.ceil(to / samples)];
      const base = headerBytes + first * recordBytes;
      const whole = recordBytes <= WHOLE_RECORD_BYTES ? await bytes.read(base, (end - first) * recordBytes) : undefined;
      for (let record = first; record < end; record++) {
        const start = Math.max(from, record * samples);
        const count = Math.min(to, (record + 1) * samples) - start;
        for (const [channel, { offset }] of signals.entries()) {
          const at = (record - first) * recordBytes + offset + (start - record * samples) * width;
          const stored = whole?.subarray(at) ?? (await bytes.read(base + at, count * width));
          for (let i = 0; i < count; i++) {
            values[(start - from + i) * signals.length + channel] = calibrations[channel](
              stored.readIntLE(i * width, width),
            );
          }
        }
      }
      return values;
    },
  };
}

async function* placed(
  stretches: AsyncIterable<Stretch>,
  channels: number,
  segments: Segment[],
): AsyncGenerator<Stretch> {
  let next = 0;
  for await (const { values, firstSample: start } of stretches) {
    const end = start + values.length / channels;
    for (; next < segments.length; next++) {
      const segment = segments[next];
      const [from, to] = [Math.max(start, segment.from), Math.min(end, segment.to)];
      const piece = values.subarray((from - start) * channels, (to - start) * channels);
      if (to > from) yield { values: piece, firstSample: segment.firstSample + from - segment.from };
      if (segment.to > end) break;
    }
  }
}

async function edfRecording(bytes: Bytes, reading: Reading): Promise<Recording> {
  const edf = await readEdfHeader(bytes, reading);
  const all = edf.signals.filter(({ isAnnotations }) => !isAnnotations);
  if (all.length === 0) throw new NotARecording('It holds annotations only. Open the file with the signals.');
  if (edf.recordSeconds === 0) refuseDamaged('Its records have no duration');
  const rateOf = ({ samples }: EdfSignal): number => Number((samples / edf.recordSeconds).toPrecision(12));
  const described = all.map((signal) => ({ ...signal, kind: signal.transducer, sampleRate: rateOf(signal) }));
  const signals = chooseSignals(described, reading).map((index) => all[index]);

  const signature = edf.fields.recording.split(` ${OWN_NAME} `)[1];
  const ownRate = rateInSignature(signature ?? '');
  const { segments, spans } = (ownRate ? ownTimelineOf : timelineOf)(
    await readAnnotations(edf),
    edf,
    signals[0].samples,
  );
  const { unit, scales } = commonUnit(signals.map((signal) => signal.unit));
  const matrix = matrixOf(edf, signals);
  const series = [{ matrix, columns: signals.map((_, channel) => channel) }];
  return {
    format: edf.width === 3 ? 'bdf' : 'edf',
    channelNames: signals.map(({ name }) => name),
    sampleRate: ownRate ?? rateOf(signals[0]),
    unit: unit ?? (ownRate ? signals[0].unit : undefined),
    layout: layoutAt(signals.map(({ transducer }) => transducer)),
    stretches: () =>
      annotate(placed(stretchesOf(series, matrix.shape[0], scales), signals.length, segments), signals.length, spans),
  };
}

/** A table may start with a zero and spaces too, but has no date after 168 bytes, and has line ends. */
const EDF_START = /^\xffBIOSEMI|^0 {7}([^\n]{160}[\d ]\d\D[\d ]\d\D\w\w[\d ]\d\D|[^\r\n]{0,180}$)/;

export const edf: Format = {
  foundIn: 'bytes',
  extensions: ['.edf', '.bdf'],
  recognises: (start) => EDF_START.test(start),
  read: async (file, reading) => edfRecording(await file.bytes(), reading),
};
