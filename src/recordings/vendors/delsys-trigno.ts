// Delsys Trigno CSV: a "Label:" line for each signal, then a time column and a value column for each.

import { chooseSignals, type SignalDescription } from '../channel-choice';
import { type Format, textFormat } from '../format';
import { refuseDamaged } from '../recording';
import { decimalMarks } from '../table/marks';
import { tableIn } from '../table/plain';
import type { TablePlan } from '../table/plan';
import { readRows } from '../table/rows';
import { commonUnit } from '../units';

const LABEL_LINE = /^"?Label: (.{1,200}?)\s+Sampling frequency: ([\d.,]+(?:e[+-]?\d+)?)(?:.{0,200}? Unit: (\S+))?/i;

export const delsysTrigno: Format = textFormat((text) => {
  if (!text.first.some((line) => LABEL_LINE.test(line.text))) return undefined;
  const file = tableIn(text);
  const { outline } = file;
  const signals = outline.preamble.flatMap(({ text }): SignalDescription[] => {
    const [, name, rate, unit] = LABEL_LINE.exec(text) ?? [];
    return name ? [{ name, sampleRate: Number(rate.replace(',', '.')), unit }] : [];
  });
  if (signals.length === 0) return undefined;
  const titles = outline.header?.cells ?? [];
  const named = signals.map(({ name }) => titles.indexOf(name));
  const valueColumns =
    new Set([-1, ...named]).size > signals.length
      ? named
      : titles.flatMap((title, column) => (/^X\s*\[s\]/i.test(title) ? [] : [column]));
  if (valueColumns.length !== signals.length) {
    refuseDamaged(`It has ${signals.length} "Label:" lines for ${valueColumns.length} columns of values`);
  }
  const chosen = chooseSignals(signals, file);
  const columns = chosen.map((index) => valueColumns[index]);
  const { unit, scales } = commonUnit(chosen.map((index) => signals[index].unit));
  const marks = decimalMarks(outline, columns, file.options);
  const plan: TablePlan = {
    outline,
    titles,
    channels: columns.map((column, index) => ({ column, mark: marks[index], scale: scales[index] })),
    fewestCells: 1 + Math.max(...columns),
    endsEarly: true,
  };
  return {
    format: 'delsys',
    channelNames: chosen.map((index) => signals[index].name),
    sampleRate: signals[chosen[0]].sampleRate,
    unit,
    stretches: () => readRows(file.lines(), plan, file),
  };
});
