// How much a file may ask of a reader. All are well above real use; docs/files.md lists them.
import { MyographError } from '../base/errors';

/** Readers hand on at most about this many values at a time, which also keeps each turn of the event loop short. */
export const STRETCH_VALUES = 65_536;
/** Of anything that has to be unpacked into memory. */
export const MAX_UNPACKED_BYTES: number = 2 ** 31 - 1;
/** Recorded signal packs about 3 to 1, and constant signal a few hundred to 1; deflate itself ends near 1030. */
export const MAX_PACKING_RATIO = 1100;
/** Of what is held whole: the texts or styles of a workbook, an array of texts, a chunk of an XDF file. */
export const MAX_DESCRIPTION_BYTES: number = 2 ** 26;
export const MAX_SHEET_BYTES: number = 2 ** 33;
export const MAX_XDF_CHUNKS = 2_000_000;
export const MAX_LINE_CHARACTERS: number = 2 ** 20;
export const MAX_COLUMNS = 16_384;
export const MAX_NESTING = 16;
export const MAX_VARIABLES = 20_000;
export const MAX_LABELS = 10_000;
export const MAX_LABEL_CHARACTERS = 1000;
export const MAX_SPANS = 1_000_000;
export const MAX_FILES = 200_000;
export const MAX_SAMPLE_RATE = 1e6;

/** Anything shorter is more likely a channel map or a table of settings. */
export const FEWEST_LIKELY_SAMPLES = 65;

export function requireWithin(amount: number, limit: number, what: string, fix: string): void {
  if (amount > limit) throw new MyographError('LIMIT', `The limit of ${limit} ${what} is passed. ${fix}.`);
}
