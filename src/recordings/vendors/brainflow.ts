// BrainFlow's raw files, which the OpenBCI GUI also writes. They have no header; the board shows in the number of columns.
// A packet number comes first, then the channels in µV and other sensors, and last the Unix time and a marker.
import { range } from '../../base/arrays';
import { type Format, textFormat } from '../format';
import { optionName } from '../recording';
import { cellsIn, type ExportedColumn, exportedTable, headingOf, separatorIn } from '../table/exported';
import { evidentMark, parseNumber } from '../table/numbers';

/** By the number of columns. Over Wi-Fi the rates are higher, which the times then show. */
const BOARDS: Record<number, { name: string; channels: number; sampleRate: number } | undefined> = {
  15: { name: 'Ganglion', channels: 4, sampleRate: 200 },
  24: { name: 'Cyton', channels: 8, sampleRate: 250 },
  25: { name: 'Ganglion', channels: 4, sampleRate: 1600 },
  32: { name: 'Cyton with Daisy', channels: 16, sampleRate: 125 },
};
/** The times are the computer's, so within this share they mean the board's usual rate. */
const RATE_TOLERANCE = 0.1;

export const brainFlow: Format = textFormat((file) => {
  const lines = headingOf(file, 12);
  const start = lines.findIndex(({ text }) => /^\W?\d/.test(text));
  const heading = lines.slice(start);
  if (start < 0 || heading.length < 2) return undefined;
  const separator = separatorIn(heading[0]);
  const cells = heading.map((line) => cellsIn(line, separator));
  // A table that names its columns is not BrainFlow's.
  if (cellsIn(lines[start - 1], separator).length >= cells[0].length) return undefined;
  const mark = evidentMark(cells.flat()) ?? '.';
  const rows = cells.map((row) => row.map((cell) => parseNumber(cell, mark)));
  const width = rows[0].length;
  const board = BOARDS[width];
  const fits = (row: number[]): boolean =>
    Number.isInteger(row[0]) && row[0] >= 0 && row[0] < 256 && row[width - 2] > 1.4e9 && row[width - 2] < 5e9;
  if (!board || !rows.every(fits)) return undefined;

  const columns = range(width).map((column): ExportedColumn => {
    if (column === width - 2) return { name: 'Timestamp', unit: 's', isTime: true };
    if (column >= 1 && column <= board.channels) return { name: `EXG ${column}`, unit: 'uV' };
    const name = { 0: 'Packet', [width - 1]: 'Marker' }[column] ?? `column ${column + 1}`;
    return { name, auxiliary: true };
  });
  const quiet = { ...file, options: { sampleRate: board.sampleRate, ...file.options } };
  const recording = exportedTable(quiet, {
    format: 'brainflow',
    separator,
    columns,
    lastHeadingLine: heading[0].number - 1,
  });
  const measured = recording.sampleRate ?? board.sampleRate;
  const sampleRate = Math.abs(measured / board.sampleRate - 1) < RATE_TOLERANCE ? board.sampleRate : measured;
  file.notify(
    `Its ${width} columns are those of a BrainFlow file from a ${board.name}, here at ${sampleRate} Hz. If it is something else, set ${optionName('headerLine')} to 0.`,
  );
  return { ...recording, sampleRate };
});
