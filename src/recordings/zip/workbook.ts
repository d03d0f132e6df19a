// What an Excel workbook says about its sheets: their names, the texts that cells share, and which cells show times.
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { MAX_DESCRIPTION_BYTES, requireWithin } from '../limits';
import { NotARecording } from '../recording';
import { type XmlListener, xmlReader } from '../xml';
import type { ZipEntry } from './archive';

const BUILT_IN_TIME_FORMATS = [18, 19, 20, 21, 22, 45, 46, 47];

export interface Workbook {
  sheets: { name: string; entry: ZipEntry }[];
  texts: string[];
  /** For each cell style. */
  showsTime: boolean[];
}

/** Yields after each part of the entry. */
export async function* parsing(entry: ZipEntry, listener: XmlListener): AsyncGenerator<void> {
  const [write, decoder] = [await xmlReader(listener), new StringDecoder()];
  for await (const chunk of entry.chunks()) yield write(decoder.write(chunk));
  write(null);
}

async function parse(entry: ZipEntry | undefined, listener: XmlListener): Promise<void> {
  if (!entry) return;
  requireWithin(entry.size, MAX_DESCRIPTION_BYTES, 'bytes of texts or styles in a workbook', 'Save the sheet as CSV');
  for await (const _ of parsing(entry, listener));
}

async function sheetsOf(entries: Map<string, ZipEntry>): Promise<Workbook['sheets']> {
  const targets = new Map<string, string>();
  await parse(entries.get('xl/_rels/workbook.xml.rels'), {
    open: (_, { Id, Target = '' }) => targets.set(Id, posix.resolve('/xl', Target).slice(1)),
  });
  const sheets: Workbook['sheets'] = [];
  await parse(entries.get('xl/workbook.xml'), {
    open(name, attributes) {
      const id = Object.keys(attributes).find((key) => key.endsWith(':id')) ?? '';
      const entry = name === 'sheet' && entries.get(targets.get(attributes[id]) ?? '');
      if (entry) sheets.push({ name: attributes.name ?? '', entry });
    },
  });
  return sheets;
}

async function textsOf(entry?: ZipEntry): Promise<string[]> {
  const texts: string[] = [];
  await parse(entry, {
    open: (name) => name === 'si' && texts.push(''),
    close(name, text, parent) {
      // "rPh" holds a guide to pronunciation.
      if (name === 't' && parent !== 'rPh') texts[texts.length - 1] += text;
    },
  });
  return texts;
}

async function timeStylesOf(entry?: ZipEntry): Promise<boolean[]> {
  const formats = new Set(BUILT_IN_TIME_FORMATS);
  const showsTime: boolean[] = [];
  let inCellStyles = false;
  await parse(entry, {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmt' && /[hm]\]?\\?:[ms]/i.test(formatCode)) formats.add(Number(numFmtId));
      if (name === 'xf' && inCellStyles) showsTime.push(formats.has(Number(numFmtId)));
      inCellStyles ||= name === 'cellXfs';
    },
  });
  return showsTime;
}

export async function workbookIn(entries: Map<string, ZipEntry>): Promise<Workbook> {
  const sheets = await sheetsOf(entries);
  if (sheets.length === 0) {
    throw new NotARecording('It is a zip archive, but no .xlsx workbook or .npz file. Unpack it, or save it as CSV.');
  }
  const texts = await textsOf(entries.get('xl/sharedStrings.xml'));
  return { sheets, texts, showsTime: await timeStylesOf(entries.get('xl/styles.xml')) };
}
