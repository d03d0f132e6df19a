// The inside of the thread that fits a model without some channels, while windows go on being answered.
import { parentPort, workerData } from 'node:worker_threads';
import type { Model } from '../models/model';
import { refitModel } from '../training/refit';

const { model, without } = workerData as { model: Model; without: number[] };
const ignore = (): void => undefined;

void refitModel(model, without, { threads: 1, progress: ignore, warn: ignore }).then(({ kept: _, ...refitted }) =>
  parentPort?.postMessage(refitted),
);
