// The page around the report's sections. It holds no script and loads nothing.
import { type Content, html, type Markup } from './markup';

export const LIGHT_COLOURS: Record<string, string> = {
  page: '#fff',
  text: '#1c2128',
  muted: '#57606a',
  line: '#d8dee4',
  stripe: '#f6f8fa',
  positive: '#0b5cad',
  negative: '#b84a00',
  series: '42%',
};

export const pictureStyle = html`
  polyline { fill: none; stroke-linecap: round; stroke-linejoin: round; }
  .frame { fill: var(--stripe); stroke: var(--line); }
  .grid { stroke: var(--line); }
  .mean { stroke: var(--text); stroke-width: 2; }
  .limit { stroke: var(--negative); stroke-dasharray: 5 4; }
  .trace { stroke: var(--text); stroke-width: .7; pointer-events: none; }
  .positive { fill: var(--positive); }
  .negative { fill: var(--negative); }
  .value { pointer-events: none; }
  .inverse { fill: var(--page); }
  .halo { paint-order: stroke; stroke: var(--page); stroke-width: 3px; stroke-linejoin: round; pointer-events: none; }
`;

const style = html`<style>
  :root { color-scheme: light dark; ${Object.entries(LIGHT_COLOURS).map(([name, colour]) => `--${name}: ${colour}; `)}}
  @media screen and (prefers-color-scheme: dark) {
    :root { --page: #14181d; --text: #e6edf3; --muted: #9aa5b1; --line: #363d46; --stripe: #1b2027;
      --positive: #6cb6ff; --negative: #ffa657; --series: 64%; }
  }
  body { max-width: 1120px; margin: 0 auto; padding: 24px; background: var(--page); color: var(--text);
    font: 15px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
  h1 { margin: 0 0 8px; font-size: 26px; }
  h2 { margin: 40px 0 8px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 20px; }
  nav { display: flex; flex-wrap: wrap; gap: 4px 20px; }
  a { color: var(--positive); }
  .note, footer { color: var(--muted); font-size: 13px; }
  footer { margin-top: 40px; }
  .warning { padding: 6px 12px; border-left: 4px solid var(--negative); background: var(--stripe); }
  .scroll { overflow-x: auto; }
  .beside { display: flex; flex-wrap: wrap; gap: 0 32px; }
  .beside > * { max-width: 100%; }
  table { margin: 8px 0; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; }
  th, td { padding: 4px 10px; text-align: right; }
  td { white-space: nowrap; }
  th:first-child { max-width: 320px; text-align: left; }
  thead th { border-bottom: 1px solid var(--line); color: var(--muted); font-weight: 500; vertical-align: bottom; }
  tbody th { font-weight: 500; }
  tbody tr:nth-child(even) { background: var(--stripe); }
  pre { padding: 8px 12px; background: var(--stripe); white-space: pre-wrap; }
  h3 { margin: 24px 0 0; font-size: 16px; }
  small { color: var(--muted); }
  details { margin: 10px 0; }
  summary, figcaption { font-weight: 600; }
  summary { cursor: pointer; }
  figure { margin: 20px 0 4px; break-inside: avoid; }
  figcaption { margin-bottom: 6px; }
  svg { display: block; max-width: 100%; font-size: 11px; fill: var(--text); }
  ${pictureStyle}
</style>`;

export function page(title: string, sections: { title: string; body: Content }[], footer: Content): Markup {
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    ${style}
    </head>
    <body>
    <h1>${title}</h1>
    <nav>${sections.map((section, index) => html`<a href="#section-${index + 1}">${section.title}</a>`)}</nav>
    ${sections.map((section, index) => html`<section id="section-${index + 1}"><h2>${section.title}</h2>${section.body}</section>`)}
    <footer>${footer}</footer>
    </body>
    </html>
  `;
}
