// How other nodes reach the model of an emg-model config node.
import { existsSync } from 'node:fs';
import { MyographError } from '../../src/base/errors';
import { LiveModel } from '../../src/live/live-model';
import type { Behaviour, NodeWith } from '../shared/define-node';
import type { NodeHost } from '../shared/host';

export interface ModelBehaviour extends Behaviour {
  model: LiveModel;
  /** The file in the node's dialog. `model.path` differs while a person is chosen. */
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

export function findModelNode({ RED }: Pick<NodeHost, 'RED'>, configId?: string): ModelBehaviour | undefined {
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

/** For a model to start training from. A person who has none of their own starts from the one that the flow names. */
export function startingPathOf(host: NodeHost, configId: string): string {
  const { path } = modelOf(host, configId);
  return existsSync(path) ? path : (findModelNode(host, configId)?.configuredPath ?? path);
}
