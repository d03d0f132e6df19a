// What the report's pictures share: a frame, labels and colours that suit both the light and the dark page.
import { type Content, html, type Markup } from './markup';

/** A generous mean width of a character of the pictures' font. */
const CHARACTER_WIDTH = 6.6;
const LONGEST_LABEL = 28;

/** Shrinks with the page, down to three quarters of its size; then it scrolls. */
export function picture(caption: string, width: number, height: number, body: Content): Markup {
  return html`<figure><figcaption>${caption}</figcaption><div class="scroll">
    <svg role="img" aria-label="${caption}" viewBox="0 0 ${width} ${height}" width="${width}" style="min-width:${0.75 * width}px">${body}</svg>
  </div></figure>`;
}

/** Hues a golden angle apart, so that any number of neighbours differ. */
export function seriesColour(index: number): string {
  return `hsl(${Math.round(212 + 137.508 * index) % 360} 70% var(--series))`;
}

export function labelWidth(texts: string[]): number {
  return CHARACTER_WIDTH * Math.min(LONGEST_LABEL, Math.max(0, ...texts.map((text) => text.length)));
}

/** Text centred vertically on its point. A long one is cut, and whole in its tooltip. */
export function label(
  text: string,
  x: number,
  y: number,
  anchor: 'start' | 'middle' | 'end' = 'middle',
  degrees = 0,
): Markup {
  const characters = [...text];
  const shown =
    characters.length > LONGEST_LABEL ? html`<title>${text}</title>${characters.slice(0, LONGEST_LABEL - 1)}…` : text;
  return html`<text transform="translate(${x} ${y}) rotate(${degrees})" text-anchor="${anchor}" dy=".35em">${shown}</text>`;
}

export function legend(names: string[]): Markup {
  return html`<ul class="legend">${names.map((name, index) => html`<li><i style="background:${seriesColour(index)}"></i>${name}</li>`)}</ul>`;
}
