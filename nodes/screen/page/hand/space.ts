// Points in centimetres. On a right hand x points to the thumb, y along the fingers, and z out of the palm.

export type Point = [x: number, y: number, z: number];

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export const moved = ([x, y, z]: Point, [dx, dy, dz]: Point, by = 1): Point => [x + by * dx, y + by * dy, z + by * dz];

export const between = (from: Point, to: Point, share: number): Point => moved(from, moved(to, from, -1), share);

export const distance = (from: Point, to: Point): number => Math.hypot(...moved(to, from, -1));

/** Turns the first axis towards the second. */
export function turned(point: Point, first: number, second: number, degrees: number): Point {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  const result: Point = [...point];
  result[first] = point[first] * cos - point[second] * sin;
  result[second] = point[first] * sin + point[second] * cos;
  return result;
}

export const [X, Y, Z] = [0, 1, 2];
