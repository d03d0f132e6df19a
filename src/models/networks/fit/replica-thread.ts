// The entry of a thread that works on its part of each batch in data-parallel training.
import { parentPort, workerData } from 'node:worker_threads';
import { packError } from '../../../base/errors';
import { startEngine } from '../../../engine/backend';
import { overwrite, valuesOf } from '../../../engine/in-place';
import { loadInstance } from '../instance';
import { Replica } from './replica';
import type { ReplicaReply, ReplicaSetup, ReplicaTask } from './threaded-replica';

async function serve({
  blueprint,
  data,
  weights,
  gradients,
  keptBytes,
}: ReplicaSetup): Promise<(task: ReplicaTask) => unknown> {
  await startEngine('wasm');
  const instance = await loadInstance({ ...blueprint, tensors: weights });
  const replica = new Replica(instance, data, Object.keys(gradients), keptBytes);
  return ({ method, argument, changed }) => {
    for (const name of changed) overwrite(instance.weights.get(name), weights[name].data);
    const result = replica[method](argument as never);
    if (method === 'learn' || method === 'backward') {
      for (const [name, gradient] of replica.gradients) {
        gradients[name].set(valuesOf(gradient));
        overwrite(gradient, 0);
      }
    }
    return result;
  };
}

function reply(work: Promise<unknown>): void {
  const send = (message: ReplicaReply): void => parentPort?.postMessage(message);
  work.then(
    (result) => send({ result }),
    (error: unknown) => send({ error: packError(error) }),
  );
}

const serving = serve(workerData as ReplicaSetup);
reply(serving.then(() => undefined));
parentPort?.on('message', (task: ReplicaTask) => reply(serving.then((run) => run(task))));
