// HTML and SVG from templates in which every value is text, unless it is markup made here.

/** A drawing, apart from the page that shows it. */
export interface Picture {
  caption: string;
  width: number;
  height: number;
  body: Content;
}

class Markup {
  constructor(
    private readonly source: string,
    readonly pictures: Picture[] = [],
  ) {}

  toString(): string {
    return this.source;
  }
}

export type { Markup };

/** False, null and undefined leave nothing, so that `condition && html`…`` works. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.toString();
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (typeof content === 'number') return String(Math.round(content * 1000) / 1000);
  return String(content || '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Numbers are rounded to three decimals, which is plenty for coordinates. Put attributes in quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(
    parts.map((part, index) => part.replace(/\n\s+/g, '\n') + sourceOf(values[index])).join(''),
    picturesIn(values),
  );
}

export function picturesIn(content: Content): Picture[] {
  if (content instanceof Markup) return content.pictures;
  return Array.isArray(content) ? content.flatMap(picturesIn) : [];
}

/** Marks `shown` as the page's view of a picture, so that it can be found again for a file of its own. */
export function showing(picture: Picture, shown: Markup): Markup {
  return new Markup(shown.toString(), [picture]);
}
