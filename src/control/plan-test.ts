// Plans a test of control for the model that made a prediction.
import { MyographError } from '../base/errors';
import type { Random } from '../base/random';
import { planMotionTest } from './motion-test';
import type { Vote } from './read-prediction';
import { restGestureOf } from './rest-gesture';
import { planTargetTest, type TargetTestOptions } from './target-test';
import type { TestName } from './test-prompt';
import type { TestPlan } from './trial';

export function planTest(
  test: TestName,
  options: TargetTestOptions & { restLabels?: string[] },
  prediction: Vote,
  random: Random,
): TestPlan {
  const { gestures = [], outputs } = prediction;
  const rest = restGestureOf(prediction, options.restLabels);
  const movements = gestures.filter((gesture) => gesture !== rest);
  if (rest === undefined || movements.length === 0) {
    throw new MyographError('BAD_INPUT', 'A test needs a model that knows rest and a gesture. Calibrate with rests.');
  }
  if (test === 'motion') return planMotionTest(options, movements, rest, random);
  return planTargetTest(options, outputs ? Object.keys(outputs) : movements, rest, outputs !== undefined);
}
