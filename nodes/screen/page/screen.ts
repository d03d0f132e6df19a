// The frame of the page: the steps, who is wearing the electrodes, Stop, and what shows when the gateway is lost.
import { messageOf } from '../../../src/base/errors';
import { html, setText } from '../../editor/dom';
import { isPrompting, type Part, type ScreenState } from '../state';
import { announce, announcer, play, sound, soundAwaitsTouch } from './announcements';
import { EarlyEnds } from './early-end';
import { command, logOut, token } from './gateway';
import { Link, type Watcher } from './link';
import { Login } from './login';
import { action, type Guide, heading, note, region, type Step, type StepName, strong } from './parts';
import { forgetOwnPictures, useDrawingsOf } from './pictures';
import { makeSteps, stepUnderWay, TITLES } from './steps/all';
import { Switch } from './switch';

function lostNotes({ cause, stopOwed }: { cause?: string; stopOwed: boolean }): HTMLElement[] {
  const stop = stopOwed
    ? 'Stop has not reached the gateway. It is sent as soon as it can be.'
    : 'Stop cannot reach it.';
  return [
    heading('The gateway is lost'),
    note('error', strong(stop), 'Your device may still move: use its own switch.'),
    html('p', {}, cause ?? "Check the gateway's power and the tablet's network.", ' This page keeps trying.'),
  ];
}

export class Screen implements Guide, Watcher {
  readonly elements: HTMLElement[];
  private readonly link = new Link(this);
  private readonly steps = makeSteps(this);
  private readonly tabs = new Map<StepName, HTMLButtonElement>();
  private readonly nav = html('nav', { 'aria-label': 'Steps' });
  private readonly who = html('strong', { class: 'who' });
  private readonly silent = html('span', { hidden: '' }, 'Tap to hear the tones.');
  private readonly main = html('main');
  private readonly login = new Login(() => this.link.refresh());
  private readonly loss = region(lostNotes, { role: 'alert', class: 'lost' });
  private readonly leave = action('Log out', () => void logOut().then(() => location.reload()));
  private readonly problem = region((text?: string) => [text && note('error', text)], { role: 'alert' });
  private readonly stopped = region((stopped: boolean) => [stopped && this.stoppedNote()], { role: 'alert' });
  private readonly earlyEnds = new EarlyEnds();
  private open: StepName = 'person';
  private mode: 'starting' | 'shown' | 'lost' | 'locked' = 'starting';
  /** As last seen, so that the page follows a change and leaves the person free otherwise. */
  private seen: { person?: string; underWay?: StepName } = {};

  constructor() {
    for (const [name, title] of Object.entries(TITLES) as [StepName, string][]) {
      this.tabs.set(name, this.nav.appendChild(action(title, () => this.goTo(name))));
    }
    const stop = action('Stop', () => void this.stop(), 'stop');
    stop.setAttribute('aria-keyshortcuts', 'Escape');
    document.addEventListener('keydown', ({ key, repeat }) => key === 'Escape' && !repeat && this.stop());
    const leftHand = new Switch('Left hand', false, (on) => document.body.classList.toggle('left-hand', on));
    const notices = html('div', { class: 'notices' }, this.stopped.element, this.problem.element);
    const footer = html('footer', {}, this.who, this.silent, sound.element, leftHand.element, this.leave);
    this.elements = [html('header', {}, stop, this.nav), notices, this.loss.element, this.main, footer, announcer];
    this.main.append(this.login.element, ...Object.values(this.steps).map(({ element }) => element));
    this.setMode('starting');
    void this.link.watch();
  }

  goTo(name: StepName): void {
    const { state } = this.link;
    if (!state) return;
    this.open = name;
    this.problem.show(undefined);
    this.steps[name].enter?.(state);
    this.draw(state);
    this.focusHeading();
    this.link.refresh();
  }

  next(): void {
    const names = [...this.tabs.keys()];
    this.goTo(names.slice(names.indexOf(this.open) + 1).find((name) => this.has(this.steps[name])) ?? this.open);
  }

  send(part: Part, word: string): void {
    this.link.lead();
    // Only pages from https or localhost may keep the tablet awake.
    navigator.wakeLock?.request().catch(() => undefined);
    this.attempt(() => command(this.link.state?.ids[part], word));
  }

