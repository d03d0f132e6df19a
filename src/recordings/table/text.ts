// A text file as the readers of tables get it: its first lines, by which it is recognised, and all of them on demand.
import type { Reading } from '../recording';
import type { Line } from './lines';

/** This many lines, or as many as fill this many characters. */
const FIRST_LINES = 5000;
const FIRST_CHARACTERS = 2 ** 19;
const MOST_HEADING_LINES = 1000;

export interface TextFile extends Reading {
  first: Line[];
  lines(): AsyncIterable<Line[]>;
}

export async function textFileOf(lines: TextFile['lines'], reading: Reading): Promise<TextFile> {
  const first: Line[] = [];
  // The header that the user names may be that of a table far down in the file.
  const { headerLine = 0 } = reading.options;
  let characters = 0;
  for await (const batch of lines()) {
    for (const line of batch) {
      if (first.length === FIRST_LINES || (line.number < headerLine && line.number > MOST_HEADING_LINES)) continue;
      first.push(line);
      characters += line.text.length;
    }
    if (first.length === FIRST_LINES || characters > FIRST_CHARACTERS) break;
  }
  return { ...reading, first, lines };
}
