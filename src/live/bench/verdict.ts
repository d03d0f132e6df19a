// From the timings of a run to whether the machine keeps up, with what margin, and what to change.
import { quantile, sum } from '../../base/arrays';
import type { PacedRun } from './paced-run';
import type { Effort } from './timed-branch';

/** Shares are those of one core that a part needs to keep up, so they can exceed 1. */
export interface Assessment {
  verdict: 'keeps up' | 'tight' | 'falls behind';
  /** How many times slower the machine could be before a thread, or all its cores, would be full. */
  margin: number;
  limitedBy: 'stages' | 'model' | 'cores';
  /** Why it is not "keeps up". */
  reasons: string[];
  advice: string[];
  stages: { name: string; share: number }[];
  shares: Record<'model' | 'guards' | 'decision' | 'handover' | 'mainThread' | 'modelThread' | 'total', number>;
  latencyMs: { median: number; p99: number };
  windows: number;
  dropped: number;
}

export interface Circumstances {
  stageNames: string[];
  stepMs: number;
  cores: number;
}

/** The rest is for Node-RED, the flow's other nodes and a training. */
const COMFORTABLE_MARGIN = 2;
/** Fewer lost windows than this share can come from one pause of the machine. */
const MOST_LOST = 0.05;
const STEP_ROUNDING_MS = 5;

const shareOf = ({ spentMs, signalMs }: Effort): number => (signalMs > 0 ? spentMs / signalMs : 0);

function remedyFor({ margin, limitedBy, stages }: Omit<Assessment, 'advice'>, stepMs: number): string[] {
  if (margin >= COMFORTABLE_MARGIN) {
    return ['The work fits, but some windows waited. Close other programs, or use a longer step or shorter blocks.'];
  }
  const longerMs = STEP_ROUNDING_MS * Math.ceil((stepMs * COMFORTABLE_MARGIN) / margin / STEP_ROUNDING_MS);
  const longerStep = `Try a longer step, as with --set window.stepMs=${longerMs}. It must stay well under the decision's "Safe within".`;
  if (limitedBy === 'model') return [longerStep, 'Fewer channels, a shorter window or a lighter model help too.'];
  const [heaviest] = stages.toSorted((a, b) => b.share - a.share);
  const lessSignal = `Use fewer channels or a lower sample rate. The heaviest stage is "${heaviest.name}".`;
  return limitedBy === 'cores'
    ? [longerStep, lessSignal]
    : [lessSignal, 'A longer step relieves only the stages from the window on.'];
}

export function assess(run: PacedRun, { stageNames, stepMs, cores }: Circumstances): Assessment {
  const stages = run.stages.map((effort, index) => ({ name: stageNames[index], share: shareOf(effort) }));
  const [model, guards, decision] = [run.model, run.guards, run.decision].map(shareOf);
  const timedMs = sum([...run.stages, run.decision].map(({ spentMs }) => spentMs));
  const handover = Math.max(0, run.busyMs - timedMs) / run.signalMs;
  const mainThread = sum(stages.map(({ share }) => share)) + decision + handover;
  const modelThread = model + guards;
  const total = mainThread + modelThread;
  const loads = { stages: mainThread, model: modelThread, cores: total / cores };
  const limitedBy = (['stages', 'model', 'cores'] as const).reduce((a, b) => (loads[b] > loads[a] ? b : a));
  const margin = 1 / loads[limitedBy];

  const { latenciesMs, dropped, stale } = run;
  const latencyMs = { median: quantile(latenciesMs, 0.5), p99: quantile(latenciesMs, 0.99) };
  const windows = latenciesMs.length + dropped;
  const reasons = [
    margin < 1 && 'The work takes longer than the signal lasts.',
    margin >= 1 && margin < COMFORTABLE_MARGIN && "Little is left for Node-RED and the flow's other nodes.",
    dropped > 0 && `${dropped} of ${windows} windows were dropped.`,
    stale > 0 && `${stale} of ${windows} windows came so late that the decision took the safe state.`,
    latencyMs.p99 > stepMs && 'Over 1 % of the decisions took longer than a step.',
  ].filter((reason) => reason !== false);
  const fallsBehind = margin < 1 || dropped + stale > MOST_LOST * windows;
  const verdict = fallsBehind ? 'falls behind' : reasons.length > 0 ? 'tight' : 'keeps up';
  const shares = { model, guards, decision, handover, mainThread, modelThread, total };
  const found = { verdict, margin, limitedBy, reasons, stages, shares, latencyMs, windows, dropped } as const;
  return { ...found, advice: verdict === 'keeps up' ? [] : remedyFor(found, stepMs) };
}
