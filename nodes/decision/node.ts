// emg-decision: steady commands for a device, and a safe state when the signal cannot be trusted.
import type { Decision } from '../../src/control/decider';
import { type DecisionOptions, decisionSchema } from '../../src/control/decision-options';
import { readPrediction } from '../../src/control/read-prediction';
import { restGestureOf } from '../../src/control/rest-gesture';
import { TopicDeciders } from '../../src/control/topic-deciders';
import { clockMs } from '../../src/signal/signal';
import { cuedDirectionsOf } from '../shared/cued-directions';
import { defineNode } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import { restLabelsOf } from '../shared/rest-labels';
import { mayMove, noteCommand, SETTLE_MS } from '../shared/stillness';
import type { DecisionView } from '../shared/views';
import { watchDeploys } from './deploys';
import { type LastWord, leaveLastWords, restate, takeLastWords } from './last-words';
import { StopFile } from './stop-file';

/** An ordinary send arrives a turn of the event loop later, when the nodes on our wires have closed. */
function handOver({ RED, node }: NodeHost, msg: Message): void {
  const [wired = []] = (node as { wires?: string[][] }).wires ?? [];
  for (const id of wired) RED.nodes.getNode(id)?.receive(RED.util.cloneMessage(msg));
}

/** So that the very first safe state can set them to zero. */
function cuedOutputsOf(host: NodeHost): string[] | undefined {
  const names = cuedDirectionsOf(host).flatMap(({ outputs }) => outputs);
  return names.length > 0 ? [...new Set(names)] : undefined;
}

function moves({ gesture, outputs = {} }: Decision, { safeGesture, restLabels }: DecisionOptions): boolean {
  const rests = gesture === safeGesture || restGestureOf({ gestures: [gesture] }, restLabels) !== undefined;
  return !rests || Object.values(outputs).some((value) => value !== 0);
}

export = defineNode({
  type: 'emg-decision',
  schema: decisionSchema,
  create(host, options) {
    const settings = { ...options, restLabels: restLabelsOf(host), outputNames: cuedOutputsOf(host) };
    const stopFile = new StopFile(host.folder.resolve(host.ownFile('stopped', 'stop')));
    const anyMoves = (): boolean => deciders.lanes.some(({ decider }) => moves(decider.current, settings));
    const lastWords = (): LastWord[] =>
      deciders.lanes.map(({ decider, cause }) => ({ ...cause, payload: decider.current }));
    const { id } = host.node;
    let deploying = false;
    const deciders: TopicDeciders = new TopicDeciders(
      settings,
      stopFile.stopped ? ['stopped'] : [],
      (decision, cause): void => {
        host.send(decision, cause);
        // What is sent in a deploy may be lost, so only the safe state after it ends a movement.
        if (!deploying) noteCommand(id, anyMoves());
        if (decision.safe) host.status('yellow', `safe: ${decision.reason}`);
        else if (decision.unknown) host.status('yellow', 'unknown movement');
        else host.status('green', decision.gesture);
      },
    );
    const unwatch = watchDeploys(host.RED.events, {
      stopping(): void {
        deploying = true;
        // A stop that is still on its way may be lost too.
        noteCommand(id, mayMove(id));
        // Decisions already under way would land after the hand-over, so the safe state also follows them.
        deciders.hold('closing');
        for (const word of lastWords()) handOver(host, word);
      },
      started(): void {
        deploying = false;
        // A partial deploy may have changed a cue and left this node running.
        settings.restLabels = restLabelsOf(host);
        deciders.release('closing');
      },
    });
    const opening = deciders.latest.decider.current;
    let inherited = takeLastWords(id);
    let settling: NodeJS.Timeout | undefined;
    // The nodes downstream may not exist yet.
    const announcing = setImmediate(() => {
      deciders.latest.decider.announce();
      for (const word of inherited) if (!deciders.hasHeardOf(word)) host.send(restate(word, opening), word);
      // Until they have surely arrived, the next deploy may lose them again.
      settling = setTimeout(() => {
        if (!deploying) inherited = [];
      }, SETTLE_MS);
    });
    return {
      other(msg) {
        const vote = readPrediction(msg.payload);
        deciders.predict(vote, msg);
        if ((vote.receivedAt ?? 0) > clockMs() + options.timeoutMs) {
          host.notify(
            'Predictions are dated in the future, so a steady delay goes unnoticed. Set both machines to one time.',
          );
        }
      },
      notice(notice, msg) {
        if (notice.event === 'interrupted') deciders.fallBack('interrupted', msg);
        if (notice.event === 'withheld') deciders.withhold(notice.reason, msg);
      },
      end: (_, msg) => deciders.fallBack('ended', msg),
      commands: {
        stop(): void {
          deciders.hold('stopped');
          stopFile.set();
        },
        start(): void {
          stopFile.clear();
          deciders.release('stopped');
        },
      },
      view(): DecisionView {
        const { current, latencyMs } = deciders.latest.decider;
        const { gesture, strength, outputs, reason } = current;
        return { gesture, strength, ...(outputs && { outputs }), safeReason: reason, latencyMs };
      },
      close(removed) {
        if (deploying && !removed && mayMove(id))
          leaveLastWords(id, [...inherited, ...lastWords().filter((word) => deciders.hasHeardOf(word))]);
        unwatch();
        clearImmediate(announcing);
        clearTimeout(settling);
        deciders.close();
      },
    };
  },
});
