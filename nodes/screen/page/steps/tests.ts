// The tests of control. The gateway runs and times them; this only shows them.
import { type Child, html, setText } from '../../../editor/dom';
import type { ControlTestView } from '../../../shared/views';
import type { ScreenState } from '../../state';
import { announce } from '../announcements';
import { action, actions, type Guide, heading, meter, note, region, type Step } from '../parts';
import { isResting } from '../pictures';
import { Prompt } from '../prompt';
import { figureCards, TEST_NAMES } from './figures';
import { TargetBoard } from './target-board';

type Outcome = Pick<ControlTestView, 'test' | 'figures' | 'error'> & { saved: boolean };

function progressOf({ trial, trials, phase, lastCompleted }: ControlTestView): string {
  if (phase === 'paused') return 'Waiting for signal';
  const last = phase === 'rest' && lastCompleted !== undefined ? (lastCompleted ? 'Well done. ' : 'Time was up. ') : '';
  return `${last}Trial ${trial} of ${trials}`;
}

export class TestsStep implements Step {
  readonly needs = 'control-test';
  readonly element: HTMLElement;
  private readonly menu = region((outcome: Outcome) => this.menuAfter(outcome));
  private readonly held = meter('Held so far');
  private readonly motionTrial = html('p');
  private readonly motion: Prompt;
  private readonly board = new TargetBoard();
  private readonly task = heading();
  private readonly targetTrial = html('p');
  private readonly target: HTMLElement;
  private wasRunning = false;
  private told = '';

  constructor(private readonly guide: Guide) {
    const end = (): HTMLElement => actions(action('End the test', () => guide.send('control-test', 'stop')));
    this.motion = new Prompt(this.held, this.motionTrial, end());
    const beside = html('div', { class: 'beside' }, this.task, this.targetTrial, this.board.legend.element, end());
    this.target = html('div', { class: 'stage' }, html('div', { class: 'region' }, this.board.element), beside);
    this.element = html('section', {}, this.menu.element, this.motion.element, this.target);
  }

  show({ views: { 'control-test': view }, person }: ScreenState): void {
    if (!view) return;
    const { state, test, figures, error, phase, gesture = 'rest', secondsLeft = 0, right = 0, needed = 1 } = view;
    const running = state === 'running';
    if (this.wasRunning && (error || state === 'done'))
      announce(error ?? 'The test is over.', error ? 'alarm' : 'done');
    this.wasRunning = running;
    this.menu.element.hidden = running;
    this.target.hidden = !(running && test === 'target');
    if (!running) this.menu.show({ test, figures, error, saved: person !== undefined });
    if (running && test === 'motion') {
      this.motion.show(gesture, secondsLeft, phase !== 'trial');
      this.held.value = right / needed;
      setText(this.motionTrial, progressOf(view));
    } else this.motion.hide();
    if (this.target.hidden) this.told = '';
    else this.showTarget(view);
  }

  private showTarget(view: ControlTestView): void {
    const { phase, gesture = 'rest', dwell = 0, secondsLeft = 0 } = view;
    const task = phase === 'trial' ? (dwell > 0 ? 'Stay there' : 'Reach the ring') : 'Relax';
    // For someone who cannot see the field, the gesture that leads to the target is spoken.
    const told = task === 'Reach the ring' && !isResting(gesture) ? `Steer with ${gesture}` : task;
    const begins = phase === 'trial' && ['', 'Relax'].includes(this.told);
    if (told !== this.told) announce(told, begins ? 'go' : task === 'Relax' ? 'relax' : undefined);
    this.told = told;
    setText(this.task, task);
    setText(this.targetTrial, `${progressOf(view)} · ${Math.ceil(secondsLeft)} s`);
    this.board.show(view);
  }

  private menuAfter({ test, figures, error, saved }: Outcome): Child[] {
    const offer = (name: string, what: string): HTMLElement => {
      const start = action(TEST_NAMES[name], () => this.guide.send('control-test', name), 'main');
      return html('div', { class: 'offer' }, start, html('p', {}, what));
    };
    return [
      heading(figures && test ? `Your ${TEST_NAMES[test]}` : 'Tests of control'),
      error && note('error', error),
      figures && figureCards(figures),
      !saved && note('warning', "Nobody is chosen, so the results go into no person's record."),
      offer('motion', 'Make the gesture in the picture as quickly as you can, and hold it until the bar is full.'),
      offer(
        'target',
        'Steer the dot into the ring with your gestures, and relax there. The harder you push, the faster it moves.',
      ),
    ];
  }
}
