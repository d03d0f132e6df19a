// Labels from a signal of codes, such as the Status of a BioSemi amplifier.
import { MAX_SPANS, requireWithin, STRETCH_VALUES } from '../limits';
import type { Matrix } from '../matrix';
import { optionName, type Reading } from '../recording';
import type { Span } from '../spans';

/** A code that never lasts longer marks a start, not a contraction. */
const LONGEST_PULSE_SECONDS = 0.1;

/** The spans count in samples of the channels, at `sampleRate`; the codes may be at another rate. */
export async function spansOfCodes(
  codes: Matrix,
  codeRate: number,
  sampleRate: number,
  { notify }: Reading,
): Promise<Span[]> {
  const spans: Span[] = [];
  const [length, width] = codes.shape;
  const step = Math.ceil(STRETCH_VALUES / width);
  let latest = Number.NaN;
  for (let from = 0; from < length; from += step) {
    (await codes.read(from, Math.min(length, from + step), [0])).forEach((code, index) => {
      if (code === latest) return;
      latest = code;
      const at = Math.round(((from + index) * sampleRate) / codeRate);
      if (spans.length > 0) spans[spans.length - 1].to = at;
      spans.push({ from: at, to: Math.round((length * sampleRate) / codeRate), label: String(code) });
    });
    requireWithin(spans.length, MAX_SPANS, 'changes of label', `Check ${optionName('labelColumn')}`);
  }
  const marks = spans.filter(({ label }) => label !== '0');
  if (marks.length === 0 || marks.some(({ from, to }) => to - from > LONGEST_PULSE_SECONDS * sampleRate)) return spans;
  notify('Its codes are short pulses, so each labels the samples up to the next.');
  return marks.map((mark, index) => ({ ...mark, to: marks[index + 1]?.from ?? Infinity }));
}
