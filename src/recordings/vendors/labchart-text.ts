// ADInstruments LabChart as text. Each block of samples has its own heading, and a comment may end a row:
//   Interval= 0.001 s / ChannelTitle= Flexor Extensor / Range= 2.000 mV 2.000 mV / UnitName= * N
import { range } from '../../base/arrays';
import { type Format, textFormat } from '../format';
import { refuse } from '../recording';
import { secondsPerUnit } from '../table/clock';
import { cellsIn, exportedTable, headingOf, numberIn, separatorIn } from '../table/exported';

const isSetting = (cell = ''): boolean => /^\w+=$/.test(cell);
/** "2.000 mV" gives "mV". */
const unitIn = (cell = ''): string => cell.replace(/^[\d.,e+-]+\s*/, '');

export const labChartText: Format = textFormat((file) => {
  const heading = headingOf(file, 30);
  if (!/^"?Interval=/.test(heading[0]?.text ?? '')) return undefined;
  const separator = separatorIn(heading[0]);
  const rows = heading.map((line) => cellsIn(line, separator));
  const end = rows.findIndex(([first]) => !isSetting(first));
  const settings = new Map(rows.slice(0, end).map(([name, ...values]) => [name, values]));
  const titles = settings.get('ChannelTitle=');
  if (end < 1 || !titles) return undefined;

  const [interval] = settings.get('Interval=') ?? [];
  const sampleRate = Number((1 / (numberIn(interval) * (secondsPerUnit(unitIn(interval)) ?? 1))).toPrecision(9));
  const channels = titles.map((name, channel) => {
    const converted = settings.get('UnitName=')?.[channel] ?? '*';
    return { name, sampleRate, unit: converted === '*' ? unitIn(settings.get('Range=')?.[channel]) : converted };
  });
  // Time and date are optional, and come first.
  const width = rows[end].filter((cell) => !cell.startsWith('#')).length;
  const times = range(width - titles.length).map((column) => ({ name: column === 0 ? 'Time' : 'Date', used: true }));
  const meaningOf = (name: string, values: string[] = []): string =>
    String(name === 'Range=' ? values.map(unitIn) : values);
  return exportedTable(file, {
    format: 'labchart',
    separator,
    columns: [...times, ...channels],
    lastHeadingLine: heading[end - 1].number,
    hasRemarks: true,
    otherLine([name, ...values], line) {
      if (!isSetting(name)) return undefined;
      const matters = ['Interval=', 'ChannelTitle=', 'Range=', 'UnitName='].includes(name);
      if (matters && meaningOf(name, values) !== meaningOf(name, settings.get(name))) {
        refuse(
          `The block at line ${line.number} differs from the first in ${name.slice(0, -1)}. Export it on its own.`,
        );
      }
      return 'block';
    },
  });
});
