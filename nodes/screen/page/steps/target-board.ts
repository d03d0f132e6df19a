// The target test's field: a cursor, its target, and the gesture that steers each way.
import type { Point, Steering } from '../../../../src/control/test-prompt';
import { html, svg } from '../../../editor/dom';
import type { ControlTestView } from '../../../shared/views';
import { region } from '../parts';
import { pictureOf } from '../pictures';

const ARROWS: Record<keyof Steering, string> = { left: '←', right: '→', up: '↑', down: '↓' };

function place(element: SVGElement, { x, y }: Point): void {
  element.style.transform = `translate(${100 * x}px, ${-100 * y}px)`;
}

export class TargetBoard {
  private readonly ring = svg('circle', { class: 'ring' });
  private readonly dwell = svg('circle', { class: 'dwell' });
  private readonly target = svg('g', {}, this.ring, this.dwell);
  private readonly cursor = svg('circle', { class: 'cursor', r: 4.5 });
  readonly element = svg(
    'svg',
    { class: 'field', viewBox: '-105 -105 210 210', role: 'img', 'aria-label': 'The cursor and its target' },
    svg('path', { d: 'M-100 0H100M0-100V100' }),
    this.target,
    this.cursor,
  );
  readonly legend = region(
    (steering: Steering) =>
      (Object.keys(ARROWS) as (keyof Steering)[]).map((way) => {
        const arrow = html('span', { role: 'img', 'aria-label': way }, ARROWS[way]);
        const words = html('strong', {}, arrow, ' ', steering[way]);
        return html('div', { 'data-way': way }, pictureOf(steering[way], 'small'), words);
      }),
    { class: 'steering' },
  );

  show({ cursor = { x: 0, y: 0 }, target, dwell = 0, steering, gesture }: ControlTestView): void {
    this.legend.show(steering);
    for (const way of this.legend.element.querySelectorAll<HTMLElement>('[data-way]')) {
      way.dataset.tone = steering[way.dataset.way as keyof Steering] === gesture ? 'active' : 'calm';
    }
    place(this.cursor, cursor);
    this.target.style.display = target ? '' : 'none';
    if (!target) return;
    place(this.target, target);
    this.ring.setAttribute('r', String(100 * target.radius));
    this.dwell.setAttribute('r', String(100 * target.radius * dwell));
  }
}
