// What Myograph's own CSV and BDF+ files say beyond their samples. Writers and readers share it.
import type { Layout } from '../signal/graph-types';
import { refuse } from './recording';

export const OWN_VERSION = 1;
/** The last column of a CSV file, and the start of an annotation in a BDF+ file. */
export const OWN_NAME = 'myograph';
/** Starts each run of one label, repetition and subject. */
export const TAKE = 'take';
/** Is written over TAKE when the run is discarded, so it has the same length. */
export const VOID = 'void';

export function signatureOf(sampleRate: number): string {
  return `v${OWN_VERSION} rate=${sampleRate}`;
}

/** The rate in a signature; undefined if the text has none. */
export function rateInSignature(text: string): number | undefined {
  const [, version, rate] = /(?:^|\s)v(\d+)(?: rate=(\S+))?/.exec(text) ?? [];
  if (Number(version) > OWN_VERSION) refuse('It was written by a newer Myograph. Upgrade @myograph/node-red.');
  return rate === undefined ? undefined : Number(rate);
}

/** Where a channel lies, such as "grid=16x4@7". */
export function placeOf(layout: Layout, channel: number): string {
  return `${layout.kind}=${layout.rows}x${layout.columns}@${layout.cells.indexOf(channel)}`;
}

/** From the place of each channel. */
export function layoutAt(places: string[]): Layout | undefined {
  const matches = places.map((place) => /^(grid|ring)=(\d+)x(\d+)@(-?\d+)$/.exec(place));
  if (!matches[0]) return undefined;
  const [rows, columns] = [Number(matches[0][2]), Number(matches[0][3])];
  if (!(rows * columns >= 1 && rows * columns <= 4096)) return undefined;
  const positions = matches.map((match) => Number(match?.[4]));
  const cells = Array.from({ length: rows * columns }, (_, cell) => positions.indexOf(cell));
  return { kind: matches[0][1] as Layout['kind'], rows, columns, cells };
}

const CONTROL_PICTURES = 0x2400;

/** A name as a CSV cell that no spreadsheet takes for a formula, on one line. */
export function cellOfName(name: string | undefined): string {
  if (name === undefined) return '';
  const visible = name.replace(/[^ -\uffff]/g, (control) =>
    String.fromCharCode(CONTROL_PICTURES + control.charCodeAt(0)),
  );
  const text = /^([=+\-@'\s＝＋－＠]|$)/.test(name) ? `'${visible}` : visible;
  return /[",;]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The reverse, for a cell without its quotes. */
export function nameInCell(cell: string): string | undefined {
  if (cell === '') return undefined;
  return cell
    .replace(/^'/, '')
    .replace(/[\u2400-\u241f]/g, (picture) => String.fromCharCode(picture.charCodeAt(0) - CONTROL_PICTURES));
}
