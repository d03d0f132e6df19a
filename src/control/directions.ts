// What a cue asks for in proportional control: each gesture is a direction of an output, made with a ramp of effort.
import { clamp } from '../base/arrays';
import { MyographError } from '../base/errors';
import { MAX_OUTPUTS } from '../signal/prediction';
import { bufferOf } from '../signal/signal';
import type { Targets } from '../signal/targets';

/** The effort rises for this share of a hold, and falls for as long at its end. */
const RAMP_SHARE = 0.4;
const FORM = /^([^:/]+):([^:/]+)(?:\/([^:/]+))?$/;
const MAX_NAME_LENGTH = 100;

export interface Directions {
  outputs: string[];
  /** In the order of naming. */
  ofGesture: Map<string, { output: number; sign: number }>;
}

function refuse(problem: string): never {
  throw new MyographError('BAD_OPTION', `Option directions ${problem}. Write it as "x: flex / extend, grip: fist".`);
}

/** "x: flex / extend" takes x to -1 with flex, and to 1 with extend. "grip: fist" only goes from 0 to 1. */
export function parseDirections(text: string | undefined, restLabel: string): Directions | undefined {
  const parts = (text ?? '').split(/[,;\n]/).filter((part) => part.trim() !== '');
  if (parts.length === 0) return undefined;
  if (parts.length > MAX_OUTPUTS) refuse(`has more than ${MAX_OUTPUTS} outputs`);
  const { outputs, ofGesture }: Directions = { outputs: [], ofGesture: new Map() };
  for (const part of parts) {
    const [name, ...gestures] = (FORM.exec(part) ?? []).slice(1).flatMap((word) => word?.trim() ?? []);
    if (!name || name.length > MAX_NAME_LENGTH || gestures.includes('')) refuse(`has ${JSON.stringify(part.trim())}`);
    if (outputs.includes(name)) refuse(`names the output ${JSON.stringify(name)} twice`);
    for (const [place, gesture] of gestures.entries()) {
      if (gesture === restLabel) refuse('gives rest a direction, but every output is 0 at rest');
      if (ofGesture.has(gesture)) refuse(`names the gesture ${JSON.stringify(gesture)} twice`);
      ofGesture.set(gesture, { output: outputs.length, sign: place === gestures.length - 1 ? 1 : -1 });
    }
    outputs.push(name);
  }
  return { outputs, ofGesture };
}

/** From 0 to 1, at this fraction of a hold. Up and down again, so that a person's lag errs both ways alike. */
export function effortAt(fraction: number): number {
  return clamp(Math.min(fraction, 1 - fraction) / RAMP_SHARE, 0, 1);
}

/** For samples `from` up to `to` of a hold of `length` samples. */
export function rampTargets(
  { outputs, ofGesture }: Directions,
  gesture: string,
  { from, to, length }: { from: number; to: number; length: number },
): Targets {
  const values = new Float32Array((to - from) * outputs.length);
  const direction = ofGesture.get(gesture);
  for (let sample = from; direction && sample < to; sample++) {
    values[(sample - from) * outputs.length + direction.output] = direction.sign * effortAt((sample + 0.5) / length);
  }
  return { names: outputs, data: bufferOf(values) };
}
