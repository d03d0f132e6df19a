// The garbage collector, for the few places that must free large buffers sooner than V8 would.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export type Collector = (options?: { type: 'minor' | 'major'; flavor?: 'last-resort' }) => void;

/** Also shrinks the heap. Before V8 12, which is Node.js 22, any options would make it a minor collection. */
export function collectThoroughly(collector: Collector): void {
  if (Number.parseInt(process.versions.v8, 10) < 12) collector();
  else collector({ type: 'major', flavor: 'last-resort' });
}

/** Node.js offers the collector only to contexts made under a flag, which is put back so that function nodes get none. */
export function borrowCollector(): Collector | undefined {
  const exposed: Collector | undefined = runInNewContext('globalThis.gc');
  if (exposed) return exposed;
  setFlagsFromString('--expose-gc');
  const borrowed: Collector | undefined = runInNewContext('globalThis.gc');
  setFlagsFromString('--no-expose-gc');
  return borrowed;
}
