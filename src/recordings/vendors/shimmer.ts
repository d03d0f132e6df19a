// Shimmer Consensys: names that end in _CAL or _UNCAL, above a row of units.
//   Shimmer_40AC_Timestamp_Unix_CAL,Shimmer_40AC_ECG_EMG_Status1_CAL,Shimmer_40AC_EMG_CH1_24BIT_CAL / ms,no_units,mV
import { type Format, textFormat } from '../format';
import { cellsIn, exportedTable, headingOf, separatorIn } from '../table/exported';
import { isValue } from '../table/line-kinds';

export const shimmer: Format = textFormat((file) => {
  const heading = headingOf(file, 4);
  const at = heading.findIndex(({ text }) => /_Timestamp\w{0,30}_(UN)?CAL\b/i.test(text));
  if (at < 0) return undefined;
  const separator = separatorIn(heading[at]);
  const [titles, units] = [cellsIn(heading[at], separator), cellsIn(heading[at + 1], separator)];
  if (units.length === 0 || units.some(isValue)) return undefined;
  const columns = titles.map((name, column) => ({
    name,
    unit: units[column],
    isTime: /_Timestamp/i.test(name),
    auxiliary: /_(Status|Event_Marker)/i.test(name),
  }));
  return exportedTable(file, { format: 'shimmer', separator, columns, lastHeadingLine: heading[at + 1].number });
});
