// What every filter's inner loop looks like from outside.

/** Works on [samples, channels] for one channel count and sample rate. */
export interface Kernel {
  /** `fresh` says that these samples follow no others. `output` is as long as `input`. */
  run(input: Float32Array, output: Float32Array, fresh: boolean): void;
}
