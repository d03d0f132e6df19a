// What a step of the screen is, and the parts that steps share.
import { clamp } from '../../../src/base/arrays';
import { type Child, drawnFrom, html, setText } from '../../editor/dom';
import type { Part, ScreenState } from '../state';

export type StepName = 'person' | 'electrodes' | 'calibrate' | 'result' | 'live' | 'tests';

export interface Step {
  element: HTMLElement;
  /** Without this node on the screen's tab, the step is left out. */
  needs?: Part;
  /** Called when the step is opened, and when the person changes while it is open. */
  enter?(state: ScreenState): void;
  show?(state: ScreenState): void;
}

/** What a step can ask of the screen. */
export interface Guide {
  goTo(step: StepName): void;
  /** Goes to the step after this one that the flow has. */
  next(): void;
  send(part: Part, word: string): void;
  /** Shows the failure, if there is one. */
  attempt(work: () => Promise<unknown>): void;
}

export function action(label: Child, onClick: () => void, kind = ''): HTMLButtonElement {
  const made = html('button', { type: 'button', class: kind }, label);
  made.addEventListener('click', onClick);
  return made;
}

export const actions = (...buttons: Child[]): HTMLElement => html('div', { class: 'actions' }, ...buttons);

export const heading = (text = ''): HTMLElement => html('h1', { tabindex: -1 }, text);

export const note = (tone: 'good' | 'warning' | 'error' | 'plain', ...children: Child[]): HTMLElement =>
  html('p', { class: `note ${tone}` }, ...children);

export const strong = (text: string): HTMLElement => html('strong', {}, text, ' ');

export const meter = (label: string, value = 0): HTMLProgressElement =>
  html('progress', { max: 1, value, 'aria-label': label });

/** A long name is set smaller, so that it neither breaks within a word nor pushes the rest out of view. */
export function setName(element: HTMLElement, name: string): void {
  setText(element, name);
  element.style.fontSize = `${clamp(23 / name.length, 1.5, 3.2)}rem`;
}

/** Rounds down, so that 100 % means no mistake. */
export const percent = (fraction: number): string => `${Math.floor(100 * fraction + 1e-9)}\u00a0%`;

/** An element that is drawn again only when its data changes, so that focus and screen readers are left in peace. */
export function region<Data>(
  draw: (data: Data) => Child[],
  attributes: Record<string, string> = {},
): { element: HTMLElement; show(data: Data): void } {
  const element = html('div', { class: 'region', ...attributes });
  return { element, show: drawnFrom(element, draw) };
}
