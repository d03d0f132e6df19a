// Draws one window of each gesture, shaded where it speaks for or against that gesture.
import type { TimeRelevance } from '../evaluation/insights/time-relevance';
import { type Content, html, type Markup } from './markup';
import { label, picture } from './svg';
import { figure, note, percent } from './tables';

const [LEFT, WIDTH, ROW_HEIGHT] = [28, 290, 38];

function windowPicture({ gesture, lengthMs, channels }: TimeRelevance): Markup {
  const largest = Math.max(1e-9, ...channels.flatMap(({ relevance }) => relevance.map(Math.abs)));
  const rows = channels.map(({ channel, trace, relevance }, row) => {
    const [top, cell] = [row * ROW_HEIGHT, WIDTH / relevance.length];
    const [least, greatest] = [Math.min(...trace), Math.max(...trace)];
    const heightOf = (value: number): number =>
      top + 3 + (ROW_HEIGHT - 6) * ((greatest - value) / (greatest - least || 1));
    return [
      label(String(channel + 1), LEFT - 6, top + ROW_HEIGHT / 2, 'end'),
      relevance.map(
        (value, at) =>
          html`<rect class="${value < 0 ? 'negative' : 'positive'}" x="${LEFT + at * cell}" y="${top}" width="${cell}" height="${ROW_HEIGHT}" opacity="${(0.6 * Math.abs(value)) / largest}"><title>channel ${channel + 1}: ${percent(value)}</title></rect>`,
      ),
      html`<polyline class="trace" points="${trace.map((value, at) => html`${LEFT + (WIDTH * (at + 0.5)) / trace.length},${heightOf(value)} `)}"/>`,
    ];
  });
  const bottom = channels.length * ROW_HEIGHT;
  return picture(`Relevance over time: ${gesture}`, LEFT + WIDTH + 4, bottom + 22, [
    html`<rect class="frame" x="${LEFT}" width="${WIDTH}" height="${bottom}"/>`,
    rows,
    label('0', LEFT, bottom + 12, 'start'),
    label(`${figure(lengthMs)} ms`, LEFT + WIDTH, bottom + 12, 'end'),
  ]);
}

export function timeRelevanceFigures(windows: TimeRelevance[]): Content {
  const [{ orders, channels }] = windows;
  return [
    html`<div class="beside">${windows.map(windowPicture)}</div>`,
    note(
      `The middle test window of each gesture, as the model gets it, on the ${channels.length} channels that matter most. A blue stretch raises the gesture's probability and an orange one lowers it. Each picture and each trace has its own scale. The values are means over ${orders} random order${orders > 1 ? 's' : ''}, so single cells are noisy.`,
    ),
  ];
}
