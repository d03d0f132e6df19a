// Rows as CSV that a spreadsheet opens without running anything.
import type { Row } from './content';

function cellOf(value: Row[string]): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = /^\s*[=+\-@']|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvOf(rows: Row[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))];
  return lines.map((cells) => `${cells.map(cellOf).join(',')}\n`).join('');
}
