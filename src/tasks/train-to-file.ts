// Trains a model and saves it, with checkpoints beside the file until it is done.
import type { JobControl } from '../jobs/job';
import type { TrainInput } from '../jobs/kinds/train';
import type { JobRunner } from '../jobs/runner';
import type { Model } from '../models/model';
import { saveModel } from '../models/model-file';
import { CheckpointFile } from './checkpoint-file';
import { trainUntilFinished } from './finish-early';

/**
 * After a kill or a cancel, the same call goes on from the last checkpoint and gives the same model. `save` may put
 * the model elsewhere.
 */
export async function trainToFile(
  path: string,
  input: Omit<TrainInput, 'resume'>,
  runner: JobRunner,
  control: JobControl = {},
  save: (model: Model) => Promise<void> = (model) => saveModel(path, model),
): Promise<Model> {
  const checkpoints = new CheckpointFile(`${path}.checkpoint`, (text) => control.onWarning?.(text));
  try {
    const resume = await checkpoints.read();
    const model = await trainUntilFinished({ ...input, resume }, runner, {
      ...control,
      onCheckpoint: (made) => checkpoints.write(made),
    });
    await save(model);
    await checkpoints.remove();
    return model;
  } finally {
    await checkpoints.settle();
  }
}
