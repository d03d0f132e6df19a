// Frees the buffers of spent messages between blocks, before they set off a full garbage collection.
//
// V8 collects the whole heap, for some 50 ms, whenever buffers have grown by 8 MB. At 128 channels that is every two
// seconds. Nearly all of them are young and dead, so a collection of the young generation frees them in under 1 ms,
// but V8 times those by the objects on its heap alone.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Well under V8's 8 MB, as the next block's buffers come on top. */
const SWEEP_BYTES = 3 * 2 ** 20;
/** After a block has arrived: late enough for its decision to be out, and before the next block. */
const DELAY_MS = 8;

type Collector = (options: { type: 'minor' }) => void;

let collector: Collector | undefined;
let timer: NodeJS.Timeout | undefined;
let leastBytes = Infinity;

/** Node.js offers the collector only to contexts made under a flag, which is put back so that function nodes get none. */
function borrowCollector(): Collector {
  const exposed: Collector | undefined = runInNewContext('globalThis.gc');
  if (exposed) return exposed;
  setFlagsFromString('--expose-gc');
  const borrowed: Collector | undefined = runInNewContext('globalThis.gc');
  setFlagsFromString('--no-expose-gc');
  return borrowed ?? (() => undefined);
}

function sweepIfDue(): void {
  timer = undefined;
  const bytes = getHeapStatistics().external_memory;
  // What a sweep frees shows only later, so growth counts from the lowest reading since.
  leastBytes = Math.min(leastBytes, bytes);
  if (bytes - leastBytes < SWEEP_BYTES) return;
  leastBytes = bytes;
  collector ??= borrowCollector();
  collector({ type: 'minor' });
}

/** Cheap enough to call for every message. */
export function sweepSoon(): void {
  timer ??= setTimeout(sweepIfDue, DELAY_MS).unref();
}
