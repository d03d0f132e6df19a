// Rows as CSV that a spreadsheet opens without running anything.
import { cellOfName } from '../recordings/own-format';
import type { Row } from './content';

const cellOf = (value: Row[string]): string => (typeof value === 'string' ? cellOfName(value) : String(value ?? ''));

export function csvOf(rows: Row[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => `${cells.map(cellOf).join(',')}\n`).join('');
}
