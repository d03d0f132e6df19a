// Recognises which kind of table a text file is.
import type { InputFile } from '../byte-source';
import type { Reading, Recording } from '../recording';
import { delsysTable } from './delsys';
import { type Line, linesOf } from './lines';
import { openBciTable } from './openbci';
import { outlineOf } from './outline';
import { ownTable } from './own';
import { plainTable } from './plain';

/** A table is recognised from its first lines: this many, or as many as fill this many characters. */
const FIRST_LINES = 5000;
const FIRST_CHARACTERS = 2 ** 19;

export async function textRecording(input: InputFile, reading: Reading): Promise<Recording> {
  const lines = (): AsyncGenerator<Line[]> => linesOf(input, reading.options.encoding);
  const first: Line[] = [];
  let characters = 0;
  for await (const batch of lines()) {
    for (const line of batch.slice(0, FIRST_LINES - first.length)) {
      first.push(line);
      characters += line.text.length;
    }
    if (first.length === FIRST_LINES || characters > FIRST_CHARACTERS) break;
  }
  const outline = outlineOf(first, reading);
  await new Promise(setImmediate);
  const file = { ...reading, first, outline, lines };
  return ownTable(file) ?? delsysTable(file) ?? openBciTable(file) ?? plainTable(file);
}
