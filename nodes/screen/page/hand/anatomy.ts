// Builds a hand in a pose from rods with round ends, as the viewer sees it: x to the right, y up and z towards them.
import type { Figure, Finger, Pose } from './poses';
import { between, moved, type Point, turned, X, Y, Z } from './space';

export interface Rod {
  from: Point;
  to: Point;
  radii: [number, number];
  material: 'skin' | 'nail' | 'crease' | 'held';
  /** Its outline shows only against what lies this far behind it, so that the parts of one limb run together. */
  mergesCm?: number;
}

const FINGERS: { knuckle: Point; bonesCm: number[]; radius: number }[] = [
  { knuckle: [3, 9.2, 0], bonesCm: [3.9, 2.3, 1.6], radius: 0.92 },
  { knuckle: [0.98, 9.6, 0], bonesCm: [4.3, 2.6, 1.7], radius: 0.93 },
  { knuckle: [-1.04, 9.2, 0], bonesCm: [4, 2.4, 1.7], radius: 0.9 },
  { knuckle: [-2.98, 8.4, 0], bonesCm: [3.2, 1.8, 1.5], radius: 0.84 },
];
const THUMB_ROOT: Point = [1.3, 1.9, 0.4];
/** On the palm, as x and y. */
const CREASES = [
  [2.7, 6.5, 1.5, 5.7, 0.7, 4.5, 0.3, 3.1, 0.3, 1.8],
  [1.5, 8.2, 0.3, 7.4, -1.2, 6.9, -2.9, 6.7],
];
const TRUNK = { material: 'skin', mergesCm: 6 } as const;

/** For a point on the forearm. The fingers point to the left, as one's own right hand does in front of the body. */
export const seenOnArm = ({ pronation, elevation, swing }: Pose, point: Point): Point =>
  turned(turned(turned(point, X, Z, pronation), X, Y, 90 - elevation), Z, X, swing);

export const seenOnHand = (pose: Pose, point: Point): Point =>
  seenOnArm(pose, turned(turned(point, Y, X, pose.radialDeviation), Y, Z, pose.flexion));

const facesViewer = (pose: Pose, normal: Point): boolean => seenOnHand(pose, normal)[Z] > 0.45;

function fingerRods(pose: Pose, [first, second, third, spread]: Finger, index: number): Rod[] {
  const { knuckle, bonesCm, radius } = FINGERS[index];
  const along = (bend: number): Point => turned(turned([0, 1, 0], Y, Z, bend), Y, X, spread);
  const bends = [first, first + second, first + second + third];
  const joints = [knuckle];
  for (const [bone, bend] of bends.entries()) joints.push(moved(joints[bone], along(bend), bonesCm[bone]));
  const radiusAt = (joint: number): number => radius * (1 - 0.045 * joint);
  const rods = bends.map(
    (_, bone): Rod => ({
      from: joints[bone],
      to: joints[bone + 1],
      radii: [radiusAt(bone), radiusAt(bone + 1)],
      material: 'skin',
      mergesCm: 1.1,
    }),
  );
  rods.push({ ...TRUNK, from: [0.27 * knuckle[X], 0.6, 0], to: knuckle, radii: [1.82, 1.08] });
  const back = along(bends[2] - 90);
  if (facesViewer(pose, back)) {
    const [from, to] = [0.68, 1].map((share) => moved(between(joints[2], joints[3], share), back, 0.4));
    rods.push({ from, to, radii: [0.46, 0.46], material: 'nail' });
  }
  return rods;
}

function thumbRods({ thumb: [knuckle, joint, tip] }: Pose): Rod[] {
  return [
    { ...TRUNK, from: THUMB_ROOT, to: knuckle, radii: [1.85, 1.25] },
    { ...TRUNK, from: between(THUMB_ROOT, knuckle, 0.8), to: [2.8, 6.8, 0.2], radii: [1.2, 1.1] },
    { ...TRUNK, from: [1.8, 4, 0.3], to: between(knuckle, [2.8, 6, 0], 0.5), radii: [1.5, 1.2] },
    { from: knuckle, to: joint, radii: [1.2, 1.05], material: 'skin', mergesCm: 1.7 },
    { from: joint, to: tip, radii: [1.05, 0.92], material: 'skin', mergesCm: 0.9 },
  ];
}

function creaseRods(pose: Pose): Rod[] {
  if (!facesViewer(pose, [0, 0, 1])) return [];
  return CREASES.flatMap((line) => {
    const points = line.flatMap((x, at): Point[] => (at % 2 === 0 ? [[x, line[at + 1], 1.3]] : []));
    return points.slice(1).map((to, at): Rod => ({ from: points[at], to, radii: [0.09, 0.09], material: 'crease' }));
  });
}

export function handRods(figure: Figure): Rod[] {
  const held = (figure.held ?? []).map(
    ([from, to, radius]): Rod => ({ from, to, radii: [radius, radius], material: 'held', mergesCm: 1 }),
  );
  return [
    ...figure.fingers.flatMap((finger, index) => fingerRods(figure, finger, index)),
    ...thumbRods(figure),
    ...creaseRods(figure),
    ...held,
  ].map((rod) => ({ ...rod, from: seenOnHand(figure, rod.from), to: seenOnHand(figure, rod.to) }));
}

/** It ends under the sleeve. */
export function forearmRods(pose: Pose, lengthCm: number): Rod[] {
  return [-1, 1].map((side) => ({
    ...TRUNK,
    from: seenOnArm(pose, [0.75 * side, 0, 0]),
    to: seenOnArm(pose, [0.8 * side, -lengthCm, 0]),
    radii: [1.85, 2.25],
  }));
}
