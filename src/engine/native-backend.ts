// Loads the optional @tensorflow/tfjs-node, and checks that it gives right answers.
import * as tf from '@tensorflow/tfjs-core';
import { messageOf } from '../base/errors';
import { installedVersion } from '../base/optional-package';

const PACKAGE = '@tensorflow/tfjs-node';

/** sum(relu(x W)) and its gradient, against values worked out by hand. */
function passesSelfCheck(): boolean {
  const found = tf.tidy(() => {
    const x = tf.tensor([1, 2, -3, 1], [2, 2]);
    const { value, grad } = tf.valueAndGrad((w) => tf.sum(tf.relu(tf.matMul(x, w))))(
      tf.tensor([1, -1, 2, 0.25], [2, 2]),
    );
    return [...value.dataSync(), ...grad.dataSync()];
  });
  return [8.25, 1, -3, 2, 1].every((expected, index) => Math.abs(found[index] - expected) < 1e-5);
}

/** Why the native backend cannot be used, as the end of a sentence; `undefined` if it can. */
export async function nativeBackendFault(): Promise<string | undefined> {
  try {
    require.resolve(PACKAGE);
  } catch {
    return 'is not installed';
  }
  try {
    // Another version brings its own TensorFlow.js, which would register itself over ours just by loading.
    const version = installedVersion(PACKAGE) ?? tf.version_core;
    if (version !== tf.version_core) return `is version ${version}, where ${tf.version_core} is needed`;
    require(PACKAGE);
    if (!(await tf.setBackend('tensorflow'))) return 'did not start';
    return passesSelfCheck() ? undefined : 'gave wrong results in a self-check';
  } catch (error) {
    return `failed (${messageOf(error).split('\n')[0]})`;
  }
}
