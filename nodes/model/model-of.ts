// How other nodes reach the model of an emg-model config node.
import { MyographError } from '../../src/base/errors';
import type { LiveModel } from '../../src/live/live-model';
import type { Behaviour, NodeWith } from '../shared/define-node';
import type { NodeHost } from '../shared/host';

export interface ModelBehaviour extends Behaviour {
  model: LiveModel;
}

export function modelOf({ RED }: NodeHost, configId: string): LiveModel {
  const model = (RED.nodes.getNode(configId) as NodeWith<ModelBehaviour> | null)?.behaviour?.model;
  if (model) return model;
  throw new MyographError(
    'NO_MODEL',
    'The emg-model that this node names is missing or disabled. Choose a model file in its dialog.',
  );
}
