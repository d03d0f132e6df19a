// OpenSignals (BITalino, biosignalsplux) as text. Its second line describes each device in JSON:
//   # {"00:07:80:3B:46:61": {"sampling rate": 1000, "sensor": ["EMG"], "label": ["CH1"], "column": ["nSeq", "DI", "CH1"]}}
import { isRecord } from '../../base/json';
import { type Format, textFormat } from '../format';
import { type ExportedColumn, exportedTable, headingOf, separatorIn } from '../table/exported';

const namesIn = (value: unknown): string[] => (Array.isArray(value) ? value.map(String) : []);

/** In the order of their columns. */
function devicesIn(text: string): [string, Record<string, unknown>][] {
  try {
    return Object.entries(JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)) as object)
      .filter(([, device]) => isRecord(device))
      .sort(([, a], [, b]) => Number(a.position ?? 0) - Number(b.position ?? 0));
  } catch {
    return [];
  }
}

export const openSignalsText: Format = textFormat((file) => {
  const heading = headingOf(file);
  const start = heading.findIndex(({ text }) => /^"?#\s*OpenSignals/i.test(text));
  if (start < 0) return undefined;
  const end =
    Math.max(
      start + 1,
      heading.findIndex(({ text }) => /^"?#\s*EndOfHeader/i.test(text)),
    ) + 1;
  const described = heading[start + 1]?.text ?? '';
  // A spreadsheet saves the line as one quoted cell.
  const devices = devicesIn(described.startsWith('"') ? described.replaceAll('""', '"') : described);
  const columns = devices.flatMap(([address, device]) => {
    const [titles, sensors] = [namesIn(device.column), namesIn(device.sensor)];
    // The analog channels come last, after the counter and the digital lines.
    const firstAnalog = titles.length - (namesIn(device.label).length || sensors.length);
    return titles.map(
      (title, column): ExportedColumn => ({
        title,
        name: devices.length > 1 ? `${address} ${title}` : title,
        kind: sensors[column - firstAnalog],
        sampleRate: Number(device['sampling rate']) || undefined,
        auxiliary: column < firstAnalog,
      }),
    );
  });
  if (columns.length === 0 || end >= heading.length) {
    file.notify('Its OpenSignals header is unreadable, so it is read as a plain table. Check its channels.');
    return undefined;
  }
  const separator = separatorIn(heading[end]);
  return exportedTable(file, { format: 'opensignals', separator, columns, lastHeadingLine: heading[end - 1].number });
});
