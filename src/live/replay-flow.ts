// Runs a flow's live branch on recordings, and scores its decisions where they have labels.
import { groupBy } from '../base/arrays';
import { MyographError } from '../base/errors';
import { restGestureOf } from '../control/rest-gesture';
import { type CommandScores, type ScoredStream, scoreCommands } from '../evaluation/command-scores';
import type { LiveBranch } from '../flow/live-branch';
import { adviceOn } from '../guards/advice';
import { Pipeline } from '../pipeline/pipeline';
import type { StageContext } from '../pipeline/stage';
import { isRest, type Prediction } from '../signal/prediction';
import type { Block, Window } from '../signal/signal';
import { Classifier } from './classifier';
import { replayDecisions, type TimedDecision } from './replay';
import { ReplayTruth } from './replay-truth';

export interface Replay {
  decisions: TimedDecision[];
  /** How often a gesture was started. */
  commands: number;
  /** How often each reason brought the safe state. */
  safeStates: Record<string, number>;
  /** The gestures that ask nothing of a device: rest, and the safe gesture. */
  idle: string[];
  /** The recordings that have labels. */
  labelled: ScoredStream[];
  scores?: CommandScores;
}

export async function replayFlow(
  branch: LiveBranch,
  modelPath: string,
  blocks: AsyncIterable<Block>,
  context: StageContext,
): Promise<Replay> {
  const truth = new ReplayTruth(branch.steps);
  const windows = new Pipeline(branch.steps, context).windows(truth.watch(blocks));
  const classifier = await Classifier.open(modelPath);
  const classify = async (window: Window): Promise<Prediction> => {
    const prediction = await classifier.classify(window, branch.guards);
    for (const advice of adviceOn(prediction, classifier.model, branch.guards)) context.notify(advice);
    return prediction;
  };
  const decisions = await replayDecisions(windows, classify, branch.decision).finally(() => classifier.close());
  if (decisions.length === 0) {
    throw new MyographError('BAD_INPUT', 'The recordings are shorter than one window. Use longer ones.');
  }
  const { restLabels, safeGesture } = branch.decision;
  const idle = [restGestureOf(classifier.model, restLabels) ?? safeGesture, safeGesture];
  const isIdle = (gesture: string): boolean => isRest(gesture) || idle.includes(gesture);
  const labelled = truth.scoredStreams(decisions, isIdle);
  const reasons = groupBy(
    decisions.flatMap(({ reason }) => reason ?? []),
    String,
  );
  return {
    decisions,
    commands: decisions.filter(({ gesture }, at) => !isIdle(gesture) && gesture !== decisions[at - 1]?.gesture).length,
    safeStates: Object.fromEntries([...reasons].map(([reason, all]) => [reason, all.length])),
    idle,
    labelled,
    scores: labelled.length > 0 ? scoreCommands(labelled, isIdle) : undefined,
  };
}
