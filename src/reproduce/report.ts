// The report of a reproduction: the paper's tables beside ours, then everything that an evaluation's report has.
import { CITATIONS } from '../base/citations';
import type { Section } from '../report/content';
import { type Content, html } from '../report/markup';
import { writeReport } from '../report/report';
import { comparisonSection } from '../report/summary-section';
import { folded, note, table } from '../report/tables';
import { methodsOf } from '../study/methods';
import type { Provenance } from '../study/provenance';
import type { Paper } from './paper';
import type { Reproduced, Reproduction } from './reproduction';
import { cellsOf, type ResultTable } from './tables';

function listed(heading: string, items: string[], style = ''): Content {
  return (
    items.length > 0 &&
    html`<div class="${style}"><p>${heading}</p><ul>${items.map((item) => html`<li>${item}</li>`)}</ul></div>`
  );
}

function shown(result: ResultTable): Content {
  const [heading, ...rows] = cellsOf(result);
  return [
    html`<h3>${result.title} <small>(${result.source})</small></h3>`,
    table(heading, rows),
    result.note && note(result.note),
    result.comparison && folded('Tests of significance', comparisonSection(result.comparison).body),
  ];
}

function paperSection(
  paper: Paper,
  { experiment, differences, changes }: Reproduction,
  tables: ResultTable[],
): Section {
  const body = [
    html`<p>${CITATIONS[paper.name].full} Its figures are for ${experiment.data.name}.</p>`,
    listed("These recordings are not the paper's, so the figures cannot be compared:", differences, 'warning'),
    listed("This run changes the paper's protocol:", changes, 'warning'),
    listed('Our reading departs from the paper:', paper.departures),
    tables.map(shown),
  ];
  const rows = tables.flatMap(({ id, measures, rows: own }) =>
    own.flatMap((row) =>
      measures.map((measure, at) => ({
        table: id,
        row: row.id,
        measure,
        ours: row.ours[measure],
        sd: at === 0 ? row.sd : null,
        paper: row.paper[measure],
      })),
    ),
  );
  return { title: "The paper's tables", body, tables: { paper: rows } };
}

/** Resolves with the paths of the page and of the files beside it. */
export function reportReproduction(
  path: string,
  paper: Paper,
  reproduction: Reproduction,
  { tables, evaluations }: Reproduced,
  provenance: Provenance,
): Promise<string[]> {
  const citation = CITATIONS[paper.name];
  const methods = evaluations.map((evaluation, at) => {
    const own = methodsOf(reproduction.trials[at], evaluation);
    const protocol = `The protocol follows ${citation.short}, with the differences listed above.`;
    return { ...own, paragraph: `${protocol} ${own.paragraph}`, references: [citation, ...own.references] };
  });
  return writeReport(path, {
    title: `Reproducing ${citation.short}`,
    opening: [paperSection(paper, reproduction, tables)],
    evaluations: evaluations.map(({ insights: _, ...evaluation }) => evaluation),
    insights: evaluations.flatMap(({ name, insights }) => (insights ? { ...insights, model: name } : [])),
    methods,
    provenance,
  });
}
