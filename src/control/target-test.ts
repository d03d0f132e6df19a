// The target test (Fitts; the ring of ISO 9241-9): steer a cursor into a target, and dwell there.
import { clamp } from '../base/arrays';
import { MyographError } from '../base/errors';
import type { Decision } from './decider';
import { AXES, driveOf, SteeringHint } from './steering';
import type { ControlTestOptions } from './test-options';
import type { Point, Steering, Target, TrialPrompt } from './test-prompt';
import type { TestPlan, Trial, TrialResult } from './trial';

/** `hints` are the gestures to ask for, where the options name outputs in their place. */
export type TargetTestOptions = ControlTestOptions & { hints?: Steering };

const between = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

class TargetTrial implements Trial {
  result?: TrialResult;
  private nowMs = 0;
  private cursor: Point;
  private velocity: Point = { x: 0, y: 0 };
  private safe = false;
  private travelled = 0;
  private overshoots = 0;
  /** While the cursor is in the target. */
  private stay?: { enteredMs: number; dwelledMs: number };
  private readonly hint = new SteeringHint();

  constructor(
    private readonly start: Point,
    private readonly target: Target,
    private readonly rest: string,
    private readonly options: TargetTestOptions,
  ) {
    this.cursor = start;
  }

  /** In steps of 1 ms, so that the figures do not depend on how often anyone looks. */
  advance(toMs: number): void {
    while (!this.result && this.nowMs + 1 <= toMs) this.step();
  }

  decided(decision: Decision): void {
    // A gesture that is a little weaker than in the calibration is still recognised, but has strength 0.
    const strength = Math.max(decision.strength, this.options.leastStrength);
    const { x, y } = driveOf({ ...decision, strength }, this.options);
    this.velocity = { x: x * this.options.speedPerS, y: y * this.options.speedPerS };
    this.safe = decision.safe;
  }

  prompt(): TrialPrompt {
    const { cursor, target, options } = this;
    const way = this.hint.next(cursor, this.velocity, target);
    const dwell = (this.stay?.dwelledMs ?? 0) / options.dwellMs;
    return { gesture: way ? (options.hints ?? options)[way] : this.rest, cursor, target, dwell };
  }

  private step(): void {
    const from = this.cursor;
    const moved = (axis: 'x' | 'y'): number => clamp(from[axis] + this.velocity[axis] / 1000, -1, 1);
    this.cursor = { x: moved('x'), y: moved('y') };
    this.travelled += between(from, this.cursor);
    this.nowMs++;
    if (between(this.cursor, this.target) > this.target.radius) {
      if (this.stay) this.overshoots++;
      this.stay = undefined;
    } else if (!this.stay) this.stay = { enteredMs: this.nowMs, dwelledMs: 0 };
    // The safe state holds the cursor still, which is none of the person's doing.
    else if (!this.safe) this.stay.dwelledMs++;
    if (this.stay && this.stay.dwelledMs >= this.options.dwellMs) this.finish(this.stay.enteredMs / 1000);
    else if (this.nowMs >= this.options.targetLimitMs) this.finish();
  }

  private finish(completionTimeS?: number): void {
    const { start, target, overshoots, travelled } = this;
    const distance = between(start, target);
    const width = 2 * target.radius;
    const difficultyBits = Math.log2(distance / width + 1);
    const completed = completionTimeS !== undefined;
    this.result = {
      targetX: target.x,
      targetY: target.y,
      distance,
      width,
      difficultyBits,
      completed,
      completionTimeS: completionTimeS ?? null,
      overshoots,
      travelled,
      pathEfficiency: completed ? Math.min(1, between(start, this.cursor) / travelled) : null,
      throughputBitsPerS: completed ? difficultyBits / completionTimeS : null,
    };
  }
}

/** The ring's places in the order of asking: clockwise from the bottom, each across the ring from the one before. */
function placeOf(turn: number, { targets, ringRadius }: ControlTestOptions): Point {
  const place = Math.floor(turn / 2) + (turn % 2) * Math.ceil(targets / 2);
  const angle = (2 * Math.PI * place) / targets;
  return { x: -ringRadius * Math.sin(angle), y: -ringRadius * Math.cos(angle) };
}

function refuse(problem: string): never {
  throw new MyographError('BAD_OPTION', problem);
}

/** `controls` are the model's gestures but for rest, or its outputs, which are `signed`. */
export function planTargetTest(
  options: TargetTestOptions,
  controls: string[],
  rest: string,
  signed: boolean,
): TestPlan {
  const { targets, ringRadius, targetWidth, dwellMs, targetLimitMs } = options;
  for (const [name, axis] of Object.entries(AXES)) {
    const lacking = axis.filter((way) => !controls.includes(options[way]));
    if (lacking.length > (signed ? 1 : 0) && !(signed && controls.includes(name))) {
      const [way] = lacking;
      refuse(`The model has no ${JSON.stringify(options[way])}. Set option ${way} to one of ${controls.join(', ')}.`);
    }
    if (options[axis[0]] === options[axis[1]]) refuse(`Options ${axis.join(' and ')} are the same. Change one.`);
  }
  if (targetWidth >= 2 * ringRadius) refuse('The targets are so wide that they touch the centre. Lower targetWidth.');
  if (dwellMs >= targetLimitMs) refuse('No trial could be completed. Make targetLimitMs longer than dwellMs.');
  return {
    test: 'target',
    rest,
    trials: targets,
    limitMs: targetLimitMs,
    figures: ['completionTimeS', 'overshoots', 'pathEfficiency', 'throughputBitsPerS'],
    begin(index) {
      const target = { ...placeOf(index, options), radius: targetWidth / 2 };
      const start = index === 0 ? { x: 0, y: ringRadius } : placeOf(index - 1, options);
      return new TargetTrial(start, target, rest, options);
    },
  };
}
