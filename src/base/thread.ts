// Starts a worker thread whose death is an error to report, never the end of the process.
import { Worker } from 'node:worker_threads';
import { hasCode, MyographError, messageOf } from './errors';

/** Node.js 24 would allow 192 MB a thread. Our numbers lie outside the heap, so more would only be filled with garbage. */
const YOUNG_HEAP_MB = 12;

/** `onDeath` is called once, when the thread has ended for any reason. */
export function startThread(file: string, workerData: unknown, onDeath: (error: MyographError) => void): Worker {
  const worker = new Worker(file, { workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB } });
  let cause = 'stopped without an answer. Try again';
  worker.on('error', (error) => {
    cause = hasCode(error, 'ERR_WORKER_OUT_OF_MEMORY')
      ? 'ran out of memory. Use less data or a smaller model'
      : `crashed (${messageOf(error)}). Try again`;
  });
  worker.on('exit', () => onDeath(new MyographError('WORKER', `The worker ${cause}; a new worker takes over.`)));
  return worker;
}
