// What a file format has to provide. formats.ts lists them all.
import type { InputFile } from './byte-source';
import type { MatFile, Variables } from './mat/value';
import type { Reading, Recording } from './recording';
import type { Line } from './table/lines';
import type { TextFile } from './table/text';

/** A container gives its variables, or its table as lines with tabs between the cells. The other formats are looked for in those. */
export type Content =
  Recording | { container: string; variables: Variables } | { container: string; lines(): AsyncIterable<Line[]> };

/** A format that shows in a file's first bytes. */
export interface FileFormat {
  foundIn: 'bytes';
  /** The dialog's picker lists files with these endings. */
  extensions: string[];
  /** Such files often lie beside a folder's recordings, as their originals or as notes. */
  oftenBeside?: boolean;
  /** `start` has a character for each of the file's first bytes. */
  recognises(start: string, file: InputFile): boolean;
  read(file: InputFile, reading: Reading): Promise<Content>;
}

/** A layout of text, such as a vendor's export. */
export interface TextFormat {
  foundIn: 'text';
  /** Gives undefined for a file that is not laid out this way. */
  read(file: TextFile): Recording | undefined;
}

/** A layout of the variables in a MAT, HDF5 or .npz file. */
export interface VariablesFormat {
  foundIn: 'variables';
  /** Gives undefined for a file that is not laid out this way. */
  read(file: MatFile): Promise<Recording | undefined>;
}

export type Format = FileFormat | TextFormat | VariablesFormat;

export const textFormat = (read: TextFormat['read']): TextFormat => ({ foundIn: 'text', read });
export const variablesFormat = (read: VariablesFormat['read']): VariablesFormat => ({ foundIn: 'variables', read });