  attempt(work: () => Promise<unknown>): void {
    this.problem.show(undefined);
    work().then(
      () => this.link.refresh(),
      (error) => this.problem.show(messageOf(error)),
    );
  }

  wants(): { withSignal: boolean; brisk: boolean } {
    return { withSignal: this.open === 'electrodes', brisk: this.open === 'live' };
  }

  show(state: ScreenState): void {
    const [before, { mode }] = [this.seen, this];
    this.seen = { person: state.person?.id ?? '', underWay: stepUnderWay(state.views) };
    const { person, underWay } = this.seen;
    if (mode !== 'shown') this.setMode('shown');
    if (person !== before.person) announce(state.person ? `${state.person.name} is chosen.` : '');
    if (mode === 'lost') announce('The gateway is back.');
    useDrawingsOf(state);
    if (person !== before.person || mode !== 'shown') forgetOwnPictures();
    const ended = this.earlyEnds.notice(state);
    // A calibration may be resumed from elsewhere while another step is open.
    const missesPrompts = isPrompting(state.views) && underWay !== this.open;
    if (underWay && (underWay !== before.underWay || missesPrompts)) this.goTo(underWay);
    else if (ended) {
      this.goTo(ended.step);
      this.problem.show(ended.text);
    } else if (before.underWay === 'calibrate' && !underWay && state.views.cue?.state === 'done') this.goTo('result');
    else if (person !== before.person || mode === 'locked') this.goTo(this.open);
    else this.draw(state);
    // The button that had the focus may have gone.
    const focused = document.activeElement as HTMLElement | null;
    if (focused === document.body || !focused?.offsetParent) this.focusHeading();
  }

  lost(cause?: string): void {
    if (this.mode === 'shown') play('alarm');
    this.setMode('lost');
    this.loss.show({ cause, stopOwed: this.link.stopOwed });
  }

  locked(): void {
    if (this.mode !== 'locked') this.setMode('locked');
    void this.login.open();
  }

  private async stop(): Promise<void> {
    await this.link.stop();
    if (this.link.stopOwed && this.mode === 'locked') {
      this.problem.show('Stop cannot reach the gateway until you log in. Use the switch on your device.');
    } else if (this.link.stopOwed) this.lost();
    this.link.refresh();
  }

  private stoppedNote(): HTMLElement {
    const start = action('Allow movement', () => this.attempt(() => command(this.link.state?.id, 'start')));
    return note('warning', html('span', {}, strong('Stopped.'), 'No movement is commanded.'), start);
  }

  /** Nothing that may be out of date stays in view. */
  private setMode(mode: Screen['mode']): void {
    this.mode = mode;
    this.loss.element.hidden = mode !== 'lost';
    this.main.hidden = mode === 'lost';
    if (mode !== 'lost') this.login.element.hidden = true;
    this.silent.hidden = true;
    this.leave.hidden = mode === 'locked' || !token();
    this.nav.hidden = this.who.hidden = this.stopped.element.hidden = mode !== 'shown';
    this.problem.show(undefined);
    for (const { element } of Object.values(this.steps)) element.hidden = true;
  }

  private has({ needs }: Step): boolean {
    return !needs || this.link.state?.ids[needs] !== undefined;
  }

  private draw(state: ScreenState): void {
    if (this.mode !== 'shown') return;
    if (!this.has(this.steps[this.open])) this.open = 'person';
    // Prompts must stay in view, but a paused calibration may need the electrodes checked.
    const held = isPrompting(state.views) ? this.seen.underWay : undefined;
    for (const [name, tab] of this.tabs) {
      tab.hidden = !this.has(this.steps[name]);
      tab.disabled = held !== undefined && name !== held;
      tab.setAttribute('aria-current', name === this.open ? 'step' : 'false');
      this.steps[name].element.hidden = name !== this.open;
    }
    setText(this.who, state.person?.name ?? 'Nobody is chosen');
    this.silent.hidden = !(isPrompting(state.views) && soundAwaitsTouch());
    this.stopped.show(state.stopped);
    this.steps[this.open].show?.(state);
  }

  private focusHeading(): void {
    [...this.main.querySelectorAll('h1')].find(({ offsetParent }) => offsetParent)?.focus({ preventScroll: true });
  }
}
