// The Calibrate tab: a cue protocol's prompt and countdown, then training in one click; or adapting instead.
import { isRest } from '../../../src/signal/prediction';
import type { CueView } from '../../shared/views';
import { html, setText } from '../dom';
import { AdaptGuide } from './adapt-guide';
import { Collected } from './collected';
import { bar, Commands, type GoTo, LIVE_PAUSE_MS, Meter, nextStep, note, type Panel, type Watched } from './panel';
import { t } from './text';

/** A cue counts samples, so its count stands still when none come. */
const STALL_MS = 1500;
/** The sidebar follows a training that starts by itself this soon after the last prompt. */
const FOLLOW_MS = 10_000;

/** The first is the one to stress, unless the protocol is done. */
const COMMANDS_IN: Record<CueView['state'], string[]> = {
  idle: ['start'],
  running: ['pause', 'redo', 'stop'],
  paused: ['resume', 'redo', 'stop'],
  done: ['redo', 'start'],
};

export class CalibratePanel implements Panel {
  readonly types: Panel['types'] = ['emg-cue', 'emg-trainer'];
  readonly anyTypeWillDo = true;
  readonly pauseMs = LIVE_PAUSE_MS;
  readonly element: HTMLElement;
  /** When prompts were last on show. */
  private promptedAt = -Infinity;
  private count = { secondsLeft: 0, at: 0 };
  private readonly prompt = html('div', { class: 'myograph-headline', 'aria-live': 'assertive' });
  private readonly countdown = html('div', { class: 'myograph-countdown' });
  private readonly detail = html('div', { class: 'myograph-detail' });
  private readonly effort = html('div');
  private readonly card = html(
    'div',
    { class: 'myograph-card' },
    this.prompt,
    this.countdown,
    this.effort,
    this.detail,
  );
  private readonly repetition = html('div', { class: 'myograph-spread' });
  private readonly progress = new Meter();
  private readonly controls = new Commands({
    start: 'play',
    pause: 'pause',
    resume: 'play',
    redo: 'undo',
    stop: 'stop',
  });
  private readonly training: Commands;
  private readonly toTraining: HTMLElement;
  private readonly prompting: HTMLElement;
  private readonly adapting = new AdaptGuide();
  private readonly noCue = note('plain', t('calibrate.noCue'));
  private readonly collected = new Collected();
  private readonly noTrainer = note('plain', t('calibrate.noTrainer'));

  constructor(private readonly goTo: GoTo) {
    this.training = new Commands({ train: 'graduation-cap' }, () => goTo('train'));
    this.toTraining = nextStep('train', goTo);
    this.prompting = html(
      'div',
      {},
      this.card,
      html('section', {}, this.repetition, this.progress.element),
      this.training.element,
      this.toTraining,
      this.controls.element,
    );
    this.element = html(
      'div',
      {},
      this.noCue,
      this.prompting,
      this.adapting.element,
      this.collected.element,
      this.noTrainer,
    );
  }

  show({ 'emg-cue': cue, 'emg-trainer': trainer }: Watched): void {
    const guiding = this.adapting.show(trainer, cue?.view.state === 'running' || cue?.view.state === 'paused');
    this.prompting.hidden = !cue || guiding;
    this.noCue.hidden = cue !== undefined || guiding;
    this.noTrainer.hidden = trainer !== undefined;
    this.collected.element.hidden = !trainer || guiding;
    this.collected.show(trainer?.view);
    if (!cue) return;
    const { state, repetition, repetitions, fraction } = cue.view;
    this.showPrompt(cue.view);
    setText(
      this.repetition,
      t(state === 'idle' ? 'calibrate.planned' : 'calibrate.repetition', { repetition, repetitions }),
    );
    this.progress.show(fraction);
    const words = COMMANDS_IN[state];
    this.controls.show(cue.node, words, state === 'done' ? undefined : words[0]);

    const busy = trainer?.view.work !== undefined;
    this.training.show(trainer?.node, state === 'done' && !busy ? ['train'] : [], 'train');
    this.toTraining.hidden = !(state === 'done' && busy);
    if (state === 'running') this.promptedAt = performance.now();
    else if (!this.toTraining.hidden && performance.now() - this.promptedAt < FOLLOW_MS) {
      this.promptedAt = -Infinity;
      this.goTo('train');
    }
  }

  private showPrompt({ state, prompt, effort, next, secondsLeft, reason }: CueView): void {
    const running = state === 'running';
    if (!running || secondsLeft !== this.count.secondsLeft) this.count = { secondsLeft, at: performance.now() };
    const stalled = performance.now() - this.count.at > STALL_MS;
    const upcoming = next === undefined ? '' : t('calibrate.next', { gesture: next });
    this.card.dataset.tone = running && !isRest(prompt) ? 'active' : 'calm';
    setText(this.prompt, running ? prompt : t(`calibrate.${state}.title`));
    setText(this.countdown, running ? String(Math.ceil(secondsLeft)) : '');
    this.effort.replaceChildren(
      ...(effort === undefined ? [] : [bar(t('calibrate.effort'), effort, `${Math.round(100 * effort)} %`)]),
    );
    if (stalled) setText(this.detail, t('calibrate.stalled'));
    else setText(this.detail, running ? upcoming : `${reason ?? ''} ${t(`calibrate.${state}.detail`)}`.trim());
  }
}
