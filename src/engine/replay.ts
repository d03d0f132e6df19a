// Records the kernel calls of one forward pass, to run them again on new input without tensors or allocation.
// Whatever does not depend on the input (packed weights, folded batch norm) is worked out once, while recording.
import * as tf from '@tensorflow/tfjs-core';
import { countFlops, flopCount } from './flops';
import { handleOf, wasmBackend } from './heap';

let active: Trace | undefined;

export function activeTrace(): Trace | undefined {
  return active;
}

const bytesIn = (tensor: tf.TensorInfo): Uint8Array => {
  const { buffer, byteOffset, byteLength } = wasmBackend().typedArrayFromHeap(tensor);
  return new Uint8Array(buffer, byteOffset, byteLength);
};

export class Trace {
  private readonly steps: (() => void)[] = [];
  /** The data that depends on the input. */
  private readonly varying = new Set<object>();
  private readonly held = new Map<object, tf.Tensor>();
  /** Stock kernels that the replay runs. They work, but allocate. */
  readonly stockKernels: string[] = [];
  readonly outputs: tf.Tensor[];

  /**
   * `forward` must reach its outputs through operations alone, and never read a tensor's values.
   * With `rounding`, products with fixed weights run in 16-bit integers where that is faster.
   */
  constructor(
    input: tf.Tensor,
    forward: () => tf.Tensor[],
    private readonly rounding = false,
  ) {
    const engine = tf.engine();
    const { runKernel } = engine;
    engine.runKernel = ((name: string, inputs: tf.NamedTensorMap, attrs?: tf.NamedAttrMap) =>
      this.stockOperation(name, inputs, attrs, () => runKernel.call(engine, name, inputs, attrs))) as typeof runKernel;
    active = this;
    let outputs: tf.Tensor[] = [];
    try {
      this.addResult(input);
      tf.tidy(() => {
        outputs = forward().map((output) => this.hold(output));
      });
    } catch (error) {
      this.dispose();
      throw error;
    } finally {
      active = undefined;
      engine.runKernel = runKernel;
    }
    this.outputs = outputs;
  }

  /** Fills the outputs from what the input now holds. */
  replay(): void {
    for (let i = 0; i < this.steps.length; i++) this.steps[i]();
  }

  dispose(): void {
    tf.dispose([...this.held.values()]);
  }

  addStep(step: () => void): void {
    this.steps.push(step);
  }

  addResult(tensor: tf.Tensor): void {
    this.hold(tensor);
    this.varying.add(tensor.dataId);
  }

  /** Runs one of our operations, and drops its steps if all of its inputs are constant. */
  operation(inputs: tf.Tensor[], run: () => tf.Tensor): tf.Tensor {
    const [before, flopsBefore] = [this.steps.length, flopCount()];
    const output = run();
    if (this.anyVaries(inputs)) for (const input of inputs) this.hold(input);
    else {
      this.steps.length = before;
      countFlops(flopsBefore - flopCount());
      this.varying.delete(output.dataId);
    }
    return output;
  }

  /** What is worked out only once stays in floats, and so do weights that would have to be rounded for each window. */
  mayRound(x: tf.TensorInfo, weights: tf.TensorInfo): boolean {
    return this.rounding && this.anyVaries([x]) && !this.anyVaries([weights]);
  }

  private anyVaries(tensors: tf.TensorInfo[]): boolean {
    return tensors.some(({ dataId }) => this.varying.has(dataId));
  }

  /** Keeps a tensor's memory in place for as long as the trace lives. */
  private hold(tensor: tf.Tensor): tf.Tensor {
    let holder = this.held.get(tensor.dataId);
    if (!holder) {
      holder = tf.keep(handleOf(tensor));
      this.held.set(tensor.dataId, holder);
    }
    return holder;
  }

  private stockOperation(
    name: string,
    inputs: tf.NamedTensorMap,
    attrs: tf.NamedAttrMap | undefined,
    run: () => tf.Tensor | tf.Tensor[],
  ): tf.Tensor | tf.Tensor[] {
    const given = Object.values(inputs).filter(Boolean);
    const before = this.steps.length;
    const result = run();
    const made = [result].flat();
    if (made.every((output) => given.some(({ dataId }) => dataId === output.dataId))) return result;
    if (!this.anyVaries(given)) {
      this.steps.length = before;
      for (const { dataId } of made) this.varying.delete(dataId);
      return result;
    }
    for (const input of given) this.hold(input);
    for (const output of made) this.addResult(output);
    // A kernel that we replaced has recorded its own steps.
    if (this.steps.length > before) return result;
    const backend = wasmBackend();
    const { kernelFunc } = tf.getKernel(name, 'wasm');
    this.stockKernels.push(name);
    this.addStep(() => {
      [kernelFunc({ inputs, attrs, backend })].flat().forEach((fresh, index) => {
        bytesIn(made[index]).set(bytesIn(fresh));
        backend.disposeData(fresh.dataId);
      });
    });
    return result;
  }
}
