// Tables for the page, and the way that figures are written in them.
import { type Content, html, type Markup } from './markup';

export const percent = (fraction: number): string => (100 * fraction).toFixed(1);

/** Three significant digits, but all those of a large whole number. */
export function figure(value: number): string {
  return value.toLocaleString(
    'en',
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** The first cell of a row names it. */
export function table(columns: Content[], rows: Content[][]): Markup {
  return html`<div class="scroll"><table>
    <thead><tr>${columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead>
    <tbody>${rows.map(([name, ...cells]) => html`<tr><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
  </table></div>`;
}

export function folded(summary: string, body: Content, open = false): Markup {
  return html`<details${open && html` open`}><summary>${summary}</summary>${body}</details>`;
}

export function note(text: Content): Markup {
  return html`<p class="note">${text}</p>`;
}

export function warning(text: string): Markup {
  return html`<p class="warning">${text}</p>`;
}
