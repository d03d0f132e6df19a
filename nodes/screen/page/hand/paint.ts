// Paints a hand on a canvas in flat colours with a bold outline, from the back to the front.
import { range } from '../../../../src/base/arrays';
import { forearmRods, handRods, type Rod, seenOnArm, seenOnHand } from './anatomy';
import type { Figure } from './poses';
import { between, distance, moved, type Point, radians, turned, X, Y, Z } from './space';

const COLOURS = { skin: '#f3c08e', nail: '#fde9d7', crease: '#c98b55', held: '#58b2a6' };
const [INK, SLEEVE, ARROW] = ['#3b2416', '#33568c', '#0a58ca'];
const OUTLINE_CM = 0.24;
/** Rods are cut this short, so that each piece has one depth. */
const PIECE_CM = 0.45;
const BARE_ARM_CM = 7;

/** The square that is shown. */
export interface Frame {
  centre: Point;
  sideCm: number;
}

interface Stroke {
  points: Point[];
  widthCm: number;
  colour: string;
}

function draw(context: CanvasRenderingContext2D, { points, widthCm, colour }: Stroke, cap: CanvasLineCap = 'round') {
  Object.assign(context, { lineWidth: widthCm, strokeStyle: colour, lineCap: cap, lineJoin: 'round' });
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  // A line of no length would not be drawn.
  if (distance(points[0], points[1]) === 0) context.lineTo(points[0][X] + 0.001, points[0][Y]);
  context.stroke();
}

function strokesOf({ from, to, radii, material, mergesCm }: Rod): (Stroke & { depth: number })[] {
  const pieces = Math.max(1, Math.ceil(distance(from, to) / PIECE_CM));
  return range(pieces).flatMap((piece) => {
    const points = [piece, piece + 1].map((end) => between(from, to, end / pieces));
    const widthCm = 2 * (radii[0] + ((radii[1] - radii[0]) * (piece + 0.5)) / pieces);
    const depth = (points[0][Z] + points[1][Z]) / 2;
    if (mergesCm === undefined) return [{ points, widthCm, colour: COLOURS[material], depth: depth + 0.2 }];
    return [
      { points, widthCm: widthCm + 2 * OUTLINE_CM, colour: INK, depth: depth - mergesCm },
      { points, widthCm, colour: COLOURS[material], depth },
    ];
  });
}

/** From its tail to its head; empty if the figure has none. */
function arrowOf(figure: Figure): Point[] {
  const { arrow } = figure;
  if (!arrow) return [];
  return range(21).map((step) => {
    const share = step / 20;
    if (arrow !== 'pronation') {
      const [from, to] = arrow === 'flexion' ? [0.1, 0.66] : [-0.3, 1.1];
      const reachCm = arrow === 'flexion' ? 20 : 22;
      return seenOnHand({ ...figure, [arrow]: figure[arrow] * (from + share * (to - from)) }, [0, reachCm, 0]);
    }
    // A ring round the wrist, seen a little from the front. It follows the thumb, and leaves the far side open.
    const angle = radians(figure.pronation > 0 ? -35 + 215 * share : 180 - 215 * share);
    return seenOnArm({ ...figure, pronation: 0 }, [6.5 * Math.cos(angle), -0.5 - 3 * Math.sin(angle), 0]);
  });
}

function drawArrow(context: CanvasRenderingContext2D, shaft: Point[]): void {
  const [before, tip] = [shaft[shaft.length - 3], shaft[shaft.length - 1]];
  const back = between([0, 0, 0], moved(before, tip, -1), 2.2 / distance(before, tip));
  const head = [moved(tip, turned(back, X, Y, 40)), tip, moved(tip, turned(back, X, Y, -40))];
  for (const points of [shaft, head]) draw(context, { points, widthCm: 1.4, colour: '#fff' });
  for (const points of [shaft, head]) draw(context, { points, widthCm: 0.95, colour: ARROW });
}

/** Fills the picture with the hand, its arrow and a little of the sleeve. */
export function frameAround(figure: Figure): Frame {
  const cuff = seenOnArm(figure, [0, -BARE_ARM_CM + 1, 0]);
  const points = [...handRods(figure).flatMap(({ from, to }) => [from, to]), ...arrowOf(figure), cuff];
  const [xs, ys] = [X, Y].map((axis) => points.map((point) => point[axis]));
  const [least, most] = [Math.min, Math.max].map((end): Point => [end(...xs), end(...ys), 0]);
  return { centre: between(least, most, 0.5), sideCm: Math.max(...moved(most, least, -1)) + 7 };
}

export function paintHand(canvas: HTMLCanvasElement, figure: Figure, { centre, sideCm }: Frame): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const scale = canvas.width / sideCm;
  context.resetTransform();
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.setTransform(scale, 0, 0, -scale, scale * (sideCm / 2 - centre[X]), scale * (sideCm / 2 + centre[Y]));
  const strokes = [...handRods(figure), ...forearmRods(figure, BARE_ARM_CM)].flatMap(strokesOf);
  for (const stroke of strokes.sort((a, b) => a.depth - b.depth)) draw(context, stroke);
  const sleeve = (fromCm: number): Point[] => [fromCm, 60].map((cm) => seenOnArm(figure, [0, -cm, 0]));
  draw(context, { points: sleeve(BARE_ARM_CM - OUTLINE_CM), widthCm: 7 + 2 * OUTLINE_CM, colour: INK }, 'butt');
  draw(context, { points: sleeve(BARE_ARM_CM), widthCm: 7, colour: SLEEVE }, 'butt');
  if (figure.arrow) drawArrow(context, arrowOf(figure));
}
