// The entry of a thread that works on its part of each batch for a `Team`.
import { parentPort, workerData } from 'node:worker_threads';
import { packError } from '../../base/errors';
import { startEngine } from '../../engine/backend';
import { overwrite, valuesOf } from '../../engine/in-place';
import { loadInstance } from '../../models/networks/instance';
import type { HelperReply, HelperSetup, HelperTask } from './helper';
import { Shard } from './shard';

async function serve({
  blueprint,
  data,
  weights,
  gradients,
  keptBytes,
}: HelperSetup): Promise<(task: HelperTask) => unknown> {
  await startEngine('wasm');
  const instance = await loadInstance({ ...blueprint, tensors: weights });
  const shard = new Shard(instance, data, Object.keys(gradients), keptBytes);
  return ({ method, argument, changed }) => {
    for (const name of changed) overwrite(instance.weights.get(name), weights[name].data);
    const result = shard[method](argument as never);
    if (method === 'learn' || method === 'backward') {
      for (const [name, gradient] of shard.gradients) {
        gradients[name].set(valuesOf(gradient));
        overwrite(gradient, 0);
      }
    }
    return result;
  };
}

function reply(work: Promise<unknown>): void {
  const send = (message: HelperReply): void => parentPort?.postMessage(message);
  work.then(
    (result) => send({ result }),
    (error: unknown) => send({ error: packError(error) }),
  );
}

const serving = serve(workerData as HelperSetup);
reply(serving.then(() => undefined));
parentPort?.on('message', (task: HelperTask) => reply(serving.then((run) => run(task))));
