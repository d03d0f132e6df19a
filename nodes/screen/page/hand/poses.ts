// How the hand stands in each drawing. Angles are in degrees.
import type { Drawing } from '../../drawings';
import type { Point } from './space';

/** The bend of its three joints, from the knuckle on, and its spread towards the thumb. */
export type Finger = [number, number, number, number];

export interface Pose {
  /** From the index to the little finger. */
  fingers: Finger[];
  /** Its two outer joints and its tip. */
  thumb: Point[];
  flexion: number;
  radialDeviation: number;
  /** At 0 the palm faces the viewer, and at 90 the floor. */
  pronation: number;
  /** Of the forearm, above the horizontal. */
  elevation: number;
  /** Of the forearm, towards the viewer, which shows the fingers of a bent hand side by side. */
  swing: number;
}

/** A rod, or a ball if both ends are the same. */
export type Held = [from: Point, to: Point, radius: number];

export interface Figure extends Pose {
  held?: Held[];
  /** The angle of the pose that an arrow points out. */
  arrow?: 'flexion' | 'radialDeviation' | 'pronation';
}

const CURLED: Finger = [82, 100, 55, 0];
const fourOf = (knuckle: number, middle: number, end: number, spread = 0): Finger[] =>
  [1, 0.2, -0.6, -1.6].map((share) => [knuckle, middle, end, share * spread]);
const thumbAt = (...places: number[]): Point[] => [0, 3, 6].map((at) => places.slice(at, at + 3) as Point);

const THUMB_BESIDE = thumbAt(4.4, 4.8, 1.2, 5.5, 7.6, 1.5, 6.2, 9.8, 1.5);
const THUMB_OUT = thumbAt(5.1, 4.2, 0.8, 7.6, 6.1, 0.8, 9.7, 7, 0.6);
const THUMB_ACROSS = thumbAt(4.6, 4.2, 2.6, 3.5, 6.3, 5.4, 0.8, 6.9, 6.2);
const UNBENT = { flexion: 0, radialDeviation: 0, swing: 0 };
const FLAT: Pose = { ...UNBENT, fingers: fourOf(3, 3, 2, 1), thumb: THUMB_BESIDE, pronation: 0, elevation: 0 };
const UPRIGHT = { ...UNBENT, pronation: 0, elevation: 78 };
const FROM_THE_SIDE = { ...UNBENT, flexion: -18, pronation: 76, elevation: 18 };

export const FIGURES: Record<Drawing, Figure> = {
  rest: {
    ...UNBENT,
    fingers: [
      [14, 22, 12, 3],
      [20, 28, 14, 0],
      [26, 33, 16, -2],
      [32, 36, 18, -5],
    ],
    thumb: thumbAt(4.2, 4.6, 1.8, 5, 7.4, 3, 5, 9.6, 3.8),
    pronation: 120,
    elevation: 8,
  },
  fist: { ...UPRIGHT, fingers: fourOf(70, 105, 55), thumb: THUMB_ACROSS },
  open: { ...UPRIGHT, fingers: fourOf(0, 0, 0, 17), thumb: THUMB_OUT },
  flex: { ...FLAT, fingers: fourOf(2, 4, 2, 4), flexion: 68, pronation: 98, swing: 38, arrow: 'flexion' },
  extend: { ...FLAT, fingers: fourOf(0, 2, 2, 5), flexion: -68, pronation: 86, swing: 38, arrow: 'flexion' },
  pronate: { ...FLAT, fingers: fourOf(6, 8, 4, 5), pronation: 138, arrow: 'pronation' },
  supinate: { ...FLAT, fingers: fourOf(6, 12, 8, 5), thumb: THUMB_OUT, pronation: -48, arrow: 'pronation' },
  radial: { ...FLAT, radialDeviation: 28, elevation: 90, arrow: 'radialDeviation' },
  ulnar: { ...FLAT, radialDeviation: -36, elevation: 90, arrow: 'radialDeviation' },
  pinch: {
    ...FROM_THE_SIDE,
    fingers: [
      [42, 50, 32, 0],
      [14, 16, 8, 0],
      [-2, 10, 6, -3],
      [-18, 6, 4, -8],
    ],
    thumb: thumbAt(3.2, 3.9, 4.1, 3.2, 6.4, 6.6, 3, 9.2, 7),
    elevation: 48,
  },
  tripod: {
    ...FROM_THE_SIDE,
    fingers: [[36, 42, 24, -2], [30, 42, 24, 5], CURLED, CURLED],
    thumb: thumbAt(3.2, 3.6, 4.1, 3, 6, 6.9, 2.4, 8.4, 8),
    pronation: 64,
    held: [[[2.2, 10.7, 7.7], [2.2, 10.7, 7.7], 1.4]],
  },
  key: {
    ...UNBENT,
    fingers: fourOf(55, 90, 50),
    thumb: thumbAt(4.6, 5, 1.8, 5.4, 8.2, 2.8, 5, 10.8, 3.3),
    pronation: 34,
    elevation: 0,
    held: [
      [[4, 12, 3.2], [4, 12, 3.2], 1.7],
      [[4, 12, 3.2], [4, 18.4, 3.2], 0.45],
      [[4, 18, 3.2], [3, 18, 4], 0.4],
      [[4, 16.6, 3.2], [3.2, 16.6, 3.8], 0.4],
    ],
  },
  cylinder: {
    ...UNBENT,
    fingers: fourOf(42, 68, 48),
    thumb: thumbAt(4, 3.6, 3.2, 4.8, 5.2, 6, 4.8, 7.6, 7),
    pronation: -14,
    elevation: 0,
    held: [[[-7.5, 8.6, 3], [9, 8.6, 3], 2.1]],
  },
  point: { ...UPRIGHT, fingers: [[0, 0, 0, 2], CURLED, CURLED, CURLED], thumb: THUMB_ACROSS },
  'thumbs up': {
    ...UNBENT,
    fingers: fourOf(70, 105, 55),
    thumb: thumbAt(5, 4.6, 1, 8, 5.8, 1, 10.5, 5.4, 1),
    pronation: 0,
    elevation: 0,
  },
  'two fingers': {
    ...UPRIGHT,
    fingers: [[0, 0, 0, 14], [0, 0, 0, -9], CURLED, CURLED],
    thumb: thumbAt(4.2, 4.2, 2.6, 2.4, 6, 5.2, -0.4, 6.8, 6.1),
  },
};

/** `base`, moved towards each pose by its share. Shares of several poses add up, as do their movements. */
export function blended(base: Pose, parts: [pose: Pose, share: number][]): Pose {
  const mix = (of: (pose: Pose) => number): number =>
    parts.reduce((total, [pose, share]) => total + share * (of(pose) - of(base)), of(base));
  return {
    fingers: base.fingers.map((finger, i) => finger.map((_, j) => mix(({ fingers }) => fingers[i][j])) as Finger),
    thumb: base.thumb.map((joint, i) => joint.map((_, j) => mix(({ thumb }) => thumb[i][j])) as Point),
    flexion: mix((pose) => pose.flexion),
    radialDeviation: mix((pose) => pose.radialDeviation),
    pronation: mix((pose) => pose.pronation),
    elevation: mix((pose) => pose.elevation),
    swing: mix((pose) => pose.swing),
  };
}
