// The lines of a text file, in whatever encoding and with whatever line ends.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { MyographError } from '../../base/errors';
import type { InputFile } from '../byte-source';
import { MAX_LINE_CHARACTERS, requireWithin } from '../limits';
import { optionName, quoted, refuse } from '../recording';

/** A quoted cell may hold line breaks, up to this many. */
const MAX_LINES_IN_ROW = 20;
const OPEN_QUOTE = /(?:^|[,;\t| ])"[^"]*$/;

export interface Line {
  text: string;
  /** From 1. */
  number: number;
  /** It was not UTF-8, and was read as Windows-1252. */
  guessed?: boolean;
  /** The file ends in it, with no line end. */
  open?: boolean;
}

/** By a byte-order mark, or by the zero bytes that digits have in UTF-16. */
function markedEncoding(head: Buffer): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return head[2] === 0 && head[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (head.length >= 4 && head.readUInt32BE(0) === 0xfeff) return 'utf-32be';
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.max(...zeros) < 0.4 * head.length || Math.min(...zeros) > 0.02 * head.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export function isBinary(head: Buffer): boolean {
  if (markedEncoding(head)) return false;
  return head.filter((byte) => byte < 32 && (byte < 9 || byte > 13)).length > 2 + head.length / 20;
}

type Decode = (chunk: Buffer) => string;

function decoderFor(encoding: string): Decode {
  if (encoding.startsWith('utf-32')) refuse('It is text in UTF-32. Save it as UTF-8.');
  try {
    const decoder = new TextDecoder(encoding.replace(/^cp932$/i, 'shift_jis').replace(/^cp949$/i, 'euc-kr'));
    return (chunk) => decoder.decode(chunk, { stream: true });
  } catch {
    const fix = `Set ${optionName('encoding')} to a name such as utf-8, windows-1251, gbk or shift_jis`;
    throw new MyographError('BAD_OPTION', `The encoding ${quoted(encoding)} is not known. ${fix}.`);
  }
}

/** For a line whose bytes were taken one to a character: most are ASCII, and need no more. */
function decodeLine(line: Line): void {
  if (!/[\x80-\xff]/.test(line.text)) return;
  const bytes = Buffer.from(line.text.replace(/^\xef\xbb\xbf/, ''), 'latin1');
  line.guessed = !isUtf8(bytes);
  line.text = line.guessed ? decoderFor('windows-1252')(bytes) : bytes.toString();
}

function leavesQuoteOpen(text: string): boolean {
  let quotes = 0;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) quotes++;
  return quotes % 2 === 1 && OPEN_QUOTE.test(text.replaceAll('""', ''));
}

/** Gives a batch of lines for each part of the file. A row whose quoted cell spans lines is one line. */
export async function* linesOf(file: InputFile, chosenEncoding?: string): AsyncGenerator<Line[]> {
  const encoding = markedEncoding(file.head) ?? chosenEncoding;
  const decode = encoding ? decoderFor(encoding) : (chunk: Buffer): string => chunk.toString('latin1');
  let number = 0;
  let unfinished: Line | undefined;
  const rowsIn = (texts: string[]): Line[] => {
    const rows: Line[] = [];
    for (const text of texts) {
      let line: Line = { text, number: ++number };
      if (!encoding) decodeLine(line);
      if (unfinished) line = { ...unfinished, text: `${unfinished.text}\n${line.text}` };
      unfinished = leavesQuoteOpen(line.text) ? line : undefined;
      if (!unfinished) rows.push(line);
      else if (number - line.number >= MAX_LINES_IN_ROW) refuse(`Line ${line.number} opens a quote. Close it.`);
    }
    return rows;
  };

  let rest = '';
  for await (const chunk of file.chunks()) {
    const text = rest + decode(chunk);
    // A carriage return at the end may be half of a line end.
    const held = text.endsWith('\r') ? '\r' : '';
    const texts = text.slice(0, text.length - held.length).split(text.includes('\r') ? /\r{0,2}\n|\r/ : '\n');
    rest = `${texts.pop()}${held}`;
    requireWithin(rest.length, MAX_LINE_CHARACTERS, 'characters in a line', 'Save it with one row a sample');
    yield rowsIn(texts);
  }
  const last = rowsIn(rest ? [rest.replace(/\r$/, '')] : []);
  if (unfinished && number > unfinished.number) refuse(`Line ${unfinished.number} opens a quote. Close it.`);
  yield (unfinished ? [unfinished] : last).map((line) => ({ ...line, open: !rest.endsWith('\r') }));
}
