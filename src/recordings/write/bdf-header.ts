// Chooses the scale and record length of a BDF+ file, and writes its header.
import { range } from '../../base/arrays';
import { type Block, floatsOf } from '../../signal/signal';
import { FILE_FIELDS, type FileFields, SIGNAL_FIELDS, type SignalFields } from '../edf/fields';
import { OWN_NAME, placeOf, signatureOf } from '../own-format';
import { conversion, voltageUnit } from '../units';

/** A round number just inside 24 bits, so that whole values stay whole. */
export const DIGITAL_MAX = 8_000_000;
export const ANNOTATION_BYTES = 768;
/** Enough for a Cyton at its usual gain, and for an ADS1198 at its highest, in steps of 1/32 µV. */
const USUAL_RANGE_UV = 250_000;
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

export interface BdfShape {
  range: number;
  recordSamples: number;
  /** As the header has room to state it. */
  recordSeconds: number;
}

/** The next of 1, 2, 2.5, 5, 10..., within what a header field can hold. */
function roundUp(value: number): number {
  const bounded = Math.min(5e6, Math.max(1e-4, value));
  const steps = [1, 2, 2.5, 5, 10].map((step) => Number(`${step}e${Math.floor(Math.log10(bounded))}`));
  return steps.find((step) => step >= bounded * (1 - 1e-9)) ?? bounded;
}

function rangeFor(first: Block): number {
  const peak = floatsOf(first).reduce((highest, value) => Math.max(highest, Math.abs(value)), 0);
  if (voltageUnit(first.unit)) return Math.max(2 * peak, USUAL_RANGE_UV * conversion('uV', first.unit));
  // The first block is usually rest, and a contraction is many times that.
  return peak > 0 ? 1000 * peak : 50_000;
}

export function shapeFor(first: Block, wantedRange?: number): BdfShape {
  const { sampleRate } = first;
  const secondsOf = (samples: number): number => Number((samples / sampleRate).toFixed(6));
  const errorOf = (samples: number): number => Math.abs(samples / secondsOf(samples) / sampleRate - 1);
  // A record is written when it is full, so a kill loses up to its length: a quarter to half a second.
  let recordSamples = Math.ceil(sampleRate / 4);
  for (let samples = recordSamples; samples <= sampleRate / 2; samples++) {
    if (errorOf(samples) < errorOf(recordSamples) - 1e-12) recordSamples = samples;
  }
  return { range: roundUp(wantedRange ?? rangeFor(first)), recordSamples, recordSeconds: secondsOf(recordSamples) };
}

export function bdfHeader({ channels, sampleRate, unit, layout }: Block, shape: BdfShape, now: Date): Buffer {
  const twoDigits = (...values: number[]): string => values.map((value) => String(value).padStart(2, '0')).join('.');
  const day = `${twoDigits(now.getDate())}-${MONTHS[now.getMonth()]}-${now.getFullYear()}`;
  const file: FileFields = {
    version: '\xffBIOSEMI',
    patient: 'X X X X',
    recording: `Startdate ${day} X X ${OWN_NAME} ${signatureOf(sampleRate)}`,
    date: twoDigits(now.getDate(), now.getMonth() + 1, now.getFullYear() % 100),
    time: twoDigits(now.getHours(), now.getMinutes(), now.getSeconds()),
    headerBytes: String(256 * (channels + 2)),
    kind: 'BDF+C',
    records: '1',
    recordSeconds: String(shape.recordSeconds),
    signals: String(channels + 1),
  };
  const signals: Partial<SignalFields>[] = range(channels).map((channel) => ({
    name: `EMG ${channel + 1}`,
    transducer: layout && placeOf(layout, channel),
    unit: voltageUnit(unit) ?? unit.replace(/[^ -~]/g, '?'),
    physicalMin: String(-shape.range),
    physicalMax: String(shape.range),
    digitalMin: String(-DIGITAL_MAX),
    digitalMax: String(DIGITAL_MAX),
    samplesPerRecord: String(shape.recordSamples),
  }));
  signals.push({
    name: 'BDF Annotations',
    physicalMin: '-1',
    physicalMax: '1',
    digitalMin: '-8388608',
    digitalMax: '8388607',
    samplesPerRecord: String(ANNOTATION_BYTES / 3),
  });
  const write = (widths: Record<string, number>, items: Record<string, string | undefined>[]): string[] =>
    Object.entries(widths).flatMap(([name, width]) =>
      items.map((item) => (item[name] ?? '').padEnd(width).slice(0, width)),
    );
  return Buffer.from([...write(FILE_FIELDS, [file]), ...write(SIGNAL_FIELDS, signals)].join(''), 'latin1');
}
