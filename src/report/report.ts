// Writes a report: one self-contained page, with its figures as JSON, CSV and SVG beside it.
import { rm } from 'node:fs/promises';
import { writeAtomically } from '../base/atomic-file';
import type { ReportContent, Section } from './content';
import { csvOf } from './csv';
import { figureTables } from './figure-tables';
import { insightsSection } from './insights-section';
import { picturesIn } from './markup';
import { methodsSection, provenanceSection } from './methods-section';
import { modelSection } from './model-section';
import { page } from './page';
import { regressionSection } from './regression-section';
import { figuresPathOf, requireReportReplaceable, tablePathOf } from './report-files';
import { comparisonSection, summarySection } from './summary-section';
import { writePictures } from './svg-files';

export type { ReportContent, Section } from './content';

const FIGURES_VERSION = 1;

function sectionsOf(content: ReportContent): Section[] {
  const { evaluations, comparison, insights = [], opening = [], sections = [], methods, provenance } = content;
  const classifying = evaluations.filter(({ outputs }) => !outputs);
  return [
    ...opening,
    ...(classifying.length > 0 ? [summarySection(classifying)] : []),
    ...(comparison ? [comparisonSection(comparison)] : []),
    ...evaluations.map((one) => (one.outputs ? regressionSection(one) : modelSection(one))),
    ...[insights].flat().map(insightsSection),
    ...sections,
    ...(methods ? [methodsSection(methods)] : []),
    ...(provenance ? [provenanceSection(provenance)] : []),
  ];
}

export function renderReport(content: ReportContent, sections = sectionsOf(content)): string {
  return page(content.title, sections, 'Made with Myograph, a research tool and not a medical device.').toString();
}

/** For NAME.html, also writes NAME.figures.json, a NAME.<table>.csv for each table and an SVG for each picture. Returns their paths. */
export async function writeReport(path: string, content: ReportContent): Promise<string[]> {
  const { title, evaluations, comparison, methods, provenance } = content;
  const insights = [content.insights ?? []].flat();
  const sections = sectionsOf(content);
  const tables = Object.fromEntries(sections.flatMap((section) => Object.entries(section.tables ?? {})));
  const figures = { version: FIGURES_VERSION, title, evaluations, comparison, insights, tables, methods, provenance };
  await requireReportReplaceable(path);
  const written = [path, figuresPathOf(path)];
  await writeAtomically(path, [renderReport(content, sections)]);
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
  const pictures = sections.flatMap(({ title: section, body }) =>
    picturesIn(body).map((picture) => ({ section, picture })),
  );
  return [...written, ...(await writePictures(path, pictures))];
}
