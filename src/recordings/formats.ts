// Recognises a file's format by its content.
import { basename } from 'node:path';
import type { InputFile } from './byte-source';
import { matRecording } from './mat/layouts';
import { readMat5 } from './mat/v5';
import { NotARecording, type Reading, type Recording } from './recording';
import { markedEncoding } from './table/lines';
import { textRecording } from './table/text';

function isBinary(head: Buffer): boolean {
  if (markedEncoding(head)) return false;
  return head.filter((byte) => byte < 32 && (byte < 9 || byte > 13)).length > 2 + head.length / 20;
}

export async function recordingIn(file: InputFile, reading: Reading): Promise<Recording> {
  const start = file.head.toString('latin1');
  const name = basename(file.path);
  if (
    start.startsWith('MATLAB 5.0 MAT-file') ||
    ['0001494d', '01004d49'].includes(file.head.toString('hex', 124, 128))
  ) {
    return matRecording({ ...reading, name, variables: await readMat5(await file.bytes()) });
  }
  if (isBinary(file.head))
    throw new NotARecording('It is in no format that Myograph reads. Export it as CSV, EDF or MAT.');
  return textRecording(file, reading);
}
