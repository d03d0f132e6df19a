// Frees the buffers of spent messages between blocks, before they set off a full garbage collection.
//
// V8 collects the whole heap, for some 50 ms, whenever buffers have grown by 8 MB. At 128 channels that is every two
// seconds. Nearly all of them are young and dead, so a collection of the young generation frees them in under 1 ms,
// but V8 times those by the objects on its heap alone.
import { constants, type NodeGCPerformanceDetail, type PerformanceEntry, PerformanceObserver } from 'node:perf_hooks';
import { getHeapStatistics } from 'node:v8';
import type { NodeAPI } from 'node-red';
import { borrowCollector, collectThoroughly } from '../../src/base/collector';
import { whenStill } from './stillness';

/** Well under V8's 8 MB, as the next block's buffers come on top. */
const SWEEP_BYTES = 3 * 2 ** 20;
/**
 * At 64 MB V8 starts a full collection at any allocation, too suddenly for the observer. So from here on it is left alone.
 * The gap is small, because the garbage made meanwhile fills pages of the young heap that then stay in memory.
 */
const HANDS_OFF_BYTES = 56 * 2 ** 20;
/** Looking costs a timer, so it waits until the nodes have got or made this much signal between them. */
const LOOK_BYTES = 2 ** 20;
/** After a block has arrived: late enough for its decision to be out, and before the next block. */
const DELAY_MS = 8;

type Collection = PerformanceEntry & { detail: NodeGCPerformanceDetail };

class BufferSweeper {
  private readonly collector = borrowCollector();
  private readonly observer = new PerformanceObserver((list) => this.follow(list.getEntries()));
  private scheduled = false;
  private unseenBytes = 0;
  private hadSignal = false;
  /** What a collection frees shows only later, so growth counts from the lowest reading since. */
  private readonly leastBytes = { sinceSweep: Infinity, sinceFull: Infinity };
  /** V8 is doing a full collection in small steps. A sweep would make it do the rest in one. */
  private marking = false;

  constructor() {
    this.observer.observe({ entryTypes: ['gc'] });
  }

  schedule(bytes: number): void {
    this.hadSignal = true;
    this.unseenBytes += bytes;
    if (this.scheduled || this.unseenBytes < LOOK_BYTES) return;
    this.unseenBytes = 0;
    this.scheduled = true;
    // News of collections reaches the observer just before immediates run.
    setTimeout(() => setImmediate(() => this.sweepIfDue()), DELAY_MS).unref();
  }

  sweepAllWhenStill(): void {
    const { collector } = this;
    if (this.hadSignal && collector) whenStill(() => collectThoroughly(collector));
    this.hadSignal = false;
  }

  private follow(collections: PerformanceEntry[]): void {
    for (const { detail } of collections as Collection[]) {
      const { kind } = detail;
      if (kind === constants.NODE_PERFORMANCE_GC_INCREMENTAL) this.marking = true;
      if (kind === constants.NODE_PERFORMANCE_GC_MAJOR) {
        this.marking = false;
        this.leastBytes.sinceFull = Infinity;
      }
    }
  }

  private sweepIfDue(): void {
    this.scheduled = false;
    this.follow(this.observer.takeRecords());
    const bytes = getHeapStatistics().external_memory;
    const least = this.leastBytes;
    least.sinceSweep = Math.min(least.sinceSweep, bytes);
    least.sinceFull = Math.min(least.sinceFull, bytes);
    if (this.marking || bytes - least.sinceSweep < SWEEP_BYTES || bytes - least.sinceFull > HANDS_OFF_BYTES) return;
    least.sinceSweep = bytes;
    this.collector?.({ type: 'minor' });
  }
}

let sweeper: BufferSweeper | undefined;

/** Cheap enough to call for every message. */
export function sweepSoon(bytes: number): void {
  sweeper ??= new BufferSweeper();
  sweeper.schedule(bytes);
}

/**
 * Frees what closed nodes have left, which is too old for a sweep and would pile up over deploys.
 * It stalls the process for a tenth of a second or more, which is least felt while none of our nodes runs.
 */
export function sweepBetweenDeploys(): void {
  sweeper?.sweepAllWhenStill();
}

/** Whether settings.js lets the nodes sweep. A value from an environment variable is text, so "false" counts too. */
export function maySweep(RED: NodeAPI): boolean {
  const { myographForceGc } = RED.settings as { myographForceGc?: unknown };
  return !['false', '0'].includes(String(myographForceGc).toLowerCase());
}
