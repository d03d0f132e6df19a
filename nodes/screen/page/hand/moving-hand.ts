// A hand that moves smoothly to each pose that it is given.
import { html } from '../../../editor/dom';
import { type Frame, paintHand } from './paint';
import { blended, FIGURES, type Pose } from './poses';

/** The wrist stays in one place, and every pose fits. */
const FRAME: Frame = { centre: [-5, 1.5, 0], sideCm: 39 };
const MOVE_MS = 160;

export class MovingHand {
  readonly element = html('canvas', { width: 800, height: 800 });
  private now: Pose = FIGURES.rest;
  private goal = '';
  private frame = 0;

  moveTo(pose: Pose): void {
    const goal = JSON.stringify(pose);
    if (goal === this.goal) return;
    this.goal = goal;
    const [from, startedAt] = [this.now, performance.now()];
    const atOnce = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = (): void => {
      const share = atOnce ? 1 : Math.min(1, (performance.now() - startedAt) / MOVE_MS);
      this.now = blended(from, [[pose, share * (2 - share)]]);
      paintHand(this.element, share < 1 ? this.now : pose, FRAME);
      if (share < 1) this.frame = requestAnimationFrame(step);
    };
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(step);
  }
}
