// Runs a pipeline stage inside a node.
import { noteOrigin } from '../../src/calibration/raw-signal';
import type { Stage } from '../../src/pipeline/stage';
import type { Signal } from '../../src/signal/signal';
import type { Behaviour } from './define-node';
import type { Message, NodeHost } from './host';

/** `statusOf` words the node's status from what it last sent. */
export function stageBehaviour(host: NodeHost, stage: Stage, statusOf: (output: Signal) => string): Behaviour {
  const sendAll = (outputs: Signal[], msg: Message): void => {
    for (const output of outputs) host.send(output, msg);
    if (outputs.length > 0) host.status('green', statusOf(outputs[outputs.length - 1]));
  };
  return {
    signal(signal, msg) {
      const outputs = stage.process(signal);
      for (const output of outputs) noteOrigin(output, signal);
      sendAll(outputs, msg);
    },
    notice: (notice, msg) => host.send(notice, msg),
    end(end, msg) {
      sendAll(stage.flush?.() ?? [], msg);
      host.send(end, msg);
    },
  };
}
