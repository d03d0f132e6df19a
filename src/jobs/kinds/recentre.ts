// The job that adapts a model to unlabelled signal.

import type { Dataset } from '../../datasets/dataset';
import type { Model } from '../../models/model';
import { recentreModel } from '../../training/train';

export function run({ model, data }: { model: Model; data: Dataset }): Promise<Model> {
  return recentreModel(model, data);
}
