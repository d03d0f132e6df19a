// emg-decision: steady commands for a device, and a safe state when the signal cannot be trusted.
import { Decider, type Decision } from '../../src/control/decider';
import { decisionSchema } from '../../src/control/decision-options';
import { readPrediction } from '../../src/control/read-prediction';
import { defineNode } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import type { DecisionView } from '../shared/views';

/** Node-RED emits this on every deploy and at shutdown, just before it closes nodes. */
const STOPPING = 'flows:stopping';

/** An ordinary send arrives a turn of the event loop later, when the nodes on our wires have closed. */
function handOver({ RED, node }: NodeHost, msg: Message): void {
  const [wired = []] = (node as { wires?: string[][] }).wires ?? [];
  for (const id of wired) RED.nodes.getNode(id)?.receive(RED.util.cloneMessage(msg));
}

export = defineNode({
  type: 'emg-decision',
  schema: decisionSchema,
  create(host, options) {
    // The safe state must reach the same topic as the commands that it cancels.
    let lastCause: Message = {};
    const decider = new Decider(options, (decision: Decision): void => {
      host.send(decision, lastCause);
      if (decision.safe) host.status('yellow', `safe: ${decision.reason}`);
      else host.status('green', decision.gesture);
    });
    const stopping = (): void => {
      // Decisions already under way would land after the hand-over, so the safe state also follows them.
      decider.fallBack('closing');
      handOver(host, { ...lastCause, payload: decider.current });
    };
    host.RED.events.on(STOPPING, stopping);
    // The nodes downstream may not exist yet.
    const announcing = setImmediate(() => decider.announce());
    return {
      other(msg) {
        const vote = readPrediction(msg.payload);
        lastCause = msg;
        decider.predict(vote);
      },
      notice(notice) {
        if (notice.event === 'interrupted') decider.fallBack('interrupted');
        if (notice.event === 'withheld') decider.fallBack(notice.reason);
      },
      end: () => decider.fallBack('ended'),
      commands: { stop: () => decider.stop(), start: () => decider.start() },
      view(): DecisionView {
        const { gesture, strength, reason } = decider.current;
        return { gesture, strength, safeReason: reason, latencyMs: decider.latencyMs };
      },
      close() {
        host.RED.events.off(STOPPING, stopping);
        clearImmediate(announcing);
        decider.close();
      },
    };
  },
});
