// Calibrating by prompts, or adapting without them.
import { type Child, html, setText } from '../../../editor/dom';
import type { CueView } from '../../../shared/views';
import { isCalibrating, type ScreenState } from '../../state';
import { announce } from '../announcements';
import { action, actions, type Guide, heading, meter, note, region, type Step, strong } from '../parts';
import { isResting, pictureOf, tileOf, tiles } from '../pictures';
import { Prompt } from '../prompt';
import { PictureChooser } from './picture-chooser';

/** A cue counts samples, so its count stands still when none come. */
const STALL_MS = 1500;

function upcoming({ next, stalled }: { next?: string; stalled: boolean }): Child[] {
  if (stalled) return [note('error', strong('No signal.'), 'The count waits for it.')];
  if (next === undefined) return [];
  return [pictureOf(next, 'small'), html('span', {}, 'Next: ', strong(isResting(next) ? 'relax' : next))];
}

export class CalibrateStep implements Step {
  readonly needs = 'trainer';
  readonly element: HTMLElement;
  private readonly pictures: PictureChooser;
  private readonly ready: HTMLElement;
  private readonly prompt: Prompt;
  private readonly next = region(upcoming, { class: 'next' });
  private readonly round = html('p');
  private readonly progress = meter('Calibration');
  private readonly effort = meter('Effort');
  private readonly ramp = html('div', { class: 'effort' }, 'Push as hard as the bar shows.', this.effort);
  private readonly heard = meter('Signal heard so far');
  private count = { fraction: 0, at: 0 };

  private readonly offer = region(({ canPrompt, canAdapt }: { canPrompt: boolean; canAdapt: boolean }) => [
    canPrompt && html('p', {}, 'Make each gesture when its picture appears, and hold it until the count runs out.'),
    canAdapt &&
      html('p', {}, 'You have calibrated before. If the electrodes were only put on again, adapting will do.'),
    !canPrompt && !canAdapt && note('plain', 'This flow has no emg-cue on its tab, so it cannot prompt you.'),
    actions(
      canPrompt && action('Start calibrating', () => this.guide.send('cue', 'start'), 'main'),
      canAdapt && action('Adapt', () => this.guide.send('trainer', 'adapt'), 'main'),
      canPrompt && this.pictures.toggle,
    ),
  ]);

  private readonly paused = region((cue?: Pick<CueView, 'reason'>) => [
    cue && heading('Paused'),
    cue && html('p', {}, cue.reason ?? '', ' Relax, and go on when you are ready.'),
    cue &&
      actions(
        action('Go on', () => this.guide.send('cue', 'resume'), 'main'),
        action('Repeat this round', () => this.guide.send('cue', 'redo')),
        action('Give up', () => this.guide.send('cue', 'stop')),
      ),
  ]);

  private readonly listening = region((gestures?: string[]) => {
    if (!gestures) return [];
    announce('Go through your gestures', 'go');
    return [
      heading('Go through your gestures'),
      html('p', {}, 'Hold each for about 3 seconds, in any order, and go round again until the bar is full.'),
      tiles(gestures.map((gesture) => tileOf(gesture))),
      this.heard,
      note('warning', 'Your device may move meanwhile.'),
      actions(action('Cancel', () => this.guide.send('trainer', 'cancel'))),
    ];
  });

  constructor(private readonly guide: Guide) {
    this.pictures = new PictureChooser(guide);
    this.ready = html('div', { class: 'region' }, heading('Your gestures'), this.pictures.element, this.offer.element);
    const pause = action('Pause', () => guide.send('cue', 'pause'));
    this.prompt = new Prompt(this.ramp, this.next.element, this.round, this.progress, actions(pause));
    this.element = html('section', {}, this.ready, this.prompt.element, this.paused.element, this.listening.element);
  }

  enter(): void {
    this.pictures.reset();
  }

  show({ views, gestures }: ScreenState): void {
    const { cue, trainer } = views;
    const listening = trainer?.adapting?.state === 'listening';
    this.ready.hidden = listening || isCalibrating(views);
    this.pictures.show(gestures);
    this.offer.show({ canPrompt: cue !== undefined, canAdapt: trainer?.adapting !== undefined });
    this.listening.show(listening ? trainer.adapting?.gestures : undefined);
    this.heard.value = trainer?.work?.fraction ?? 0;
    this.paused.show(cue?.state === 'paused' ? { reason: cue.reason } : undefined);
    if (cue?.state === 'running') this.showPrompt(cue);
    else this.prompt.hide();
  }

  private showPrompt({ prompt, next, secondsLeft, repetition, repetitions, fraction, effort }: CueView): void {
    if (fraction !== this.count.fraction || this.prompt.element.hidden)
      this.count = { fraction, at: performance.now() };
    this.prompt.show(prompt, secondsLeft);
    this.next.show({ next, stalled: performance.now() - this.count.at > STALL_MS });
    setText(this.round, `Round ${repetition} of ${repetitions}`);
    this.progress.value = fraction;
    this.ramp.hidden = effort === undefined;
    this.effort.value = effort ?? 0;
  }
}
