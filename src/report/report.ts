// Writes a report: one self-contained page, with its figures as JSON and CSV beside it.
import { rm } from 'node:fs/promises';
import { writeAtomically } from '../base/atomic-file';
import type { ReportContent } from './content';
import { csvOf } from './csv';
import { figureTables } from './figure-tables';
import { insightsSection } from './insights-section';
import { modelSection } from './model-section';
import { page } from './page';
import { figuresPathOf, requireReportReplaceable, tablePathOf } from './report-files';
import { comparisonSection, summarySection } from './summary-section';

export type { ReportContent, Section } from './content';

const FIGURES_VERSION = 1;

export function renderReport({ title, evaluations, comparison, insights = [], sections = [] }: ReportContent): string {
  const all = [
    ...(evaluations.length > 0 ? [summarySection(evaluations)] : []),
    ...(comparison ? [comparisonSection(comparison)] : []),
    ...evaluations.map(modelSection),
    ...[insights].flat().map(insightsSection),
    ...sections,
  ];
  return page(title, all, 'Made with Myograph, a research tool and not a medical device.').toString();
}

/** For NAME.html, also writes NAME.figures.json and a NAME.<table>.csv for each table. Returns their paths. */
export async function writeReport(path: string, content: ReportContent): Promise<string[]> {
  const { title, evaluations, comparison, sections = [] } = content;
  const insights = [content.insights ?? []].flat();
  const tables = Object.fromEntries(sections.flatMap((section) => Object.entries(section.tables ?? {})));
  const figures = { version: FIGURES_VERSION, title, evaluations, comparison, insights, tables };
  await requireReportReplaceable(path);
  const written = [path, figuresPathOf(path)];
  await writeAtomically(path, [renderReport(content)]);
  await writeAtomically(written[1], [JSON.stringify(figures), '\n']);
  for (const [name, rows] of Object.entries({ ...figureTables(evaluations, insights, comparison), ...tables })) {
    const file = tablePathOf(path, name);
    if (rows.length > 0) {
      await writeAtomically(file, [csvOf(rows)]);
      written.push(file);
    } else {
      // An earlier report's table would pass for this one's.
      await rm(file, { force: true });
    }
  }
  return written;
}
