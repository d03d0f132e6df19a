// What the report's pictures share: a frame, labels and colours that suit both the light and the dark page.
import { type Content, html, type Markup, showing } from './markup';

/** A generous mean width of a character of the pictures' font. */
const CHARACTER_WIDTH = 6.6;
const LONGEST_LABEL = 28;

const LEGEND_LINE = 18;

/** Lays the names out in lines below a drawing, so that they stay with it in a file. */
function legendBelow(names: string[], width: number, top: number): { drawn: Markup[]; bottom: number } {
  let [x, bottom] = [Infinity, top];
  const drawn = names.map((name, index) => {
    const needed = labelWidth([name]) + 28;
    if (x + needed > width) [x, bottom] = [0, bottom + LEGEND_LINE];
    const [left, middle] = [x, bottom - LEGEND_LINE / 2 + 2];
    x += needed;
    return html`<circle cx="${left + 6}" cy="${middle}" r="5" fill="${seriesColour(index)}"/>${label(name, left + 16, middle, 'start')}`;
  });
  return { drawn, bottom };
}

/** Shrinks with the page, down to three quarters of its size; then it scrolls. `series` names its colours. */
export function picture(
  caption: string,
  width: number,
  drawingHeight: number,
  drawing: Content,
  series: string[] = [],
): Markup {
  const { drawn, bottom: height } = legendBelow(series, width, drawingHeight);
  const body = html`${drawing}${drawn}`;
  return showing(
    { caption, width, height, body },
    html`<figure><figcaption>${caption}</figcaption><div class="scroll">
    <svg role="img" aria-label="${caption}" viewBox="0 0 ${width} ${height}" width="${width}" style="min-width:${0.75 * width}px">${body}</svg>
  </div></figure>`,
  );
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
