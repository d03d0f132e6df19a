// Labels that a file keeps apart from its samples, and how they are put on them.
import type { Annotation } from '../signal/signal';
import { MAX_LABEL_CHARACTERS, MAX_LABELS, MAX_SPANS, requireWithin, STRETCH_VALUES } from './limits';
import { elementsOf, isVector, type Matrix, readVector } from './matrix';
import { refuse, type Stretch } from './recording';

/** Samples `from` up to `to`. */
export interface Span extends Annotation {
  from: number;
  to: number;
}

/** Cuts stretches where spans begin and end. Spans are in order and don't overlap; samples outside them get `outside`. */
export async function* annotate(
  stretches: AsyncIterable<Stretch>,
  channels: number,
  spans: Span[],
  outside: Annotation = {},
): AsyncGenerator<Stretch> {
  let next = 0;
  for await (const { values, firstSample, part } of stretches) {
    const end = firstSample + values.length / channels;
    for (let at = firstSample; at < end; ) {
      while (next < spans.length && spans[next].to <= at) next++;
      const { from, to, ...annotation } = spans[next] ?? { from: end, to: end };
      const until = Math.min(end, from <= at ? to : from);
      const piece = values.subarray((at - firstSample) * channels, (until - firstSample) * channels);
      yield { ...outside, ...(from <= at && annotation), values: piece, firstSample: at, part };
      at = until;
    }
  }
}

/** The middle `fraction` of `length` samples. */
export function middleOf(start: number, length: number, fraction: number): Span {
  const margin = Math.round((length * (1 - fraction)) / 2);
  return { from: Math.round(start) + margin, to: Math.round(start + length) - margin };
}

/** Where rest has repetition 0, it joins the contraction before it, or the first. */
export async function* restJoinsNeighbour(stretches: AsyncIterable<Stretch>): AsyncGenerator<Stretch> {
  let latest = 1;
  for await (const stretch of stretches) {
    latest = stretch.repetition || latest;
    yield stretch.repetition === 0 ? { ...stretch, repetition: latest } : stretch;
  }
}

/** Numbers the texts, with NaN for an empty one. */
function coded(texts: string[]): { codes: Matrix; nameOf(code: number): string } {
  const names = [...new Set(texts)];
  requireWithin(names.length, MAX_LABELS, 'different labels', 'Check that the labels are not a signal');
  const numbers = new Map(names.map((name, code) => [name, name ? code : Number.NaN]));
  const read: Matrix['read'] = async (from, to) =>
    Float64Array.from(texts.slice(from, to), (text) => numbers.get(text) ?? Number.NaN);
  const nameOf = (code: number): string => names[code].normalize('NFC').slice(0, MAX_LABEL_CHARACTERS);
  return { codes: { kind: 'matrix', shape: [texts.length, 1], read }, nameOf };
}

/** Runs of a label and a repetition that are stored for each sample. They may be a few samples off in length. */
export async function spansOf(samples: number, labels: Matrix | string[], repetitions?: Matrix): Promise<Span[]> {
  const { codes, nameOf } = Array.isArray(labels) ? coded(labels) : { codes: labels, nameOf: String };
  const vectors = repetitions ? [codes, repetitions] : [codes];
  const lengths = vectors.map(({ shape }) => elementsOf(shape));
  if (!vectors.every(isVector) || lengths.some((length) => Math.abs(length - samples) > 2 + samples / 1000)) {
    refuse(`It has ${samples} samples, but labels for ${lengths.join(' and ')}. Save one label a sample.`);
  }
  const spans: Span[] = [];
  const length = Math.min(...lengths);
  let [label, repetition] = [Number.NaN, Number.NaN];
  for (let from = 0; from < length; from += STRETCH_VALUES) {
    const to = Math.min(length, from + STRETCH_VALUES);
    const [classes, counts] = await Promise.all(vectors.map((vector) => readVector(vector, from, to)));
    for (let i = 0; i < classes.length; i++) {
      if (Number.isNaN(classes[i])) label = Number.NaN;
      else if (classes[i] === label && (counts?.[i] ?? 0) === repetition) spans[spans.length - 1].to++;
      else {
        [label, repetition] = [classes[i], counts?.[i] ?? 0];
        spans.push({ from: from + i, to: from + i + 1, label: nameOf(label), repetition: counts?.[i] });
      }
    }
    requireWithin(spans.length, MAX_SPANS, 'changes of label', 'Check that the labels are not a signal');
    await new Promise(setImmediate);
  }
  return spans;
}
