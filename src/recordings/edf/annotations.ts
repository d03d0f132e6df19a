// The annotations of EDF+ and BDF+, and the labels and gaps that they mean.
import { isRecord } from '../../base/json';
import type { Annotation } from '../../signal/signal';
import { MAX_LABEL_CHARACTERS, MAX_SPANS, requireWithin } from '../limits';
import { OWN_NAME, TAKE, VOID } from '../own-format';
import { refuseDamaged } from '../recording';
import type { Span } from '../spans';
import { type Edf, numberIn } from './header';

const BATCH_BYTES = 2 ** 19;
/** Notes by recorders and viewers, which name no gesture. */
const HOUSEKEEPING = /^(recording (starts?|ends?)|(start|end) of (recording|file)|bad_acq_skip|(bad|edge) boundary)$/i;

export interface Event {
  onset: number;
  seconds: number;
  text: string;
}

export interface Annotations {
  events: Event[];
  /** When each record starts, in a file that may have gaps. */
  recordOnsets: number[];
}

/** Samples `from` up to `to` of the file are those from `firstSample` on of the recording. */
export interface Segment {
  from: number;
  to: number;
  firstSample: number;
}

export interface Timeline {
  segments: Segment[];
  spans: Span[];
}

export async function readAnnotations(edf: Edf): Promise<Annotations> {
  const { bytes, headerBytes, recordBytes, records, width } = edf;
  const signals = edf.signals.filter(({ isAnnotations }) => isAnnotations);
  const found: Annotations = { events: [], recordOnsets: [] };
  if (signals.length === 0) return found;
  const batchRecords = Math.ceil(BATCH_BYTES / recordBytes);
  const skipped = signals[0].offset;
  for (let first = 0; first < records; first += batchRecords) {
    const count = Math.min(batchRecords, records - first);
    const batch = await bytes.read(headerBytes + first * recordBytes + skipped, count * recordBytes - skipped);
    for (let record = 0; record < count; record++) {
      const lists = signals.flatMap(({ offset, samples }) => {
        const start = record * recordBytes + offset - skipped;
        return batch
          .toString('utf8', start, start + samples * width)
          .split(/\0+/)
          .filter(Boolean);
      });
      for (const [index, list] of lists.entries()) {
        const [timing, ...texts] = list.split('\x14');
        const [onset, seconds = 0] = timing.split('\x15').map(numberIn);
        if (!Number.isFinite(onset)) refuseDamaged(`An annotation in record ${first + record + 1} is unreadable`);
        if (index === 0 && (first + record === 0 || edf.fields.kind.includes('+D')))
          found.recordOnsets[first + record] = onset;
        for (const text of texts.filter(Boolean)) found.events.push({ onset, seconds, text });
      }
    }
    requireWithin(found.events.length, MAX_SPANS, 'annotations', 'Split the file');
  }
  return found;
}

/** Where any annotation has a duration, those are the labels. Otherwise each lasts until the next. */
export function timelineOf({ events, recordOnsets }: Annotations, edf: Edf, recordSamples: number): Timeline {
  const sampleAt = (seconds: number): number =>
    Math.round(((seconds - (recordOnsets[0] ?? 0)) * recordSamples) / edf.recordSeconds);
  const segments: Segment[] = [{ from: 0, to: edf.records * recordSamples, firstSample: 0 }];
  recordOnsets.forEach((onset, record) => {
    const last = segments[segments.length - 1];
    const from = record * recordSamples;
    const gap = sampleAt(onset) - (last.firstSample + from - last.from);
    if (gap < -1 || gap > 2 ** 40) refuseDamaged(`The time of record ${record + 1} does not follow the one before`);
    if (gap <= 0) return;
    segments.push({ from, to: last.to, firstSample: sampleAt(onset) });
    last.to = from;
  });

  const named = events.filter(({ text }) => text.trim() && !HOUSEKEEPING.test(text.trim()));
  const lasting = named.filter(({ seconds }) => seconds > 0);
  const labels = (lasting.length > 0 ? lasting : named).sort((a, b) => a.onset - b.onset || b.seconds - a.seconds);
  const spans = labels.map(({ onset, seconds, text }, index) => ({
    from: sampleAt(onset),
    to: sampleAt(Math.min(seconds > 0 ? onset + seconds : Infinity, labels[index + 1]?.onset ?? Infinity)),
    label: text.trim().normalize('NFC').slice(0, MAX_LABEL_CHARACTERS),
  }));
  return { segments, spans: spans.filter(({ from, to }) => to > from) };
}

function takeIn(json: string): Annotation {
  try {
    const take: unknown = JSON.parse(json);
    if (!isRecord(take)) throw new TypeError('no object');
    const [label, subject] = [take.label, take.subject].map((name) => (typeof name === 'string' ? name : undefined));
    return { label, subject, repetition: typeof take.repetition === 'number' ? take.repetition : undefined };
  } catch {
    return refuseDamaged('The annotation of a take is unreadable');
  }
}

/** For a file that Myograph wrote. */
export function ownTimelineOf({ events }: Annotations, edf: Edf, recordSamples: number): Timeline {
  const segments: Segment[] = [{ from: 0, to: edf.records * recordSamples, firstSample: 0 }];
  const spans: Span[] = [];
  for (const { onset, text } of events.filter(({ text }) => text.startsWith(`${OWN_NAME}:`))) {
    const [, mark, detail] = /:(\w*) ?(.*)/s.exec(text) ?? [];
    const last = segments[segments.length - 1];
    const at = Math.round((onset * recordSamples) / edf.recordSeconds);
    const position = last.firstSample + at - last.from;
    if (!(at >= last.from && at < last.to && position >= (spans.at(-1)?.from ?? 0)))
      refuseDamaged('Its annotations are out of order');
    if (mark === TAKE || mark === VOID) {
      const take = takeIn(detail);
      if (spans.length > 0) spans[spans.length - 1].to = position;
      spans.push({ ...(mark === TAKE ? take : { subject: take.subject }), from: position, to: Infinity });
    } else if (mark === 'pad' || (mark === 'gap' && /^\d{1,15}$/.test(detail))) {
      const from = mark === 'pad' ? Math.ceil(at / recordSamples) * recordSamples : at;
      segments.push({ from, to: last.to, firstSample: position + Number(detail) });
      last.to = at;
    } else refuseDamaged('One of its annotations is unreadable');
  }
  return { segments, spans };
}
