// What the example programs of the Delsys API write: a row of sensors, then names with their rates.
//   (1)Avanti Sensor,, / EMG 1 (1925.926),ACC X (148.148),ACC Y (148.148)
import { type Format, textFormat } from '../format';
import { cellsIn, exportedTable, headingOf, numberIn, separatorIn, spreadRight } from '../table/exported';

const NAME_WITH_RATE = /^(.{1,200}?) ?\((\d+(?:[.,]\d+)?)(?: ?Hz)?\)$/;

export const delsysApi: Format = textFormat((file) => {
  const heading = headingOf(file, 10);
  const at = heading.findIndex(({ text }) => /^[\s,;"]*\(\d+\) ?\p{L}/u.test(text));
  const [first, second] = heading.slice(at);
  if (at < 0 || !second) return undefined;
  const separator = /[,;\t]/.test(second.text) ? separatorIn(second) : ',';
  const titles = cellsIn(second, separator);
  if (!titles.every((title) => NAME_WITH_RATE.test(title))) return undefined;
  const sensors = spreadRight(cellsIn(first, separator), titles.length);
  const columns = titles.map((title, column) => {
    const [, name, rate] = NAME_WITH_RATE.exec(title) ?? [];
    return { title, name: `${sensors[column]}: ${name}`, sampleRate: numberIn(rate) };
  });
  return exportedTable(file, { format: 'delsys', separator, columns, lastHeadingLine: second.number, endsEarly: true });
});
