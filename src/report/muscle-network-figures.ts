// Draws each gesture's muscle network, with the channels on a circle.
import { range } from '../base/arrays';
import type { MuscleNetwork } from '../evaluation/insights/muscle-networks';
import { type Content, html, type Markup } from './markup';
import { label, picture, seriesColour } from './svg';
import { note } from './tables';

const [SIZE, RADIUS] = [260, 104];
const REGIONS = 8;
const MOST_NUMBERED = 16;

function networkPicture({ gesture, channels, edges }: MuscleNetwork): Markup {
  const place = (channel: number, radius = RADIUS): [number, number] => {
    const angle = (2 * Math.PI * channel) / channels;
    return [SIZE / 2 + radius * Math.sin(angle), SIZE / 2 - radius * Math.cos(angle)];
  };
  const colourOf = (channel: number): string => seriesColour(Math.floor((REGIONS * channel) / channels));
  const widest = Math.min(4, 12 / Math.sqrt(channels));
  const chords = edges.toReversed().map(({ source, target, correlation }) => {
    const [[x1, y1], [x2, y2]] = [place(source), place(target)];
    // Bent inwards, or a line between neighbours would hide under them.
    const [bendX, bendY] = [x1 + x2, y1 + y2].map((twice) => SIZE / 2 + 0.55 * (twice / 2 - SIZE / 2));
    return html`<path d="M${x1} ${y1}Q${bendX} ${bendY} ${x2} ${y2}" stroke="${colourOf(source)}" stroke-width="${0.2 + widest * correlation}" opacity="${0.1 + 0.8 * correlation}"><title>${source + 1} and ${target + 1}: ${correlation}</title></path>`;
  });
  const dots = range(channels).map((channel) => {
    const [x, y] = place(channel);
    return [
      html`<circle cx="${x}" cy="${y}" r="${Math.min(5, (2.6 * RADIUS) / channels)}" fill="${colourOf(channel)}"/>`,
      channel % Math.ceil(channels / MOST_NUMBERED) === 0 && label(String(channel + 1), ...place(channel, RADIUS + 15)),
    ];
  });
  return picture(`Muscle network: ${gesture}`, SIZE, SIZE, [html`<g fill="none">${chords}</g>`, dots]);
}

export function muscleNetworkFigures(networks: MuscleNetwork[]): Content {
  return [
    html`<div class="beside">${networks.map(networkPicture)}</div>`,
    note(
      `A heavier line is a stronger absolute correlation between two channels, on the same scale for every gesture. Each picture has its ${networks[0].edges.length} strongest pairs, averaged over up to ${Math.max(...networks.map(({ windows }) => windows))} test windows. Colours mark runs of neighbouring channel numbers.`,
    ),
  ];
}
