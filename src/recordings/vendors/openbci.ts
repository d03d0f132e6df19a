// OpenBCI GUI text: "%" lines with rate and channel count, then a sample index, the channels in µV and other columns.

import { range } from '../../base/arrays';
import { findColumns } from '../channel-choice';
import { type Format, textFormat } from '../format';
import { refuseDamaged } from '../recording';
import { statedRate } from '../table/line-kinds';
import { decimalMarks } from '../table/marks';
import { tableIn } from '../table/plain';
import type { TablePlan } from '../table/plan';
import { readRows } from '../table/rows';

const FIRST_LINE = /^"?%\s*OpenBCI/im;

export const openBci: Format = textFormat((text) => {
  if (!text.first.some((line) => FIRST_LINE.test(line.text))) return undefined;
  const file = tableIn(text);
  const { outline, options } = file;
  const comments = outline.preamble.map(({ text }) => text).join('\n');
  if (!FIRST_LINE.test(comments)) return undefined;
  const width = Math.max(outline.width, outline.header?.cells.length ?? 0);
  const titles = range(width).map((column) => outline.header?.cells[column] ?? `ch${column}`);
  const stated = /Number of channels\s*=\s*(\d+)/i.exec(comments)?.[1];
  // The oldest files state no count, but their boards have 4, 8 or 16 channels and few other columns.
  const count = stated ? Number(stated) : ([16, 8, 4].find((channels) => channels < width) ?? 0);
  if (count >= width) refuseDamaged(`It states ${count} channels, but has ${width} columns`);
  if (!stated) file.notify(`It states no number of channels; the first ${count} after the index are read.`);
  const named = range(width).filter((column) => /^EXG Channel/i.test(titles[column]));
  const usual = named.length === count ? named : range(count).map((channel) => channel + 1);
  const columns = options.columns ? findColumns(titles, options.columns, 'columns') : usual;
  file.choose?.({ names: titles, channels: columns });
  const marks = decimalMarks(outline, columns, options);
  const plan: TablePlan = {
    outline,
    titles,
    channels: columns.map((column, index) => ({ column, mark: marks[index], scale: 1 })),
    // The column after the last channel shows that the channel was not cut short.
    fewestCells: Math.min(width, 2 + Math.max(...columns)),
  };
  return {
    format: 'openbci',
    channelNames: columns.map((column) => titles[column]),
    sampleRate: statedRate(outline.preamble),
    unit: 'uV',
    stretches: () => readRows(file.lines(), plan, file),
  };
});
