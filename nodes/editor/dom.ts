// Makes elements. Text is always added as text, so nothing that a user named can become markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function icon(name: string): HTMLElement {
  return html('i', { class: `fa fa-${name}`, 'aria-hidden': 'true' });
}

export function button(onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = html('button', { type: 'button', class: 'red-ui-button' }, ...children);
  made.addEventListener('click', onClick);
  return made;
}

/** Leaves an unchanged text alone, so that a selection in it survives. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function addStyles(...sheets: string[]): void {
  document.head.append(html('style', {}, sheets.join('\n')));
}

/** Returns what fills `element` from data, and leaves it alone while the data stays the same. */
export function drawnFrom<Data>(element: Element, draw: (data: Data) => Child[]): (data: Data) => void {
  let drawn: string | undefined | null = null;
  return (data) => {
    const key = JSON.stringify(data);
    if (key === drawn) return;
    drawn = key;
    element.replaceChildren();
    filled(element, {}, draw(data));
  };
}
