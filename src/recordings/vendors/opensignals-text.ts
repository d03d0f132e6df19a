// OpenSignals (BITalino, biosignalsplux) as text. Its second line describes each device in JSON:
//   # {"00:07:80:3B:46:61": {"sampling rate": 1000, "sensor": ["EMG"], "label": ["CH1"], "column": ["nSeq", "DI", "CH1"]}}
import { isRecord } from '../../base/json';
import { type Format, textFormat } from '../format';
import { refuseDamaged } from '../recording';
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
  const start = heading.findIndex(({ text }) => /^#\s*OpenSignals/i.test(text));
  const described = heading[start + 1]?.text ?? '';
  if (start < 0 || !/^#\s*\{/.test(described)) return undefined;
  const end = heading.findIndex(({ text }, index) => index > start + 1 && /^([-\d]|#[A-Z/]{3}|nan)/.test(text));
  const devices = devicesIn(described);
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
  if (columns.length === 0 || end < 0) refuseDamaged('Its OpenSignals header is unreadable');
  const separator = separatorIn(heading[end]);
  return exportedTable(file, { format: 'opensignals', separator, columns, lastHeadingLine: heading[end - 1].number });
});
