// The inside of the thread that holds one model and classifies windows with it.
import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { type PackedError, packError } from '../base/errors';
import { startThread } from '../base/thread';
import { GuardedModel, type GuardRequest } from '../guards/guarded-model';
import { loadPredictor } from '../models/kinds';
import type { Model, Predictor } from '../models/model';
import { loadModel } from '../models/model-file';
import { amplitudeOf } from '../signal/amplitude';
import { type ModelSummary, type Scores, scoresOf } from './predict';

export interface Loading {
  /** A model's file, or the model itself. */
  source: string | Model;
  /** Whether to make the guards ready now, and not with the first window that asks for them. */
  guarded: boolean;
}

export interface Question {
  window: Float32Array<ArrayBuffer>;
  /** Without it, the bare model answers. */
  guard?: GuardRequest;
}

/** What the thread has spent on windows so far. The guards' time is all that is not the model's. */
export interface Spent {
  modelMs: number;
  totalMs: number;
}

/** One answer for loading, then one for each window, in order. */
export type Answer =
  { value: ModelSummary | Scores; window?: Float32Array<ArrayBuffer>; spent: Spent } | { error: PackedError };

const answer = (reply: Answer, given?: ArrayBuffer[]): void => parentPort?.postMessage(reply, given);

const spent: Spent = { modelMs: 0, totalMs: 0 };

async function loadTimed(model: Model): Promise<Predictor> {
  const predictor = await loadPredictor(model);
  const predict = predictor.predict.bind(predictor);
  predictor.predict = (...given) => {
    const startMs = performance.now();
    const probabilities = predict(...given);
    spent.modelMs += performance.now() - startMs;
    return probabilities;
  };
  return predictor;
}

function refitInThread(model: Model, without: number[]): Promise<Predictor> {
  return new Promise<Model>((resolve, reject) => {
    startThread(join(__dirname, 'refit-thread.js'), { model, without }, reject).once('message', resolve);
  }).then(loadTimed);
}

async function serve({ source, guarded }: Loading): Promise<void> {
  const model = typeof source === 'string' ? await loadModel(source) : source;
  const { kind, input, gestures, amplitudeRanges } = model;
  const predictor = await loadTimed(model);
  let guardedModel: GuardedModel | undefined;
  const withGuards = (): GuardedModel => {
    guardedModel ??= new GuardedModel(model, predictor, (without) => refitInThread(model, without));
    return guardedModel;
  };
  if (guarded) withGuards();
  // The first prediction pays for set-up, which a live window should not wait for.
  predictor.predict(
    Float32Array.from({ length: input.context * input.samples * input.channels }, (_, i) => Math.sin(i * i)),
  );
  spent.modelMs = 0;
  const score = async ({ window, guard }: Question): Promise<Scores> =>
    guard
      ? { ...(await withGuards().predict(window, guard)), amplitude: amplitudeOf(window, input.channels) }
      : scoresOf(predictor, window, input.channels);
  let answered = Promise.resolve();
  parentPort?.on('message', (question: Question) => {
    answered = answered
      .then(async () => {
        const startMs = performance.now();
        const value = await score(question);
        spent.totalMs += performance.now() - startMs;
        // The window's memory goes back for the next one, which spares an allocation a window.
        answer({ value, window: question.window, spent }, [question.window.buffer]);
      })
      .catch((error: unknown) => answer({ error: packError(error) }));
  });
  answer({ value: { kind, input, gestures, amplitudeRanges, keepsCalibration: model.kept !== undefined }, spent });
}

serve(workerData as Loading).catch((error: unknown) => answer({ error: packError(error) }));
