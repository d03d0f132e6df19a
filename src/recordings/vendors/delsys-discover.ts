// Delsys Trigno Discover. Under "Application:, Trigno Discover" stand rows of sensors, modes, names and rates:
//   Avanti Sensor 1 (75923), / sensor mode: 40, / EMG 1 Time Series (s), EMG 1 (mV) / , 1259.2593 Hz / , 0.000794 s
// Each signal fills its column from the top at its own rate, and markers may stand beside them.
import { type Format, textFormat } from '../format';
import { cellsIn, exportedTable, headingOf, numberIn, separatorIn, spreadRight } from '../table/exported';
import { isNumber } from '../table/numbers';
import { splitUnit } from '../units';

export const delsysDiscover: Format = textFormat((file) => {
  const heading = headingOf(file, 20);
  const length = heading.findIndex(({ text }) => /^"?Collection Length \(seconds\)/i.test(text));
  const at = heading.findIndex(({ text }, index) => index > length + 1 && /\d ?Hz\b/.test(text));
  if (length < 0 || at < 0) return undefined;
  const separator = separatorIn(heading[length].text.includes(';') ? heading[length] : heading[at - 1]);
  const row = (index: number): string[] => cellsIn(heading[index], separator);
  const [titles, rates] = [row(at - 1), row(at)];
  const sensors = spreadRight(at > length + 2 ? row(length + 1) : [], titles.length);
  const columns = titles.map((title, column) => {
    const { name, unit } = splitUnit(title);
    const sampleRate = /Hz$/.test(rates[column] ?? '') ? numberIn(rates[column]) : undefined;
    const fullName = [sensors[column], name].filter(Boolean).join(': ');
    return { title, name: fullName, unit, sampleRate, auxiliary: !sampleRate, used: /time series/i.test(title) };
  });
  const hasPeriods = at + 1 < heading.length && !row(at + 1).some(isNumber);
  const lastHeadingLine = heading[hasPeriods ? at + 1 : at].number;
  return exportedTable(file, {
    format: 'delsys',
    separator,
    columns,
    lastHeadingLine,
    endsEarly: true,
    hasRemarks: true,
  });
});
