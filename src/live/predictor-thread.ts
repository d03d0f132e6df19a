// The inside of the thread that holds one model and classifies windows with it.
import { parentPort, workerData } from 'node:worker_threads';
import { type PackedError, packError } from '../base/errors';
import { loadPredictor } from '../models/kinds';
import { loadModel } from '../models/model-file';
import { type ModelSummary, type Scores, scoresOf } from './predict';

/** One answer for loading, then one for each window, in order. */
export type Answer = { value: ModelSummary | Scores; window?: Float32Array<ArrayBuffer> } | { error: PackedError };

const answer = (reply: Answer, given?: ArrayBuffer[]): void => parentPort?.postMessage(reply, given);

async function serve(path: string): Promise<void> {
  const model = await loadModel(path);
  const { kind, input, gestures, amplitudeRanges } = model;
  const predictor = await loadPredictor(model);
  // The first prediction pays for set-up, which a live window should not wait for.
  predictor.predict(
    Float32Array.from({ length: input.context * input.samples * input.channels }, (_, i) => Math.sin(i * i)),
  );
  parentPort?.on('message', (window: Float32Array<ArrayBuffer>) => {
    try {
      // The window's memory goes back for the next one, which spares an allocation a window.
      answer({ value: scoresOf(predictor, window, input.channels), window }, [window.buffer]);
    } catch (error) {
      answer({ error: packError(error) });
    }
  });
  answer({ value: { kind, input, gestures, amplitudeRanges } });
}

serve(workerData as string).catch((error: unknown) => answer({ error: packError(error) }));
