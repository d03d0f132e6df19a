// Recognises a file's format by its content.
import { basename } from 'node:path';
import type { InputFile } from './byte-source';
import { edfRecording } from './edf/edf';
import { matRecording } from './mat/layouts';
import { readMat5 } from './mat/v5';
import { readMat73 } from './mat/v73';
import { npyRecording } from './npy';
import { NotARecording, type Reading, type Recording, refuse } from './recording';
import { markedEncoding } from './table/lines';
import { textRecording } from './table/text';
import { isWfdbHeader, wfdbRecording } from './wfdb';

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** The version and byte order that end a MAT v5 header, whatever text a program put before them. */
const MAT5_ENDINGS = ['\0\x01IM', '\x01\0MI'];

/** A table may start with a zero and spaces too, but has no date after 168 bytes, and has line ends. */
const EDF_START = /^\xffBIOSEMI|^0 {7}([^\n]{160}[\d ]\d\D[\d ]\d\D\w\w[\d ]\d\D|[^\r\n]{0,180}$)/;

function isBinary(head: Buffer): boolean {
  if (markedEncoding(head)) return false;
  return head.filter((byte) => byte < 32 && (byte < 9 || byte > 13)).length > 2 + head.length / 20;
}

export async function recordingIn(file: InputFile, reading: Reading): Promise<Recording> {
  const start = file.head.toString('latin1');
  const name = basename(file.path);
  if (start.startsWith('MATLAB 7.3 MAT-file') || [0, 512].some((at) => start.startsWith(HDF5_SIGNATURE, at))) {
    return matRecording({ ...reading, name, variables: await readMat73(file) });
  }
  if (/^MATLAB (5\.0 MAT-file|\d.{0,10}$)/.test(start) || MAT5_ENDINGS.includes(start.slice(124, 128))) {
    return matRecording({ ...reading, name, variables: await readMat5(await file.bytes()) });
  }
  if (start.startsWith('\x93NUMPY')) return npyRecording(await file.bytes(), reading);
  if (EDF_START.test(start)) return edfRecording(await file.bytes(), reading);
  if (start.startsWith('PK\x03\x04')) {
    throw new NotARecording('It is a zip archive, an .npz file or an Excel workbook. Unpack it, or save it as CSV.');
  }
  const isText = file.head.length > 0 && !isBinary(file.head);
  // By its name it is meant as a recording, so a folder's reader must not pass over it.
  if (!isText && /\.(mat|npy)(\.gz)?$/i.test(name)) {
    refuse('Its header is unreadable. Copy it again, or save it from MATLAB with -v7.');
  }
  if (isBinary(file.head)) {
    throw new NotARecording('It is in no format that Myograph reads. Export it as CSV, EDF or MAT.');
  }
  return isWfdbHeader(start) ? wfdbRecording(file, reading) : textRecording(file, reading);
}
