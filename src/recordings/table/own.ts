// A table that Myograph wrote: its names are exact, its times give gaps exactly, and its last column says the rest.

import querystring from 'node:querystring';
import type { Annotation } from '../../signal/signal';
import { type Format, textFormat } from '../format';
import { layoutAt, nameInCell, OWN_NAME, rateInSignature, VOID } from '../own-format';
import { badCell } from './bad-rows';
import { columnsOf } from './columns';
import { decimalMarks } from './marks';
import { checkEncoding } from './names';
import { repetitionIn, tableIn, tableRecording } from './plain';
import type { TablePlan } from './plan';

export const ownTable: Format = textFormat((text) => {
  if (!text.first.some((line) => line.text.toLowerCase().includes(OWN_NAME))) return undefined;
  const file = tableIn(text);
  const { outline } = file;
  const titles = outline.header?.cells ?? [];
  const marks = titles.length - 1;
  if (titles[marks]?.toLowerCase() !== OWN_NAME) return undefined;
  const description = outline.rows[0].cells[marks] ?? '';
  const sampleRate = rateInSignature(description);
  const columns = columnsOf(outline, file);
  const { label = Infinity, repetition = Infinity, subject = Infinity } = columns;
  const time = columns.times.at(0);

  let texts: string[] = [];
  let annotation: Annotation = {};
  const exact: Partial<TablePlan> = {
    fewestCells: titles.length,
    annotationOf(cells, line) {
      const now = [label, repetition, subject].map((column) => cells.exact(column));
      if (cells.text(marks) === '' && now.every((text, index) => text === texts[index])) return annotation;
      texts = now;
      for (const text of now) checkEncoding(text, line, file.notify);
      const take = { label: nameInCell(now[0]), repetition: repetitionIn(titles, cells, line, repetition) };
      annotation = { ...(!cells.text(marks).endsWith(VOID) && take), subject: nameInCell(now[2]) };
      return annotation;
    },
  };
  // Someone may have deleted the first rows, and the description with them.
  if (!sampleRate || time === undefined) return tableRecording(file, columns, exact);

  const [mark] = decimalMarks(outline, [time], file.options);
  let previous = Number.NaN;
  exact.positionOf = (cells, line, next) => {
    const sample = Math.round(cells.number(time, mark) * sampleRate);
    if (!Number.isSafeInteger(sample)) throw badCell(titles, cells, line, time, 'a time');
    const missing = sample - previous - 1;
    previous = sample;
    return missing ? next + Math.max(1, missing) : next;
  };
  const words = description.split(' ');
  const places = words.filter((word) => word.includes('@'));
  const recording = tableRecording(file, columns, exact);
  const whole = places.length === marks - 4;
  return {
    ...recording,
    sampleRate,
    rateInferred: false,
    unit:
      recording.unit ??
      (querystring.unescape(words.find((word) => word.startsWith('unit='))?.slice(5) ?? '') || undefined),
    layout: whole ? layoutAt(columns.channels.map((column) => places[column - 1] ?? '')) : undefined,
  };
});
