// Cuts text into samples, a line each, among whatever else a sketch prints.
import type { Decoder, SampleSink } from '../protocols/protocol';

/** Longer lines are no samples, and are not kept. */
const MAX_LINE_LENGTH = 4096;

/** The line's numbers, if it holds nothing but fields of this form. One separator may trail. */
export function numbersIn(line: string, form: RegExp): number[] | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  const fields = line.trim().split(/\s*[,;]\s*|\s+/);
  if (fields.at(-1) === '') fields.pop();
  return fields.length > 0 && fields.every((field) => form.test(field)) ? fields.map(Number) : undefined;
}

/** A line without its end may lack digits, so silence confirms nothing. */
export function lineDecoder(
  channels: number,
  parse: (line: string) => number[] | undefined,
  sink: SampleSink,
): Decoder {
  let unfinished = '';
  let started = false;
  const read = (line: string): void => {
    const values = line.length > MAX_LINE_LENGTH ? undefined : parse(line);
    if (values?.length === channels) {
      started = true;
      sink.sample(values);
    } else if (started && (values || !/[a-z]{2}/i.test(line))) {
      // Mostly numbers and no words: a damaged sample, or two run together, rather than a banner or an echo.
      const numbers = values?.length ?? line.match(/\d+(\.\d+)?/g)?.length ?? 0;
      if (2 * numbers > channels) sink.gap(Math.round(numbers / channels));
    }
  };
  return {
    push(bytes) {
      const lines = (unfinished + bytes.toString('latin1')).split(/[\r\n]+/);
      unfinished = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH + 1);
      for (const line of lines) read(line);
    },
  };
}
