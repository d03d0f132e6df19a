// Every neural network, by the name in the trainer's `model` option.
import type { JsonObject } from '../../base/json';
import { cnnMstgcnEntry } from './cnn-mstgcn/entry';
import { emgGnnEntry } from './emg-gnn/entry';
import type { NetworkEntry } from './entry';
import { lstmEntry } from './lstm/entry';
import { pcsEmgNetEntry } from './pcs-emgnet/entry';
import { resNet50Entry } from './resnet50/entry';
import { stgcnGrEntry } from './stgcn-gr/entry';

export const networks: Record<string, NetworkEntry> = {
  'emg-gnn': emgGnnEntry,
  'stgcn-gr': stgcnGrEntry,
  'pcs-emgnet': pcsEmgNetEntry,
  lstm: lstmEntry,
  resnet50: resNet50Entry,
  'cnn-mstgcn': cnnMstgcnEntry,
};

/** A network's own defaults go over these. */
const COMMON_DEFAULTS = {
  epochs: 100,
  batchSize: 32,
  learningRate: 1e-3,
  schedule: 'constant',
  weightDecay: 0,
  validationFraction: 0.2,
  patience: 30,
  freeze: 'none',
  backend: 'auto',
};

export function networkDefaults(kind: string): JsonObject {
  return { ...COMMON_DEFAULTS, ...networks[kind].defaults };
}
