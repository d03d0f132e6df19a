// Trains a model, and on request stops with the best epoch so far.
import { hasCode } from '../base/errors';
import type { JobControl } from '../jobs/job';
import type { TrainInput } from '../jobs/kinds/train';
import type { JobRunner } from '../jobs/runner';
import type { Checkpoint, Model } from '../models/model';

/**
 * A training thread hears no messages, so `control.finish` ends it and a second job makes the model from a checkpoint.
 * If an epoch has ended since the last checkpoint, the next is awaited: no epoch that the user saw is lost.
 */
export async function trainUntilFinished(input: TrainInput, runner: JobRunner, control: JobControl): Promise<Model> {
  const { finish, signal } = control;
  if (!finish) return runner.run('train', input, control);
  const stop = new AbortController();
  let latest: Checkpoint | undefined;
  let upToDate = false;
  const stopIfAsked = (): void => {
    if (finish.aborted && upToDate) stop.abort();
  };
  finish.addEventListener('abort', stopIfAsked);
  try {
    return await runner.run('train', input, {
      ...control,
      signal: AbortSignal.any([stop.signal, ...(signal ? [signal] : [])]),
      onProgress(update) {
        if (update.epoch) upToDate = false;
        control.onProgress?.(update);
      },
      onCheckpoint(made) {
        [latest, upToDate] = [made, true];
        control.onCheckpoint?.(made);
        stopIfAsked();
      },
    });
  } catch (error) {
    if (!hasCode(error, 'CANCELLED') || signal?.aborted || !stop.signal.aborted) throw error;
    return await runner.run('train', { ...input, resume: latest, finish: true }, control);
  } finally {
    finish.removeEventListener('abort', stopIfAsked);
  }
}
