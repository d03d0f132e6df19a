// The fields of an EDF or BDF header, in order, with their widths in bytes.

export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  date: 8,
  time: 8,
  headerBytes: 8,
  kind: 44,
  records: 8,
  recordSeconds: 8,
  signals: 4,
};

/** Each field is given for all signals before the next begins. */
export const SIGNAL_FIELDS = {
  name: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  filters: 80,
  samplesPerRecord: 8,
  reserved: 32,
};

/** Of the file's own fields, and of each signal's. */
export const HEADER_BYTES = 256;
export const RECORDS_OFFSET = 236;

export type FileFields = Record<keyof typeof FILE_FIELDS, string>;
export type SignalFields = Record<keyof typeof SIGNAL_FIELDS, string>;
