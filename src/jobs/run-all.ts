// Runs like jobs side by side, as one piece of work with one progress figure.
import { setMaxListeners } from 'node:events';
import { mean, range } from '../base/arrays';
import type { Progress } from '../models/model';
import type { JobControl } from './job';
import type { JobInput, JobKind, JobOutput, JobRunner } from './runner';

/** Inputs are made as they are needed, and outputs keep their order. The first failure ends the others. */
export async function runAll<Kind extends JobKind>(
  runner: JobRunner,
  kind: Kind,
  inputs: (() => JobInput<Kind>)[],
  control: JobControl = {},
): Promise<JobOutput<Kind>[]> {
  const { atOnce, threadsEach } = runner.share(inputs.length);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(control.signal ? [control.signal] : [])]);
  setMaxListeners(0, signal);
  const fractions = inputs.map(() => 0);
  const outputs: JobOutput<Kind>[] = [];
  let next = 0;

  const report = (index: number, update: Progress): void => {
    fractions[index] = update.fraction;
    const phase = `${kind} ${index + 1}/${inputs.length}, ${update.phase}`;
    control.onProgress?.(inputs.length === 1 ? update : { phase, fraction: mean(fractions) });
  };
  const lane = async (): Promise<void> => {
    for (let index = next++; index < inputs.length; index = next++) {
      const at = index;
      const onProgress = (update: Progress): void => report(at, update);
      outputs[at] = await runner.run(kind, inputs[at](), {
        signal,
        threads: threadsEach,
        onWarning: control.onWarning,
        onProgress,
      });
      report(at, { phase: 'done', fraction: 1 });
    }
  };
  await Promise.all(range(atOnce).map(() => lane().catch((error: unknown) => failure.abort(error))));
  failure.signal.throwIfAborted();
  return outputs;
}
