// Each gesture's error over the subjects, as a box plot (the figure for Massa 2022, Table I).
import type { GestureErrors } from '../evaluation/summary';
import { axisOver, gridLine } from './charts';
import { type Content, html, type Markup } from './markup';
import { label, labelWidth, picture, seriesColour } from './svg';
import { figure, note, percent } from './tables';

const [LEFT, TOP, BOTTOM] = [40, 10, 230];
const WEAK_PERCENT = 10;

/** Interpolates between ascending values, as NumPy does. */
function quantile(ascending: number[], share: number): number {
  const place = share * (ascending.length - 1);
  const [below, above] = [ascending[Math.floor(place)], ascending[Math.ceil(place)]];
  return below + (place % 1) * (above - below);
}

export function spreadChart(gestures: GestureErrors[]): Content {
  const step = Math.max(14, Math.min(70, 960 / gestures.length));
  const right = LEFT + step * gestures.length;
  const percents = gestures.map(({ subjects }) => subjects.map(({ error }) => 100 * error).sort((a, b) => a - b));
  const y = axisOver([0, WEAK_PERCENT, ...percents.flat()], BOTTOM, TOP);
  const namesWidth = labelWidth(gestures.map(({ gesture }) => gesture));
  const upright = namesWidth > step;
  const box = ({ gesture, mean, sd }: GestureErrors, at: number): Markup => {
    const [x, half] = [LEFT + (at + 0.5) * step, 0.3 * step];
    const [least, lower, median, upper, greatest] = [0, 0.25, 0.5, 0.75, 1].map((share) =>
      y.place(quantile(percents[at], share)),
    );
    return html`<g stroke="${seriesColour(0)}"><title>${gesture}: mean ${percent(mean)} %${sd !== null && `, SD ${percent(sd)}`}</title>
      <path d="M${x} ${least}V${lower}M${x} ${upper}V${greatest}M${x - half} ${median}h${2 * half}"/>
      <rect x="${x - half}" y="${upper}" width="${2 * half}" height="${lower - upper}" fill="${seriesColour(0)}" fill-opacity=".2"/></g>
      <circle cx="${x}" cy="${y.place(100 * mean)}" r="2.5"/>
      ${upright ? label(gesture, x, BOTTOM + 8, 'end', -90) : label(gesture, x, BOTTOM + 14)}`;
  };
  return [
    picture("Each gesture's error over the subjects, %", right + 8, BOTTOM + (upright ? namesWidth + 16 : 26), [
      y.ticks.map((tick) => [
        gridLine(LEFT, y.place(tick), right, y.place(tick)),
        label(figure(tick), LEFT - 6, y.place(tick), 'end'),
      ]),
      html`<path class="limit" d="M${LEFT} ${y.place(WEAK_PERCENT)}H${right}"/>`,
      gestures.map(box),
    ]),
    note(
      'A box spans the middle half of the subjects, and its whiskers all of them. The dot is the mean, and the dashed line 10 %.',
    ),
  ];
}
