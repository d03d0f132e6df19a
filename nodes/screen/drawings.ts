// The gestures that the screen can draw, and the names that the field gives them.
import { MyographError } from '../../src/base/errors';
import { isRest } from '../../src/signal/prediction';

/** Each is matched against the whole name, in lower case and without spaces or signs. */
const NAMES = {
  rest: /^rest$/,
  fist: /^(fist|(hand)?closed?(hand|fist)?|power(grip|grasp)?|grip|grasp)$/,
  open: /^((hand)?open(hand|palm)?|(fingers?)?spread(fingers)?)$/,
  flex: /^((wrist)?flex(ion)?(hand|wrist)?|wavein)$/,
  extend: /^((wrist)?exten(d|sion)(hand|wrist)?|waveout)$/,
  pronate: /^((wrist|forearm)?pronat(e|ion)|palmdown)$/,
  supinate: /^((wrist|forearm)?supinat(e|ion)|palmup)$/,
  radial: /^(wrist)?radial(deviation)?$/,
  ulnar: /^(wrist)?ulnar(deviation)?$/,
  pinch: /^(pinch|tip(pinch)?|fine(pinch)?|precision)(grip|grasp)?$/,
  tripod: /^(tripod|chuck)(grip|grasp|pinch)?$/,
  key: /^(key|lateral|side)(grip|grasp|pinch)?$/,
  cylinder: /^cylind(er|rical)(grip|grasp)?$/,
  point: /^((index)?point(er|ing)?(index)?|indexextension)$/,
  'thumbs up': /^(thumbs?up|agree)$/,
  'two fingers': /^(twofingers|peace|victory|scissors)$/,
};

export type Drawing = keyof typeof NAMES;
export const DRAWINGS = Object.keys(NAMES) as Drawing[];

/** Undefined for a name that is not known: no picture is better than a wrong one. */
export function drawingFor(gesture: string): Drawing | undefined {
  const plain = gesture.toLowerCase().replace(/[\s_.-]/g, '');
  return isRest(gesture) ? 'rest' : DRAWINGS.find((drawing) => NAMES[drawing].test(plain));
}

/** Reads "Faust = fist, 2 = open". */
export function parseDrawings(text: string): [gesture: string, drawing: Drawing][] {
  const entries = text.split(/[,\n]/).filter((entry) => entry.trim() !== '');
  return entries.map((entry) => {
    const sign = entry.lastIndexOf('=');
    const drawing = sign > 0 && drawingFor(entry.slice(sign + 1).trim());
    if (drawing) return [entry.slice(0, sign).trim(), drawing];
    throw new MyographError(
      'BAD_OPTION',
      `Option drawings has ${JSON.stringify(entry.trim())}. Write your gesture, "=" and one of ${DRAWINGS.join(', ')}.`,
    );
  });
}
