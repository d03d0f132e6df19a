// The garbage collector, for the few places that must free large buffers sooner than V8 would.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export type Collector = (options?: { type: 'minor' | 'major' }) => void;

/** Node.js offers the collector only to contexts made under a flag, which is put back so that function nodes get none. */
export function borrowCollector(): Collector | undefined {
  const exposed: Collector | undefined = runInNewContext('globalThis.gc');
  if (exposed) return exposed;
  setFlagsFromString('--expose-gc');
  const borrowed: Collector | undefined = runInNewContext('globalThis.gc');
  setFlagsFromString('--no-expose-gc');
  return borrowed;
}
