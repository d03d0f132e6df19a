// The report of a pruning: the electrode grid with its edges or chosen electrodes, and the sweep's table.
import type { ScoredEdge } from '../graph/graph-file';
import { gridLayout } from '../graph/layouts';
import type { Layout } from '../signal/graph-types';
import type { Pruning } from '../tasks/prune';
import type { RankedElectrode } from '../training/pruning/rank-electrodes';
import type { EdgeRanking } from '../training/pruning/ranking';
import type { Sweep, SweepScores } from '../training/pruning/sweep';
import { lineChart } from './charts';
import type { Section } from './content';
import { html, type Markup } from './markup';
import { writeReport } from './report';
import { label, picture, seriesColour } from './svg';
import { figure, folded, note, percent, table } from './tables';

const CELL = 44;
const RADIUS = 11;
/** Keeps the two directions of an edge apart. */
const LANE = 2.5;

interface Places {
  width: number;
  height: number;
  of: Map<number, [number, number]>;
}

/** A tall grid lies on its side, to fit the page. */
function placesOf({ kind, rows, columns, cells }: Layout): Places {
  const size = Math.max(4, columns / Math.PI + 1) * CELL;
  const place = (cell: number): [number, number] => {
    const angle = (2 * Math.PI * cell) / columns;
    if (kind === 'ring')
      return [size / 2 + ((size - CELL) / 2) * Math.sin(angle), size / 2 - ((size - CELL) / 2) * Math.cos(angle)];
    const [across, along] = [((cell % columns) + 0.5) * CELL, (Math.floor(cell / columns) + 0.5) * CELL];
    return rows > columns ? [along, across] : [across, along];
  };
  const [width, height] =
    kind === 'ring' ? [size, size] : [Math.max(rows, columns) * CELL, Math.min(rows, columns) * CELL];
  return {
    width,
    height,
    of: new Map(cells.flatMap((channel, cell) => (channel < 0 ? [] : [[channel, place(cell)]]))),
  };
}

function electrodesPicture(caption: string, places: Places, edges: ScoredEdge[], chosen: number[] = []): Markup {
  const scores = edges.map(({ score }) => score).sort((a, b) => a - b);
  const [least, span] = [scores[0], scores[scores.length - 1] - scores[0] || 1];
  const lines = edges.map(({ source, target, score }) => {
    const [from, to] = [places.of.get(source), places.of.get(target)];
    if (!from || !to || source === target) return false;
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const [lane, weight] = [LANE / Math.hypot(dx, dy), (score - least) / span];
    return html`<path d="M${from[0] - lane * dy} ${from[1] + lane * dx}l${dx} ${dy}" stroke="${seriesColour(0)}" stroke-width="${0.5 + 3.5 * weight}" opacity="${0.15 + 0.85 * weight}"><title>${source + 1} to ${target + 1}: ${score}</title></path>`;
  });
  const dots = [...places.of].map(
    ([channel, [x, y]]) =>
      html`<circle cx="${x}" cy="${y}" r="${RADIUS}" fill="var(--page)" stroke="${chosen.includes(channel) ? seriesColour(1) : 'var(--muted)'}" stroke-width="${chosen.includes(channel) ? 4 : 1}"/>${label(String(channel + 1), x, y)}`,
  );
  return picture(caption, places.width, places.height, [lines, dots]);
}

function edgesSection(places: Places, kept: ScoredEdge[], { edges, byGesture, windows }: EdgeRanking): Section {
  const ofGesture = byGesture.map(({ gesture, windows: count, scores }) =>
    electrodesPicture(
      `${gesture} (${count} windows)`,
      places,
      edges.map((edge, index) => ({ ...edge, score: scores[index] })),
    ),
  );
  return {
    title: 'Edges',
    body: [
      note(
        `Scores are GNNExplainer's mean masks over ${windows} windows; a heavier line scores higher. Pictures count electrodes from 1, files from 0.`,
      ),
      electrodesPicture(`All ${edges.length} edges`, places, edges),
      electrodesPicture(`The ${kept.length} edges that were kept`, places, kept),
      folded('For each gesture', ofGesture, byGesture.length <= 8),
    ],
    tables: { edges: edges.map((edge, index) => ({ ...edge, kept: index < kept.length })) },
  };
}

function sweepSection({ rows, chosenEdges }: Sweep): Section {
  const cells = ({ accuracy, macroF1, gesturesOver10PercentError, predictMs }: SweepScores): string[] => [
    percent(accuracy),
    percent(macroF1),
    figure(gesturesOver10PercentError),
    figure(predictMs),
  ];
  const on = rows[0].test ? 'test' : 'validation';
  const series = (['ranked', 'random'] as const).map((name) => ({
    name,
    lines: [
      rows
        .filter(({ choice }) => choice === name)
        .map((row): [number, number] => [row.edges, 100 * (row.test ?? row.validation).accuracy]),
    ],
  }));
  return {
    title: 'Graph sizes',
    body: [
      note(`Each row is a network trained anew. ${chosenEdges} edges did best on the validation windows.`),
      table(
        [
          'Edges',
          'Kept',
          'Validation accuracy, %',
          `Accuracy (${on}), %`,
          'Macro F1, %',
          'Gestures over 10 % error',
          'Prediction, ms',
        ],
        rows.map((row) => [
          row.edges,
          row.choice,
          percent(row.validation.accuracy),
          ...cells(row.test ?? row.validation),
        ]),
      ),
      lineChart({ caption: `Accuracy (${on}), %`, xTitle: 'edges', series }),
    ],
    tables: {
      sweep: rows.flatMap(({ edges, choice, validation, test }) => [
        { edges, choice, on: 'validation', ...validation },
        ...(test ? [{ edges, choice, on: 'test', ...test }] : []),
      ]),
    },
  };
}

function electrodesSection(places: Places, chosen: number[], ranking: RankedElectrode[]): Section {
  const rows = ranking.map(({ channel, separation }, index) => [index + 1, channel + 1, figure(separation)]);
  return {
    title: 'Electrodes',
    body: [
      electrodesPicture(`Wire electrodes ${chosen.map((channel) => channel + 1).join(', ')}`, places, [], chosen),
      note(
        'Separation is how far apart the closest gestures are, in standard deviations, with an electrode and those above it. This page counts electrodes from 1, files from 0.',
      ),
      folded('All electrodes, best first', table(['Rank', 'Electrode', 'Separation'], rows)),
    ],
    tables: { electrodes: ranking.map((electrode) => ({ ...electrode, kept: chosen.includes(electrode.channel) })) },
  };
}

export function reportPruning(path: string, pruning: Pruning): Promise<string[]> {
  const {
    nodes,
    layout = gridLayout(Math.ceil(nodes / 8), 8, nodes),
    edges,
    electrodes = [],
    ranking,
    sweep,
    electrodeRanking,
  } = pruning;
  const places = placesOf(layout);
  const sections = [
    ...(sweep ? [sweepSection(sweep)] : []),
    ...(ranking ? [edgesSection(places, edges, ranking)] : []),
    ...(electrodeRanking ? [electrodesSection(places, electrodes, electrodeRanking)] : []),
  ];
  return writeReport(path, { title: 'Pruning', evaluations: [], sections });
}
