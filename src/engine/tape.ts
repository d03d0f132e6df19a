// Reverse-mode differentiation on TensorFlow.js's tape. Unlike `tf.grads`, the backward pass can wait, tells a fused
// operation which gradients are wanted, and frees each tensor as soon as it has been used.
import * as tf from '@tensorflow/tfjs-core';

type TapeNode = NonNullable<ReturnType<typeof tf.engine>['state']['activeTape']>[number];

/** During a backward pass, the ids of the tensors that depend on its sources. */
let wanted: Set<number> | undefined;

export function gradientWanted(tensor: tf.Tensor): boolean {
  return wanted?.has(tensor.id) ?? true;
}

export class Tape {
  readonly outputs: tf.Tensor[];
  private readonly nodes: TapeNode[];

  /** Runs `forward` now. Call `backward` once, or `dispose`. */
  constructor(
    private readonly sources: readonly tf.Tensor[],
    forward: () => tf.Tensor[],
  ) {
    const { state } = tf.engine();
    this.nodes = [];
    state.activeTape = this.nodes;
    state.gradientDepth++;
    try {
      this.outputs = tf.tidy(forward);
    } catch (error) {
      for (const { saved } of this.nodes) tf.dispose(saved);
      throw error;
    } finally {
      state.gradientDepth--;
      state.activeTape = [];
    }
  }

  /**
   * Takes one gradient for each output, and gives one for each source that the outputs depend on.
   * Disposes of `slopes` and of the outputs.
   */
  backward(slopes: tf.Tensor[]): (tf.Tensor | undefined)[] {
    const dependent = new Set(this.sources.map(({ id }) => id));
    for (const { inputs, outputs } of this.nodes) {
      if (!Object.values(inputs).some((input) => dependent.has(input?.id))) continue;
      for (const { id, dtype } of outputs) if (dtype === 'float32') dependent.add(id);
    }
    const gradients = new Map(this.outputs.map(({ id }, index) => [id, slopes[index]]));
    wanted = dependent;
    try {
      for (const node of this.nodes.toReversed()) {
        if (node.outputs.some(({ id }) => gradients.has(id))) passBack(node, gradients, dependent);
        tf.dispose(node.saved);
      }
      return this.sources.map(({ id }) => {
        const gradient = gradients.get(id);
        gradients.delete(id);
        return gradient;
      });
    } finally {
      wanted = undefined;
      tf.dispose([...gradients.values()]);
      this.dispose();
    }
  }

  dispose(): void {
    for (const { saved } of this.nodes) tf.dispose(saved);
    tf.dispose(this.outputs.filter((output) => !this.sources.includes(output)));
  }
}

/** Replaces the gradients of a node's outputs with those of its inputs. */
function passBack(node: TapeNode, gradients: Map<number, tf.Tensor>, dependent: Set<number>): void {
  const inputs = Object.entries(node.inputs).filter(([, input]) => dependent.has(input?.id));
  if (inputs.length === 0) return;
  const slopes = node.outputs.map(({ id }) => gradients.get(id)) as tf.Tensor[];
  const found = tf.tidy(() => {
    if (!node.gradient) throw new Error(`${node.kernelName} has no gradient.`);
    const byName = node.gradient(slopes);
    // A gradient may be the slope itself, so each gets a handle of its own.
    return inputs.map(([name]) => tf.clone(byName[name]()));
  });
  for (const { id } of node.outputs) gradients.delete(id);
  tf.dispose(slopes);
  inputs.forEach(([name, { id, shape }], index) => {
    const [earlier, gradient] = [gradients.get(id), found[index]];
    if (!tf.util.arraysEqual(gradient.shape, shape)) {
      throw new Error(`The gradient of input ${name} of ${node.kernelName} is [${gradient.shape}], not [${shape}].`);
    }
    gradients.set(id, earlier ? tf.add(earlier, gradient) : gradient);
    if (earlier) tf.dispose([earlier, gradient]);
  });
}
