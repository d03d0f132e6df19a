// The report of a replay: the figures of its commands, and each recording's labels above what was commanded.
import { groupBy } from '../base/arrays';
import { type CommandScores, type ScoredStream, type Stretch, summaryOf } from '../evaluation/command-scores';
import type { Replay } from '../live/replay-flow';
import { dotChart } from './charts';
import type { Section } from './content';
import { html, type Markup } from './markup';
import { writeReport } from './report';
import { label, picture, seriesColour } from './svg';
import { figure, folded, note, percent, table } from './tables';

const MAX_TIMELINES = 100;
const TIMELINE = { left: 72, width: 960, row: 22 };

function contractionsSection({ contractions }: CommandScores): Section {
  const byGesture = [...groupBy(contractions, ({ gesture }) => gesture)];
  const rows = [['All', contractions] as const, ...byGesture].map(([name, own]) => {
    const { delayMs, wrongCommands, held } = summaryOf(own);
    return [name, own.length, delayMs === null ? 'never' : figure(delayMs), wrongCommands.toFixed(2), percent(held)];
  });
  const delays = byGesture.map(([name, own]) => ({
    name,
    dots: own.flatMap(({ stream, delayMs }) => (delayMs === null ? [] : { name: stream, value: delayMs })),
  }));
  return {
    title: 'Contractions',
    body: [
      table(['Gesture', 'Contractions', 'Median delay, ms', 'Wrong commands in each', 'Hold commanded, %'], rows),
      note(
        "The delay runs from the muscle's onset to the right command, without the time that the computer takes. Wrong commands count until 1.5 s after the cue ends. The hold begins 0.5 s after the onset.",
      ),
      dotChart(
        'Delay of each contraction, ms',
        delays.filter(({ dots }) => dots.length > 0),
      ),
    ],
    tables: { contractions: contractions.map((contraction) => ({ ...contraction })) },
  };
}

function labelsSection({ byLabel }: CommandScores): Section {
  const rows = byLabel.map((row) => [row.label, figure(row.seconds), ...[row.right, row.wrong, row.none].map(percent)]);
  return {
    title: 'Time by label',
    body: [
      table(['Label', 'Seconds', 'Right command, %', 'Wrong command, %', 'No command, %'], rows),
      note('The first 0.5 s of each labelled stretch is left out. At rest, no command is the right result.'),
    ],
    tables: { labels: byLabel.map((row) => ({ ...row })) },
  };
}

function timeline({ stream, sampleRate, labels, commands, rectified }: ScoredStream, gestures: string[]): Markup {
  const { left, width, row } = TIMELINE;
  const samples = rectified.length;
  const place = (sample: number): number => left + (width * Math.min(sample, samples)) / samples;
  const bars = (title: string, stretches: Stretch[], y: number): Markup =>
    html`${label(title, left - 8, y + row / 2, 'end')}<rect class="frame" x="${left}" y="${y}" width="${width}" height="${row}"/>${stretches
      .filter(({ name }) => gestures.includes(name))
      .map(
        ({ name, from, to }) =>
          html`<rect x="${place(from)}" y="${y}" width="${Math.max(1, place(to) - place(from))}" height="${row}" fill="${seriesColour(gestures.indexOf(name))}"><title>${name}, from ${(from / sampleRate).toFixed(2)} s</title></rect>`,
      )}`;
  return picture(
    stream,
    left + width + 2,
    3 * row + 4,
    [
      bars('Label', labels, 1),
      bars('Command', commands, row + 4),
      label('0 s', left, 2.5 * row + 4, 'start'),
      label(`${figure(samples / sampleRate)} s`, left + width, 2.5 * row + 4, 'end'),
    ],
    gestures,
  );
}

function decisionsSection({ decisions, commands, safeStates, labelled, idle }: Replay): Section {
  const shown = labelled.slice(0, MAX_TIMELINES);
  const names = shown.flatMap((stream) => [...stream.labels, ...stream.commands].map(({ name }) => name));
  const gestures = [...new Set(names)].filter((name) => !idle.includes(name));
  const unknown = decisions.filter((decision) => decision.unknown).length;
  const safe = Object.entries(safeStates).map(([reason, count]) => [`Safe state: ${reason}`, count]);
  return {
    title: 'Decisions',
    body: [
      table(['Decision', 'Times'], [['A command', commands], ['Unknown movement', unknown], ...safe]),
      shown.length > 0 &&
        folded(
          `Labels and commands in ${shown.length} of ${labelled.length} recordings`,
          shown.map((stream) => timeline(stream, gestures)),
          true,
        ),
    ],
    tables: {
      decisions: decisions.map(({ badChannels, outputs = {}, ...decision }) => ({
        ...decision,
        badChannels: badChannels?.join(' '),
        ...Object.fromEntries(Object.entries(outputs).map(([name, value]) => [`output ${name}`, value])),
      })),
    },
  };
}

export function reportReplay(path: string, flowName: string, replay: Replay): Promise<string[]> {
  const { scores } = replay;
  const sections = [
    ...(scores?.contractions.length ? [contractionsSection(scores)] : []),
    ...(scores ? [labelsSection(scores)] : []),
    decisionsSection(replay),
  ];
  return writeReport(path, { title: `Replay of ${flowName}`, evaluations: [], sections });
}
