// The names of a report's files. Plain NAME.json and NAME.csv are avoided, as they may be a flow and a recording.
import { REPORT_FIGURES, REPORT_PAGE, REPORT_TABLE, REPORT_TABLES, requireReplaceable } from '../base/file-kinds';

export const stemOf = (pagePath: string): string => pagePath.replace(/\.html?$/i, '');

export const figuresPathOf = (pagePath: string): string => `${stemOf(pagePath)}.figures.json`;
export const tablePathOf = (pagePath: string, table: string): string => `${stemOf(pagePath)}.${table}.csv`;

/** Refuses if one of a report's names holds anything but the same part of an earlier report. */
export async function requireReportReplaceable(pagePath: string): Promise<void> {
  await requireReplaceable(pagePath, REPORT_PAGE);
  await requireReplaceable(figuresPathOf(pagePath), REPORT_FIGURES);
  for (const table of Object.keys(REPORT_TABLES)) await requireReplaceable(tablePathOf(pagePath, table), REPORT_TABLE);
}
