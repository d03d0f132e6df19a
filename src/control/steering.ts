// How decisions move the target test's cursor, and which gesture would take it to the target.
import { clamp } from '../base/arrays';
import type { Decision } from './decider';
import type { Directions } from './directions';
import type { Point, Steering, Target } from './test-prompt';

/** About the time that a person takes to let go and the decision takes to follow. */
const LETTING_GO_S = 0.35;
const STILL_PER_S = 0.05;

/** Each axis's ways: the negative, then the positive. */
export const AXES = { x: ['left', 'right'], y: ['down', 'up'] } as const;

/** Each axis from -1 to 1. A signed output serves both ways, and one named x or y needs no setting. */
export function driveOf({ safe, gesture, strength, outputs }: Decision, steering: Steering): Point {
  const drives = new Map(safe ? [] : Object.entries(outputs ?? { [gesture]: strength }));
  const along = (axis: 'x' | 'y'): number => {
    const [less, more] = AXES[axis].map((way) => drives.get(steering[way]));
    if (outputs && less === undefined && more === undefined) return drives.get(axis) ?? 0;
    return clamp((more ?? 0) - (less ?? 0), -1, 1);
  };
  return { x: along('x'), y: along('y') };
}

/** The gesture that drives each way, for outputs that were calibrated with these directions. It follows `driveOf`. */
export function gesturesOfWays(steering: Steering, { outputs, ofGesture }: Directions): Steering {
  const gestureOf = (output: string, sign: number): string | undefined =>
    [...ofGesture].find(([, direction]) => outputs[direction.output] === output && direction.sign === sign)?.[0];
  const towards = (way: keyof Steering, opposite: keyof Steering, axis: string, sign: number): string => {
    if (outputs.includes(steering[way])) return gestureOf(steering[way], 1) ?? steering[way];
    const found = outputs.includes(steering[opposite]) ? gestureOf(steering[opposite], -1) : gestureOf(axis, sign);
    return found ?? steering[way];
  };
  return {
    left: towards('left', 'right', 'x', -1),
    right: towards('right', 'left', 'x', 1),
    up: towards('up', 'down', 'y', 1),
    down: towards('down', 'up', 'y', -1),
  };
}

/** Leads along one axis at a time, and asks for rest early enough that the cursor stops in line with the target. */
export class SteeringHint {
  private leg?: { axis: 'x' | 'y'; sign: number };

  /** Undefined means rest. `velocity` is in units a second. */
  next(cursor: Point, velocity: Point, target: Target): keyof Steering | undefined {
    const way = { x: target.x - cursor.x, y: target.y - cursor.y };
    if (this.leg) {
      const { axis, sign } = this.leg;
      if (sign * (way[axis] - LETTING_GO_S * velocity[axis]) <= 0) this.leg = undefined;
    } else if (Math.hypot(velocity.x, velocity.y) < STILL_PER_S && Math.hypot(way.x, way.y) > target.radius) {
      const axis = Math.abs(way.x) > Math.abs(way.y) ? 'x' : 'y';
      this.leg = { axis, sign: Math.sign(way[axis]) };
    }
    return this.leg && AXES[this.leg.axis][this.leg.sign > 0 ? 1 : 0];
  }
}
