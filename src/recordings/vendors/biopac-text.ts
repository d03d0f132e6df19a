// Biopac AcqKnowledge as text. The period, the count, and a name and a unit for each channel stand on lines of their own:
//   0.5 msec/sample / 1 channels / EMG (5 - 250 Hz) / mV / sec,CH1, / ,200 samples,
import { range } from '../../base/arrays';
import { type Format, textFormat } from '../format';
import { secondsPerUnit } from '../table/clock';
import { cellsIn, type ExportedColumn, exportedTable, headingOf, numberIn, separatorIn } from '../table/exported';
import { isBlank } from '../table/line-kinds';

const PERIOD_LINE = /^"?([\d.,]+(?:e[+-]?\d+)?) (\S+)\/sample/i;

export const biopacText: Format = textFormat((file) => {
  const periodLine = headingOf(file, 10).find(({ text }) => PERIOD_LINE.test(text));
  if (!periodLine) return undefined;
  // A channel's unit may be an empty line, so lines are counted as they are.
  const [countLine, ...lines] = file.first.slice(file.first.indexOf(periodLine) + 1);
  const count = Number(/^"?(\d{1,4}) channels?/.exec(countLine?.text ?? '')?.[1]);
  const rest = lines.slice(2 * count, 2 * count + 10).filter((line) => !isBlank(line));
  const [header, below] = rest.slice(
    Math.max(
      0,
      rest.findIndex(({ text }) => /\bCH\d/.test(text)),
    ),
  );
  if (!(count > 0 && below)) return undefined;
  const separator = /[,;\t]/.test(header.text) || count > 1 ? separatorIn(header) : '\t';
  const titles = cellsIn(header, separator);
  const times = titles.length - count;
  if (times !== 0 && times !== 1) return undefined;

  const [, period, periodUnit] = PERIOD_LINE.exec(periodLine.text) ?? [];
  const sampleRate = Number((1 / (numberIn(period) * (secondsPerUnit(periodUnit) ?? Number.NaN))).toPrecision(9));
  const said = (index: number): string => lines[index].text.replace(/^[\s"]+|[\s,;"]+$/g, '');
  const channels = range(count).map((channel): ExportedColumn => {
    const title = titles[times + channel];
    return { title, name: `${title}: ${said(2 * channel)}`, unit: said(2 * channel + 1), sampleRate };
  });
  // The lengths of the channels follow: with a word, under an empty cell, or as whole numbers above decimals.
  const lengths = cellsIn(below, separator);
  const hasLengths =
    lengths.slice(times).every((cell) => /^[1-9]\d*(\ssamples)?$/.test(cell)) && !(times && lengths[0]);
  const columns = [...range(times).map(() => ({ name: titles[0], used: true })), ...channels];
  const lastHeadingLine = (hasLengths ? below : header).number;
  return exportedTable(file, { format: 'biopac', separator, columns, lastHeadingLine, endsEarly: true });
});
