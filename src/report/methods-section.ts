// What a paper needs of a report: a methods paragraph with its references, and what the run was made from.
import type { Citation } from '../base/citations';
import type { Methods } from '../study/methods';
import type { Provenance } from '../study/provenance';
import type { Section } from './content';
import { html } from './markup';
import { figure, folded, note, table } from './tables';

const LONGEST_OPEN_LIST = 25;

const referenceOf = ({ full, url }: Citation): string =>
  `${full} ${url.replace('https://doi.org/', 'doi:').replace('https://', '')}`;

export function methodsSection(methods: Methods[]): Section {
  const references = new Set(methods.flatMap((own) => own.references.map(referenceOf)));
  const body = [
    methods.map(({ name, paragraph }, at) =>
      methods.length === 1 ? html`<p>${paragraph}</p>` : folded(name, html`<p>${paragraph}</p>`, at === 0),
    ),
    references.size > 0 && html`<ul>${[...references].map((reference) => html`<li>${reference}</li>`)}</ul>`,
    note(
      'The files do not say who the people were, where the electrodes lay or who approved the study. Add that yourself.',
    ),
  ];
  return { title: 'Methods', body };
}

export function provenanceSection({ command, date, versions, files }: Provenance): Section {
  const rows = files.map(({ path, format, channels, sampleRate, bytes, sha256 }) => [
    path,
    format,
    channels,
    sampleRate ?? '–',
    figure(bytes),
    html`<code>${sha256}</code>`,
  ]);
  const software = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  const body = [
    html`<p>Run on ${date.slice(0, 10)} at ${date.slice(11, 16)} UTC. ${software.join(', ')}.</p><pre>${command}</pre>`,
    folded(
      'Files',
      table(['File', 'Format', 'Channels', 'Rate, Hz', 'Bytes', 'SHA-256'], rows),
      files.length <= LONGEST_OPEN_LIST,
    ),
  ];
  return { title: 'Provenance', body };
}
