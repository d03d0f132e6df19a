// emg-decision: steady commands for a device, and a safe state when the signal cannot be trusted.
import { Decider } from '../../src/control/decider';
import { decisionSchema } from '../../src/control/decision-options';
import { readPrediction } from '../../src/control/read-prediction';
import { defineNode } from '../shared/define-node';
import type { Message } from '../shared/host';
import type { DecisionView } from '../shared/views';

export = defineNode({
  type: 'emg-decision',
  schema: decisionSchema,
  create(host, options) {
    // The safe state must reach the same topic as the commands that it cancels.
    let lastCause: Message = {};
    const decider = new Decider(options, (decision) => {
      host.send(decision, lastCause);
      if (decision.safe) host.status('yellow', `safe: ${decision.reason}`);
      else host.status('green', decision.gesture);
    });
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
      },
      end: () => decider.fallBack('ended'),
      commands: { stop: () => decider.stop(), start: () => decider.start() },
      view(): DecisionView {
        const { gesture, strength, reason } = decider.current;
        return { gesture, strength, safeReason: reason, latencyMs: decider.latencyMs };
      },
      close() {
        clearImmediate(announcing);
        host.node.send({ ...lastCause, payload: decider.close() });
      },
    };
  },
});
