// Minimises a smooth convex function by limited-memory BFGS with a backtracking line search.
import { addScaled, dot } from './matrix';

export type Objective = (point: Float64Array) => { value: number; gradient: Float64Array };

export interface Stopping {
  /** Stops once no partial derivative is larger. */
  tolerance: number;
  maxIterations: number;
  report?(fraction: number): void;
}

interface Step {
  moved: Float64Array;
  turned: Float64Array;
  curvature: number;
}

const MEMORY = 10;
const SHORTEST_STEP = 1e-12;

/** The inverse Hessian's estimate times the gradient. `steps` has the newest first. */
function newtonDirection(gradient: Float64Array, steps: Step[]): Float64Array {
  const direction = gradient.slice();
  const shares = steps.map(({ moved, turned, curvature }) => {
    const share = dot(moved, direction) / curvature;
    addScaled(direction, turned, -share);
    return share;
  });
  const scale = steps.length > 0 ? steps[0].curvature / dot(steps[0].turned, steps[0].turned) : 1;
  for (let j = 0; j < direction.length; j++) direction[j] *= scale;
  for (let i = steps.length - 1; i >= 0; i--) {
    addScaled(direction, steps[i].moved, shares[i] - dot(steps[i].turned, direction) / steps[i].curvature);
  }
  return direction;
}

/** Starts from 0. */
export function minimise(
  objective: Objective,
  size: number,
  { tolerance, maxIterations, report }: Stopping,
): Float64Array {
  let point = new Float64Array(size);
  let here = objective(point);
  let steps: Step[] = [];
  for (let done = 0; done < maxIterations && here.gradient.some((slope) => Math.abs(slope) > tolerance); done++) {
    report?.(done / maxIterations);
    const direction = newtonDirection(here.gradient, steps);
    const descent = dot(direction, here.gradient);
    for (let length = 1; ; length /= 2) {
      if (length < SHORTEST_STEP) return point;
      const moved = direction.map((value) => -length * value);
      const next = point.map((value, j) => value + moved[j]);
      const there = objective(next);
      if (!(there.value <= here.value - 1e-4 * length * descent)) continue;
      const turned = there.gradient.map((slope, j) => slope - here.gradient[j]);
      const curvature = dot(moved, turned);
      if (curvature > 0) steps = [{ moved, turned, curvature }, ...steps].slice(0, MEMORY);
      [point, here] = [next, there];
      break;
    }
  }
  return point;
}
