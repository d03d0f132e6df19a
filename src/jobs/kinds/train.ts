// The job that trains one model, going on from a checkpoint if that came from the same work.
import { createHash } from 'node:crypto';
import { isRecord, type JsonObject } from '../../base/json';
import { type Dataset, frameOf } from '../../datasets/dataset';
import { withCalibration } from '../../models/kept-signal';
import type { Checkpoint, Model } from '../../models/model';
import { type Recipe, trainModel } from '../../training/train';
import type { JobContext } from '../job';

export interface TrainInput {
  data: Dataset;
  recipe: Recipe;
  from?: Model;
  resume?: Checkpoint;
  /** End with the best epoch of `resume`. */
  finish?: boolean;
}

function fingerprintOf({ data, recipe, from }: TrainInput): string {
  const hash = createHash('sha256').update(JSON.stringify([recipe, data.gestures, data.input]));
  hash.update(data.labels).update(data.contractions);
  for (let index = 0; index < data.size; index++) hash.update(frameOf(data, index));
  for (const { data: values } of Object.values(from?.tensors ?? {})) hash.update(values);
  return hash.digest('hex');
}

export async function run(input: TrainInput, context: JobContext): Promise<Model> {
  let known: string | undefined;
  const fingerprint = (): string => {
    known ??= fingerprintOf(input);
    return known;
  };
  const { resume } = input;
  const resumable = resume && isRecord(resume.state.fit) && resume.state.fingerprint === fingerprint();
  if (resumable && !input.finish)
    context.warn('Going on from the checkpoint of an unfinished training with the same data and options.');
  const model = await trainModel(input.data, input.recipe, {
    ...context,
    from: input.from,
    finish: input.finish,
    resume: resumable ? { state: resume.state.fit as JsonObject, tensors: resume.tensors } : undefined,
    checkpoint: (make) =>
      context.checkpoint(() => {
        const { state, tensors } = make();
        return { state: { fingerprint: fingerprint(), fit: state }, tensors };
      }),
  });
  return withCalibration(model, input.data);
}
