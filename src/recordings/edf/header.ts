// Reads and checks the header of an EDF or BDF file.
import { isUtf8 } from 'node:buffer';
import { range } from '../../base/arrays';
import type { Bytes } from '../byte-source';
import { type Reading, refuseDamaged } from '../recording';
import { FILE_FIELDS, type FileFields, HEADER_BYTES, SIGNAL_FIELDS, type SignalFields } from './fields';

export interface EdfSignal extends SignalFields {
  samples: number;
  /** Of its first byte in a record. */
  offset: number;
  isAnnotations: boolean;
}

export interface Edf {
  bytes: Bytes;
  fields: FileFields;
  signals: EdfSignal[];
  /** Bytes in a sample: 2 in EDF, 3 in BDF. */
  width: number;
  headerBytes: number;
  recordBytes: number;
  recordSeconds: number;
  /** Whole records that the file holds. */
  records: number;
}

/** Some programs write a decimal comma. */
export function numberIn(field: string): number {
  return field === '' ? Number.NaN : Number(field.replace(',', '.'));
}

function readFields<Name extends string>(bytes: Buffer, widths: Record<Name, number>): Record<Name, string>[] {
  const items = range(bytes.length / HEADER_BYTES).map(() => ({}) as Record<Name, string>);
  let offset = 0;
  for (const [name, width] of Object.entries(widths) as [Name, number][]) {
    for (const item of items) {
      const field = bytes.subarray(offset, offset + width);
      item[name] = field
        .toString(isUtf8(field) ? 'utf8' : 'latin1')
        .replaceAll('\0', ' ')
        .trim();
      offset += width;
    }
  }
  return items;
}

export async function readEdfHeader(bytes: Bytes, { notify }: Reading): Promise<Edf> {
  const start = await bytes.read(0, HEADER_BYTES);
  const [fields] = readFields(start, FILE_FIELDS);
  const width = start[0] === 0xff ? 3 : 2;
  const count = numberIn(fields.signals);
  const headerBytes = HEADER_BYTES * (count + 1);
  const recordSeconds = numberIn(fields.recordSeconds);
  const stated = numberIn(fields.records);
  if (!(Number.isInteger(count) && count > 0 && numberIn(fields.headerBytes) === headerBytes)) {
    refuseDamaged(`It starts as ${width === 3 ? 'BDF' : 'EDF'}, but its header does not fit its number of signals`);
  }
  if (!(recordSeconds >= 0 && Number.isInteger(stated)))
    refuseDamaged('The length or number of its records is unreadable');

  let recordBytes = 0;
  const signals = readFields(await bytes.read(HEADER_BYTES, headerBytes - HEADER_BYTES), SIGNAL_FIELDS).map(
    (signal, index) => {
      const samples = numberIn(signal.samplesPerRecord);
      if (!(Number.isInteger(samples) && samples >= 0))
        refuseDamaged(`The length of signal ${index + 1} is unreadable`);
      recordBytes += samples * width;
      const isAnnotations = /^[EB]DF Annotations$/i.test(signal.name);
      return { ...signal, samples, offset: recordBytes - samples * width, isAnnotations };
    },
  );

  const held = (bytes.size - headerBytes) / recordBytes;
  // The count is -1 or behind in a file whose recorder never closed it.
  const records = Math.floor(held);
  if (records === 0 || recordBytes === 0) refuseDamaged('It holds no whole record');
  if (stated >= 0 && records !== stated)
    notify(`Its header states ${stated} records, but it holds ${records}, which are read.`);
  else if (held > records) notify('Its last record is cut short and was left out.');
  return { bytes, fields, signals, width, headerBytes, recordBytes, recordSeconds, records };
}
