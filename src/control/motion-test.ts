// The Motion Test (Kuiken et al. 2009): make a prompted gesture from rest, until enough predictions are right.
import { range } from '../base/arrays';
import { MyographError } from '../base/errors';
import type { Random } from '../base/random';
import type { ControlTestOptions } from './test-options';
import type { TrialPrompt } from './test-prompt';
import type { TestPlan, Trial, TrialResult } from './trial';

class MotionTrial implements Trial {
  result?: TrialResult;
  private nowMs = 0;
  /** The first prediction that is not rest. Counting starts there, which leaves out the time to react. */
  private onsetMs?: number;
  private selectedMs?: number;
  private predictions = 0;
  private right = 0;

  constructor(
    private readonly gesture: string,
    private readonly rest: string,
    private readonly options: ControlTestOptions,
  ) {}

  advance(toMs: number): void {
    this.nowMs = toMs;
    if (toMs > this.options.motionLimitMs) this.finish(false);
  }

  predicted(gesture: string): void {
    if (gesture !== this.rest) this.onsetMs ??= this.nowMs;
    if (this.onsetMs !== undefined) this.predictions++;
    if (gesture !== this.gesture) return;
    this.selectedMs ??= this.nowMs;
    if (++this.right === this.options.rightPredictions) this.finish(true);
  }

  prompt(): TrialPrompt {
    return { gesture: this.gesture, right: this.right, needed: this.options.rightPredictions };
  }

  private finish(completed: boolean): void {
    const { gesture, onsetMs = 0, selectedMs, predictions, right } = this;
    this.result ??= {
      gesture,
      completed,
      selectionTimeS: selectedMs === undefined ? null : (selectedMs - onsetMs) / 1000,
      completionTimeS: completed ? (this.nowMs - onsetMs) / 1000 : null,
      accuracy: predictions > 0 ? right / predictions : null,
      predictions,
      right,
    };
  }
}

/** `movements` are the model's gestures but for rest. Each repetition asks for them in a new order. */
export function planMotionTest(
  options: ControlTestOptions,
  movements: string[],
  rest: string,
  random: Random,
): TestPlan {
  const listed = new Set(options.gestures.split(',').map((name) => name.trim()));
  const named = [...listed].filter((name) => name !== '' && name !== rest);
  const unknown = named.find((name) => !movements.includes(name));
  if (unknown !== undefined) {
    throw new MyographError(
      'BAD_OPTION',
      `The model does not know ${JSON.stringify(unknown)}. In option gestures, choose among ${movements.join(', ')}.`,
    );
  }
  const order = range(options.repetitions).flatMap(() => random.shuffled(named.length > 0 ? named : movements));
  return {
    test: 'motion',
    rest,
    trials: order.length,
    limitMs: options.motionLimitMs,
    figures: ['selectionTimeS', 'completionTimeS', 'accuracy'],
    begin: (index) => new MotionTrial(order[index], rest, options),
  };
}
