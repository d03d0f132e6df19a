// Makes a node's errors show as sentences in the debug sidebar, which folds an Error into an object cut at 30 characters.
import type { Node } from 'node-red';
import { MyographError } from '../../src/base/errors';

/** Node-RED's own way to catch nodes. It is not public, so without it errors go the usual way. */
interface InFlow {
  _flow?: { handleError?(node: Node, error: Error, msg: object): boolean };
}

/** Catch nodes still get the Error, with its code. This also covers `done(error)`, which calls `node.error`. */
export function makeErrorsReadable(node: Node & InFlow): void {
  const report = node.error.bind(node);
  node.error = (error: unknown, msg): void => {
    const flow = node._flow;
    if (!(error instanceof Error) || !flow?.handleError) report(error, msg);
    else if (!(msg && flow.handleError(node, error, msg))) {
      report(error.message);
      if (!(error instanceof MyographError)) node.debug(error.stack);
    }
  };
}
