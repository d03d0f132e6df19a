// Counts arithmetic, for the benchmarks.

let operations = 0;

/** Floating-point operations in this thread's matrix products so far. */
export function flopCount(): number {
  return operations;
}

/** For a fused kernel that multiplies matrices by itself, so that `bench` can report its GFLOPS. */
export function countFlops(count: number): void {
  operations += count;
}
