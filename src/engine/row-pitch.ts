// Spaces the rows of a kernel's work space.

const FLOATS_PER_CACHE_LINE = 16;

/** Room for `floats` in an odd number of cache lines, so that a walk down a column does not evict itself. */
export function rowPitch(floats: number): number {
  return FLOATS_PER_CACHE_LINE * (Math.ceil(floats / FLOATS_PER_CACHE_LINE) | 1);
}
