// EDF, EDF+, BDF and BDF+: records that each hold a stretch of every signal, as scaled integers.

import type { InputFile } from '../byte-source';
import { chooseSignals, indexOfName } from '../channel-choice';
import type { Format } from '../format';
import { type Matrix, stretchesOf } from '../matrix';
import { layoutAt, OWN_NAME, rateInSignature } from '../own-format';
import {
  listed,
  NotARecording,
  optionName,
  quoted,
  type Reading,
  type Recording,
  refuseDamaged,
  type Stretch,
} from '../recording';
import { annotate, type Span } from '../spans';
import { commonUnit } from '../units';
import { ownTimelineOf, readAnnotations, type Segment, timelineOf } from './annotations';
import { bidsChannelTypes, bidsEvents, bidsSubject } from './bids';
import { type Edf, type EdfSignal, numberIn, readEdfHeader } from './header';
import { spansOfCodes } from './trigger-labels';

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
function matrixOf(
  { bytes, headerBytes, recordBytes, records, width }: Edf,
  signals: EdfSignal[],
  calibrations = signals.map(calibrationOf),
): Matrix {
  const { samples } = signals[0];
  if (samples === 0) refuseDamaged(`Signal ${signals[0].name} has no samples`);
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
  for await (const { values, firstSample: start, label } of stretches) {
    const end = start + values.length / channels;
    for (; next < segments.length; next++) {
      const segment = segments[next];
      const [from, to] = [Math.max(start, segment.from), Math.min(end, segment.to)];
      const piece = values.subarray((from - start) * channels, (to - start) * channels);
      if (to > from) yield { label, values: piece, firstSample: segment.firstSample + from - segment.from };
      if (segment.to > end) break;
    }
  }
}

/** A recorder may leave an input that it did not use without a range or without samples. */
const isUnused = ({ samples, digitalMin, digitalMax }: EdfSignal): boolean =>
  samples === 0 || digitalMin === digitalMax;

/** BioSemi keeps the trigger in the lower 16 bits of Status, and the amplifier's own state above them. */
function codesIn(edf: Edf, signal: EdfSignal): Matrix {
  if (edf.width === 3 && /^status$/i.test(signal.name)) return matrixOf(edf, [signal], [(digital) => digital & 0xffff]);
  const physical = calibrationOf(signal);
  return matrixOf(edf, [signal], [(digital) => Math.round(physical(digital))]);
}

/** The position of the signal that option labelColumn names, or -1. */
function labelSignal(names: string[], { options: { labelColumn = 'none' } }: Reading): number {
  if (labelColumn === 'none') return -1;
  return /^\d+$/.test(labelColumn) && Number(labelColumn) <= names.length
    ? Number(labelColumn) - 1
    : indexOfName(names, labelColumn);
}

function noteMissingLabels(names: string[], { options: { labelColumn }, notify }: Reading): void {
  const codes = names.find((name) => /^(status|trig|marker|event)/i.test(name));
  if (labelColumn) notify(`It has no signal ${quoted(labelColumn)} to take labels from, only ${listed(names)}.`);
  else if (codes) notify(`To take labels from the codes in ${codes}, set ${optionName('labelColumn')} to ${codes}.`);
}

async function edfRecording(file: InputFile, reading: Reading): Promise<Recording> {
  const edf = await readEdfHeader(await file.bytes(), reading);
  const all = edf.signals.filter(({ isAnnotations }) => !isAnnotations);
  if (all.length === 0) throw new NotARecording('It holds annotations only. Open the file with the signals.');
  if (edf.recordSeconds === 0) refuseDamaged('Its records have no duration');
  const ownRate = rateInSignature(edf.fields.recording.split(` ${OWN_NAME} `)[1] ?? '');
  const rateOf = ({ samples }: EdfSignal): number => Number((samples / edf.recordSeconds).toPrecision(12));
  const names = all.map(({ name }) => name);
  const coded = ownRate ? -1 : labelSignal(names, reading);
  const types = await bidsChannelTypes(file.path, reading);
  const described = all.map((signal, index) => ({
    ...signal,
    kind: `${signal.transducer} ${types.get(signal.name) ?? ''}`,
    sampleRate: rateOf(signal),
    auxiliary: isUnused(signal),
    used: index === coded,
  }));
  const choose: Reading['choose'] = (choice) =>
    reading.choose?.({ ...choice, mayHoldLabels: !ownRate, ...(coded >= 0 && { label: coded }) });
  const signals = chooseSignals(described, { ...reading, choose }).map((index) => all[index]);

  const annotations = await readAnnotations(edf);
  let { segments, spans } = (ownRate ? ownTimelineOf : timelineOf)(annotations, edf, signals[0].samples);
  let subject: string | undefined;
  let codes: Span[] = [];
  if (reading.options.labelColumn === 'none' && !ownRate) spans = [];
  else if (coded >= 0) {
    [spans, codes] = [
      [],
      await spansOfCodes(codesIn(edf, all[coded]), rateOf(all[coded]), rateOf(signals[0]), reading),
    ];
  } else if (spans.length === 0 && !ownRate) {
    // BIDS counts from the first sample, and annotations from the start of the file's first second.
    const events = (await bidsEvents(file.path, reading))?.map((event) => ({
      ...event,
      onset: event.onset + (annotations.recordOnsets[0] ?? 0),
    }));
    if (events)
      [{ spans }, subject] = [timelineOf({ ...annotations, events }, edf, signals[0].samples), bidsSubject(file.path)];
    else noteMissingLabels(names, reading);
  }

  const { unit, scales } = commonUnit(signals.map((signal) => signal.unit));
  const matrix = matrixOf(edf, signals);
  const series = [{ matrix, columns: signals.map((_, channel) => channel) }];
  // Codes count in the samples that the file holds, and annotations in time, which includes its gaps.
  const stored = (): AsyncIterable<Stretch> =>
    annotate(stretchesOf(series, matrix.shape[0], scales), signals.length, codes);
  const stretches = (): AsyncIterable<Stretch> => placed(stored(), signals.length, segments);
  return {
    format: edf.width === 3 ? 'bdf' : 'edf',
    channelNames: signals.map(({ name }) => name),
    sampleRate: ownRate ?? rateOf(signals[0]),
    unit: unit ?? (ownRate ? signals[0].unit : undefined),
    layout: layoutAt(signals.map(({ transducer }) => transducer)),
    stretches: coded >= 0 ? stretches : () => annotate(stretches(), signals.length, spans, { subject }),
  };
}

/** A table may start with a zero and spaces too, but has no date after 168 bytes, and has line ends. */
const EDF_START = /^\xffBIOSEMI|^0 {7}([^\n]{160}[\d ]\d\D[\d ]\d\D\w\w[\d ]\d\D|[^\r\n]{0,180}$)/;
/** The same with its date out of place, as when a field before it is too long or too short. */
const SHIFTED_START = /^0 {6}[^\r\n]{140,180}\d\d\.\d\d\.\d{4}\.\d\d\.\d\d/;

export const edf: Format = {
  foundIn: 'bytes',
  extensions: ['.edf', '.bdf'],
  recognises: (start) => EDF_START.test(start) || SHIFTED_START.test(start),
  read: edfRecording,
};
