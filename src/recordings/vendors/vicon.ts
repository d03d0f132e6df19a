// Vicon Nexus, as CSV or in a workbook. Its section of analog signals has five lines above the samples:
//   Devices / 2000 / ,,Trigno EMG - Voltage / Frame,Sub Frame,EMG1,EMG2 / ,,V,V
import { type Format, textFormat } from '../format';
import { cellsIn, exportedTable, headingOf, numberIn, separatorIn, spreadRight } from '../table/exported';
import { isValue } from '../table/line-kinds';

export const vicon: Format = textFormat((file) => {
  const heading = headingOf(file, Infinity);
  const start = heading.findIndex(({ text }) => /^"?Devices"?[\s,;"]*$/.test(text));
  const at = heading.findIndex(({ text }, index) => index > start && /^"?Frame"?\W+Sub\sFrame/.test(text));
  if (start < 0 || at < start + 2 || at > start + 8) return undefined;
  const separator = separatorIn(heading[at]);
  const titles = cellsIn(heading[at], separator);
  const devices = spreadRight(at > start + 2 ? cellsIn(heading[at - 1], separator) : [], titles.length);
  const below = cellsIn(heading[at + 1], separator);
  const units = below.some(isValue) ? [] : below;
  const sampleRate = numberIn(cellsIn(heading[start + 1], separator)[0]);
  const columns = titles.map((title, column) => ({
    title,
    name: titles.indexOf(title) === titles.lastIndexOf(title) ? title : `${devices[column]}: ${title}`,
    kind: devices[column],
    unit: units[column],
    sampleRate,
    auxiliary: column < 2,
  }));
  return exportedTable(file, {
    format: 'vicon',
    separator,
    columns,
    lastHeadingLine: heading[units.length > 0 ? at + 1 : at].number,
    otherLine(cells, line) {
      if (cells.length !== 1 || !/^\p{L}[\p{L} ]+$/u.test(cells[0])) return undefined;
      file.notify(`Its section "${cells[0].slice(0, 40)}" and all else from line ${line.number} on was left out.`);
      return 'end';
    },
  });
});
