// A text file as the readers of tables get it: its first lines, by which it is recognised, and all of them on demand.
import type { Reading } from '../recording';
import type { Line } from './lines';

/** This many lines, or as many as fill this many characters. */
const FIRST_LINES = 5000;
const FIRST_CHARACTERS = 2 ** 19;

export interface TextFile extends Reading {
  first: Line[];
  lines(): AsyncIterable<Line[]>;
}

export async function textFileOf(lines: TextFile['lines'], reading: Reading): Promise<TextFile> {
  const first: Line[] = [];
  let characters = 0;
  for await (const batch of lines()) {
    for (const line of batch.slice(0, FIRST_LINES - first.length)) {
      first.push(line);
      characters += line.text.length;
    }
    if (first.length === FIRST_LINES || characters > FIRST_CHARACTERS) break;
  }
  return { ...reading, first, lines };
}
