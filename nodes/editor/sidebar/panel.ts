// What a tab of the sidebar is, and the parts that tabs share.
import { messageOf } from '../../../src/base/errors';
import type { ListedNode, ViewOfType } from '../../admin/answers';
import type { WorkView } from '../../shared/views';
import { button, type Child, html, icon, setText } from '../dom';
import { post } from '../requests';
import { confirmed } from './confirm';
import { duration, t } from './text';

export type NodeType = keyof ViewOfType;
export type PanelName = 'signal' | 'calibrate' | 'train' | 'live' | 'graph' | 'people' | 'files';

/** The chosen node of each type, where one is deployed. */
export type Watched = { [Type in NodeType]?: { node: ListedNode; view: ViewOfType[Type] } };

export interface Panel {
  element: HTMLElement;
  /** Without a node of the first type, or of any if `anyTypeWillDo`, the sidebar says how to get one instead. */
  types: NodeType[];
  anyTypeWillDo?: boolean;
  /** The wait between one answer and the next request. */
  pauseMs: number;
  /** Goes into the request. */
  focus?: { channel: number };
  /** For a panel that shows something other than nodes. It is awaited before `show`. */
  load?(): Promise<void>;
  show(watched: Watched): void;
}

/** Eight answers a second look live, and leave room on the editor link for the nodes' statuses. */
export const LIVE_PAUSE_MS = 125;

export type GoTo = (panel: PanelName) => void;

export function section(title: string, ...children: Child[]): HTMLElement {
  return html('section', {}, html('h3', {}, title), ...children);
}

export function note(tone: 'good' | 'warning' | 'error' | 'plain', ...children: Child[]): HTMLElement {
  return html('p', { class: `myograph-note myograph-${tone}` }, ...children);
}

export function nextStep(panel: PanelName, goTo: GoTo): HTMLElement {
  const made = button(() => goTo(panel), t(`next.${panel}`), ' ', icon('arrow-right'));
  made.classList.add('myograph-next');
  return made;
}

export class Meter {
  private readonly fill = html('div');
  readonly element = html('div', { class: 'myograph-meter', role: 'progressbar' }, this.fill);

  show(fraction: number): this {
    this.fill.style.width = `${100 * fraction}%`;
    this.element.ariaValueNow = String(Math.round(100 * fraction));
    return this;
  }
}

/** A line of a bar chart. */
export function bar(name: string, fraction: number, figure: string): HTMLElement {
  const label = html('span', { title: name }, name);
  return html('div', { class: 'myograph-bar' }, label, new Meter().show(fraction).element, html('span', {}, figure));
}

export class WorkProgress {
  private readonly phase = html('span');
  private readonly left = html('span');
  private readonly meter = new Meter();
  readonly element = html(
    'section',
    {},
    html('div', { class: 'myograph-spread' }, this.phase, this.left),
    this.meter.element,
  );

  show(work?: WorkView): void {
    this.element.hidden = !work;
    if (!work) return;
    setText(this.phase, work.phase);
    setText(this.left, work.secondsLeft === undefined ? '' : t('timeLeft', { time: duration(work.secondsLeft) }));
    this.meter.show(work.fraction);
  }
}

const ASKS_FIRST = ['clear', 'accept'];

/** Buttons that send command words to a node. */
export class Commands {
  readonly element = html('div', { class: 'myograph-commands' });
  private readonly buttons = new Map<string, HTMLButtonElement>();
  private node?: ListedNode;

  /** `icons` has each word's Font Awesome name. With `details`, a button is about one version of a model. */
  constructor(
    icons: Record<string, string>,
    private readonly onSent?: () => void,
    private readonly details?: { version: number },
  ) {
    for (const [word, name] of Object.entries(icons)) {
      const made = button(() => this.send(word), icon(name), ' ', t(`commands.${word}.label`));
      made.dataset.command = word;
      this.buttons.set(word, this.element.appendChild(made));
    }
  }

  /** Offers those of the words that the node knows, and stresses the one that most people want next. */
  show(node: ListedNode | undefined, words: string[], main?: string): void {
    this.node = node;
    const allowed = RED.user.hasPermission('myograph.write');
    for (const [word, made] of this.buttons) {
      made.hidden = !(words.includes(word) && node?.commands.includes(word));
      made.disabled = !allowed;
      made.title = t(allowed ? `commands.${word}.${this.details ? 'versionHint' : 'hint'}` : 'readOnly');
      made.classList.toggle('myograph-main', word === main);
    }
  }

  private async send(command: string): Promise<void> {
    const { node } = this;
    if (!node || (ASKS_FIRST.includes(command) && !(await confirmed(command)))) return;
    try {
      await post(`nodes/${encodeURIComponent(node.id)}/commands`, { command, ...this.details });
      this.onSent?.();
    } catch (error) {
      complain(error);
    }
  }
}

export function complain(error: unknown): void {
  // A string would be read as HTML.
  RED.notify($(html('p', {}, messageOf(error))), 'error');
}
