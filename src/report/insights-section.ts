// Draws the t-SNE of a model's embedding, and each channel's Shapley relevance to each gesture.
import { groupBy, naturalOrder, range } from '../base/arrays';
import type { Insights, MapPoint } from '../evaluation/insights/insights';
import type { Section } from './content';
import { heatMap } from './heat-map';
import { type Content, html, type Markup } from './markup';
import { muscleNetworkFigures } from './muscle-network-figures';
import { label, labelWidth, picture, seriesColour } from './svg';
import { folded, note, percent } from './tables';
import { timeRelevanceFigures } from './time-relevance-figures';

const [MAP_WIDTH, MAP_HEIGHT, MAP_MARGIN] = [760, 520, 16];
const LABEL_HEIGHT = 12;
const MOST_OPEN_PICTURES = 12;

function stretch(values: number[], size: number): (value: number) => number {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  return (value) => MAP_MARGIN + ((value - least) / (greatest - least || 1)) * (size - 2 * MAP_MARGIN);
}

/** The point closest to the others, which lies in the gesture's main cluster. */
function medoid(points: MapPoint[]): MapPoint {
  const spreads = points.map((a) => points.reduce((total, b) => total + Math.hypot(a.x - b.x, a.y - b.y), 0));
  return points[spreads.indexOf(Math.min(...spreads))];
}

function embeddingMap({ embedding }: Insights): Content {
  const x = stretch(
    embedding.map((point) => point.x),
    MAP_WIDTH,
  );
  const y = stretch(
    embedding.map((point) => point.y),
    MAP_HEIGHT,
  );
  const groups = [...groupBy(embedding, ({ gesture }) => gesture)].sort(([a], [b]) => naturalOrder(a, b));
  const dots = groups.map(
    ([gesture, points], index) =>
      html`<g style="fill:${seriesColour(index)}" opacity=".75"><title>${gesture}</title>${points.map((point) => html`<circle cx="${x(point.x)}" cy="${y(point.y)}" r="3"/>`)}</g>`,
  );
  const placed: { x: number; y: number; half: number }[] = [];
  const names = groups.map(([gesture, points]): Markup | undefined => {
    const [centre, half] = [medoid(points), labelWidth([gesture]) / 2];
    const box = { x: Math.min(MAP_WIDTH - half, Math.max(half, x(centre.x))), y: y(centre.y) - 8, half };
    const covered = placed.some(
      (other) => Math.abs(other.x - box.x) < other.half + half && Math.abs(other.y - box.y) < LABEL_HEIGHT,
    );
    if (covered) return undefined;
    placed.push(box);
    return label(gesture, box.x, box.y);
  });
  return [
    picture(
      't-SNE of the embedding',
      MAP_WIDTH,
      MAP_HEIGHT,
      [
        html`<rect class="frame" width="${MAP_WIDTH}" height="${MAP_HEIGHT}"/>`,
        dots,
        html`<g class="halo">${names}</g>`,
      ],
      groups.map(([gesture]) => gesture),
    ),
    note(
      `${embedding.length} test windows. Neighbours look alike to the model; the distances between clusters mean little.`,
    ),
  ];
}

function relevanceMap({ relevance, exact }: Insights): Content {
  const largest = Math.max(...relevance.map(({ channels }) => Math.max(...channels.map(Math.abs))));
  const fewest = Math.min(...relevance.map(({ windows }) => windows));
  const map = heatMap({
    caption: 'Shapley relevance: gesture by row, channel by column, in points of probability',
    rows: relevance.map(({ gesture }) => gesture),
    columns: range(relevance[0].channels.length).map((channel) => String(channel + 1)),
    cell(row, channel) {
      const value = relevance[row].channels[channel];
      if (Math.abs(value) < 0.0005) return undefined;
      return { shade: value / largest, text: percent(value), tooltip: `channel ${channel + 1}: ${percent(value)}` };
    },
  });
  const method = exact ? 'over every subset of channels' : 'in one random order each, so single cells are noisy';
  return [
    map,
    note(
      `How much a gesture's probability rises (blue) or falls (orange) when a channel of its window replaces that of another gesture's. A row adds up to the whole change; the strongest shade is ${percent(largest)} points. Each gesture rests on ${fewest} or more random pairs of test windows, ${method}.`,
    ),
  ];
}

export function insightsSection(insights: Insights): Section {
  const { model, subjects, embedding, relevance, overTime = [], networks = [] } = insights;
  const body = [
    html`<p>One fold's model, on the test windows of subject${subjects.length > 1 && 's'} ${subjects.join(', ')}.</p>`,
    embedding.length > 0 && embeddingMap(insights),
    relevance.length > 0 && relevanceMap(insights),
    overTime.length > 0 &&
      folded('Relevance over time', timeRelevanceFigures(overTime), overTime.length <= MOST_OPEN_PICTURES),
    networks.length > 0 &&
      folded(
        `Muscle networks of subject ${subjects[0]}`,
        muscleNetworkFigures(networks),
        networks.length <= MOST_OPEN_PICTURES,
      ),
  ];
  return { title: `Inside ${model}`, body };
}
