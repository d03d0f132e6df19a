// How other nodes reach the model of an emg-model config node.
import { MyographError } from '../../src/base/errors';
import { LiveModel } from '../../src/live/live-model';
import type { Behaviour, NodeWith } from '../shared/define-node';
import type { NodeHost } from '../shared/host';

export interface ModelBehaviour extends Behaviour {
  model: LiveModel;
  /** The file in the node's dialog. `model.path` differs once the model has been redirected. */
  configuredPath: string;
}

/** By config node. A partial deploy makes that anew, but not the nodes inside subflows that use it. */
const models = new Map<string, LiveModel>();

export function openModel(configId: string, path: string): LiveModel {
  const model = models.get(configId) ?? new LiveModel(path);
  models.set(configId, model);
  model.redirect(path);
  return model;
}

export function findModelNode({ RED }: NodeHost, configId?: string): ModelBehaviour | undefined {
  const behaviour = configId ? (RED.nodes.getNode(configId) as NodeWith<ModelBehaviour> | null)?.behaviour : undefined;
  return behaviour?.model && behaviour;
}

export function modelOf(host: NodeHost, configId: string): LiveModel {
  const found = findModelNode(host, configId);
  if (found) return found.model;
  throw new MyographError(
    'NO_MODEL',
    'The emg-model that this node names is missing or disabled. Choose a model file in its dialog.',
  );
}
