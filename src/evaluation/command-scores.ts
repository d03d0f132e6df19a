// Scores commands against a recording's labels: how soon and how steadily the right one came, and what else did.
import { groupBy, mean, sum } from '../base/arrays';
import { medianInPlace } from '../signal/filters/median';
import { samplesIn } from '../signal/signal';
import { envelopeOf, onsetOf } from './onsets';

/** A contraction's hold, and the scored part of any label, begin this long after its start. */
const SETTLING_MS = 500;
/** Commands this long after the cue's end still belong to the fading contraction. */
const FADING_MS = 1500;

/** Samples `from` up to `to` have this label, or this gesture commanded. */
export interface Stretch {
  name: string;
  from: number;
  to: number;
}

export interface ScoredStream {
  stream: string;
  sampleRate: number;
  labels: Stretch[];
  /** Only gestures: rest and the safe state are the time between. */
  commands: Stretch[];
  /** For each sample, the mean absolute value of the filtered channels. */
  rectified: ArrayLike<number>;
}

export interface ContractionScore {
  stream: string;
  gesture: string;
  onsetSample: number;
  /** Null if the right command never came. */
  delayMs: number | null;
  wrongCommands: number;
  held: number;
}

/** Shares of the label's time, which add up to 1. At rest every command is wrong, and none is right. */
export interface LabelScore {
  label: string;
  seconds: number;
  right: number;
  wrong: number;
  none: number;
}

export interface ContractionSummary {
  /** The median; null if half of the contractions never got their command. */
  delayMs: number | null;
  wrongCommands: number;
  held: number;
}

/** The summary is absent without a contraction. */
export interface CommandScores extends Partial<ContractionSummary> {
  contractions: ContractionScore[];
  byLabel: LabelScore[];
}

type IsRest = (label: string) => boolean;

const overlap = (a: Stretch, b: Stretch): number => Math.max(0, Math.min(a.to, b.to) - Math.max(a.from, b.from));

function commandedSamples(commands: Stretch[], span: Stretch, right: boolean): number {
  return sum(commands.filter(({ name }) => (name === span.name) === right).map((command) => overlap(command, span)));
}

function contractionsOf(scored: ScoredStream, isRest: IsRest): ContractionScore[] {
  const { stream, sampleRate, labels, commands, rectified } = scored;
  const envelope = envelopeOf(rectified, sampleRate);
  const cues = labels.filter(({ name }) => !isRest(name));
  const onsets = cues.map(({ from, to }, index) =>
    onsetOf(envelope, { restFrom: cues[index - 1]?.to ?? 0, start: from, end: to }, sampleRate),
  );
  return cues.flatMap(({ name, to }, index) => {
    const onset = onsets[index];
    // A contraction that the recording cuts off has no end to score.
    if (onset === undefined || to >= rectified.length) return [];
    const next = onsets[index + 1] ?? cues[index + 1]?.from ?? Infinity;
    const span = { name, from: onset, to: Math.min(next, to + samplesIn(FADING_MS, sampleRate)) };
    const hold = { name, from: onset + samplesIn(SETTLING_MS, sampleRate), to };
    if (hold.from >= to) return [];
    const given = commands.filter((command) => overlap(command, span) > 0);
    const right = given.find((command) => command.name === name);
    return {
      stream,
      gesture: name,
      onsetSample: onset,
      delayMs: right ? (1000 * Math.max(0, right.from - onset)) / sampleRate : null,
      wrongCommands: given.filter((command) => command.name !== name).length,
      held: commandedSamples(given, hold, true) / (to - hold.from),
    };
  });
}

function labelScores(streams: ScoredStream[]): LabelScore[] {
  const parts = streams.flatMap(({ labels, commands, sampleRate }) =>
    labels
      .map((label) => ({ ...label, from: label.from + samplesIn(SETTLING_MS, sampleRate) }))
      .filter(({ from, to }) => from < to)
      .map((span) => ({
        label: span.name,
        seconds: (span.to - span.from) / sampleRate,
        right: commandedSamples(commands, span, true) / sampleRate,
        wrong: commandedSamples(commands, span, false) / sampleRate,
      })),
  );
  return [...groupBy(parts, ({ label }) => label)].map(([label, own]) => {
    const [seconds, right, wrong] = (['seconds', 'right', 'wrong'] as const).map((key) =>
      sum(own.map((part) => part[key])),
    );
    return {
      label,
      seconds,
      right: right / seconds,
      wrong: wrong / seconds,
      none: Math.max(0, 1 - (right + wrong) / seconds),
    };
  });
}

export function summaryOf(contractions: ContractionScore[]): ContractionSummary {
  const delayMs = medianInPlace(Float64Array.from(contractions, (one) => one.delayMs ?? Infinity));
  return {
    delayMs: Number.isFinite(delayMs) ? delayMs : null,
    wrongCommands: mean(contractions.map((one) => one.wrongCommands)),
    held: mean(contractions.map((one) => one.held)),
  };
}

export function scoreCommands(streams: ScoredStream[], isRest: IsRest): CommandScores {
  const contractions = streams.flatMap((stream) => contractionsOf(stream, isRest));
  return { ...(contractions.length > 0 && summaryOf(contractions)), contractions, byLabel: labelScores(streams) };
}
