// Each electrode's activity on its layout. A click chooses the channel.
import type { ScopePicture } from '../../scope/view';
import { boardFor, numberOn } from '../charts/electrodes';
import { drawnFrom, html, svg } from '../dom';

const HEIGHT_PX = 220;
/** From quiet to active; lightness rises all the way. */
const RAMP = ['#1b2a49', '#2c5fa8', '#2fa7a0', '#f5e663'];

function colourOf(level: number): string {
  const place = Math.min(level, 0.999) * (RAMP.length - 1);
  const step = Math.floor(place);
  return `color-mix(in oklab, ${RAMP[step + 1]} ${Math.round(100 * (place - step))}%, ${RAMP[step]})`;
}

export class HeatMap {
  readonly element = html('div', { class: 'myograph-heat' });
  private cells = new Map<number, SVGElement>();
  private readonly lay: (layout: ScopePicture['layout']) => void;

  constructor(choose: (channel: number) => void) {
    this.lay = drawnFrom(this.element, (layout) => {
      const { element, electrodes } = boardFor(layout, HEIGHT_PX);
      this.cells = new Map();
      for (const electrode of electrodes) {
        const { channel, x, y } = electrode;
        const shape = { x: x - 0.45, y: y - 0.45, width: 0.9, height: 0.9, rx: layout.kind === 'ring' ? 0.45 : 0.14 };
        const cell = svg('g', {}, svg('title', {}, String(channel + 1)), svg('rect', shape));
        if (layout.rows <= 8 && layout.columns <= 16) cell.append(numberOn(electrode, 0.38));
        cell.addEventListener('click', () => choose(channel));
        this.cells.set(channel, element.appendChild(cell));
      }
      return [element];
    });
  }

  /** `fullScale` is the RMS that gets the brightest colour. */
  show({ layout, levels, channel: chosen, quality }: ScopePicture, fullScale: number): void {
    this.lay(layout);
    const faulty = new Set(Object.values(quality?.faults ?? {}).flat());
    for (const [channel, cell] of this.cells) {
      const level = levels[channel] / fullScale;
      cell.style.fill = colourOf(level);
      cell.classList.toggle('myograph-bright', level > 0.6);
      cell.classList.toggle('myograph-faulty', faulty.has(channel));
      cell.classList.toggle('myograph-chosen', channel === chosen);
    }
  }
}
