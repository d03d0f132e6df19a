// Finds a file's format by its content. What no format claims is read as a plain table or a plain matrix.
import { basename } from 'node:path';
import type { InputFile } from './byte-source';
import type { Format } from './format';
import * as formats from './formats';
import { otherMat } from './mat/other';
import type { MatFile } from './mat/value';
import { NotARecording, type Reading, type ReadingOptions, type Recording, refuse } from './recording';
import { isBinary, linesOf } from './table/lines';
import { plainTable } from './table/plain';
import { type TextFile, textFileOf } from './table/text';

const FORMATS: Format[] = Object.values(formats);
const FILE_FORMATS = FORMATS.filter((format) => format.foundIn === 'bytes');

export const RECORDING_EXTENSIONS: string[] = [
  ...['.csv', '.tsv', '.txt', '.gz'],
  ...FILE_FORMATS.flatMap(({ extensions }) => extensions),
];

export function isOftenBeside(path: string): boolean {
  const name = path.toLowerCase();
  return FILE_FORMATS.some(
    ({ oftenBeside, extensions }) => oftenBeside && extensions.some((end) => name.endsWith(end)),
  );
}

function recordingInText(file: TextFile): Recording {
  for (const format of FORMATS) {
    const recording = format.foundIn === 'text' && format.read(file);
    if (recording) return recording;
  }
  return plainTable(file);
}

async function recordingInVariables(file: MatFile): Promise<Recording> {
  for (const format of file.options.variable ? [] : FORMATS) {
    const recording = format.foundIn === 'variables' && (await format.read(file));
    if (recording) return recording;
  }
  return otherMat(file);
}

function requireText({ head, path }: InputFile): void {
  // By its name it is meant as a recording, so a folder's reader must not pass over it.
  if ((head.length === 0 || isBinary(head)) && /\.(mat|npy)(\.gz)?$/i.test(path)) {
    refuse('Its header is unreadable. Copy it again, or save it from MATLAB with -v7.');
  }
  if (head.toString('latin1', 0, 4) === '\xd0\xcf\x11\xe0') {
    throw new NotARecording('It is an old or protected Office file. Save it as .xlsx with no password, or as CSV.');
  }
  if (isBinary(head)) throw new NotARecording('It is in no format that Myograph reads. Export it as CSV, EDF or MAT.');
}

export async function recordingIn(file: InputFile, reading: Reading): Promise<Recording> {
  const start = file.head.toString('latin1');
  const content = await FILE_FORMATS.find((format) => format.recognises(start, file))?.read(file, reading);
  if (!content) {
    requireText(file);
    return recordingInText(await textFileOf(() => linesOf(file, reading.options.encoding), reading));
  }
  if ('variables' in content) return recordingInVariables({ ...reading, ...content, name: basename(file.path) });
  if (!('lines' in content)) return content;
  const options: ReadingOptions = { ...reading.options, separator: 'tab', decimal: 'auto' };
  const recording = recordingInText(await textFileOf(content.lines, { ...reading, options }));
  return recording.format === 'table' ? { ...recording, format: content.container } : recording;
}
