// A prompt: the gesture's picture, its name, a countdown, and a tone when it changes.
import { type Child, html, setText } from '../../editor/dom';
import { announce, play } from './announcements';
import { heading, region, setName } from './parts';
import { isResting, pictureOf } from './pictures';

export class Prompt {
  private readonly picture = region((gesture?: string) => [gesture !== undefined && pictureOf(gesture, 'large')]);
  private readonly name = heading();
  private readonly count = html('div', { class: 'count', role: 'timer', 'aria-label': 'Seconds left' });
  readonly element: HTMLElement;
  private shown?: { gesture: string; seconds: number };

  constructor(...below: Child[]) {
    const beside = html('div', { class: 'beside' }, this.name, this.count, ...below);
    this.element = html('div', { class: 'stage prompt' }, this.picture.element, beside);
  }

  show(gesture: string, secondsLeft: number, resting = isResting(gesture)): void {
    const [name, seconds] = [resting ? 'Relax' : gesture, Math.ceil(secondsLeft)];
    if (gesture !== this.shown?.gesture) announce(name, resting ? 'relax' : 'go');
    else if (resting && seconds < this.shown.seconds && seconds > 0) play('tick');
    this.shown = { gesture, seconds };
    this.element.hidden = false;
    this.element.dataset.tone = resting ? 'calm' : 'active';
    this.picture.show(gesture);
    setName(this.name, name);
    setText(this.count, String(seconds));
  }

  hide(): void {
    this.element.hidden = true;
    this.shown = undefined;
    this.picture.show(undefined);
  }
}
