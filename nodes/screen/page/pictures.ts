// The picture of a gesture: the user's own if there is one, or else our drawing, or else its name.
import { html } from '../../editor/dom';
import { type Drawing, drawingFor } from '../drawings';
import type { ScreenState } from '../state';
import { call, SCREEN } from './gateway';
import { frameAround, paintHand } from './hand/paint';
import { FIGURES } from './hand/poses';

const SIDE_PX = 900;

interface OwnPicture {
  url?: string;
  removable?: boolean;
}

const fetched = new Map<string, Promise<OwnPicture>>();
let chosen = new Map<string, Drawing>();

export const drawingOf = (gesture: string): Drawing | undefined => chosen.get(gesture) ?? drawingFor(gesture);

export const isResting = (gesture: string): boolean => drawingOf(gesture) === 'rest';

export function useDrawingsOf({ drawings }: ScreenState): void {
  chosen = new Map(drawings);
}

export const forgetOwnPictures = (): void => fetched.clear();

/** The drawing serves while the picture cannot be had. */
export function ownPicture(gesture: string): Promise<OwnPicture> {
  const own = fetched.get(gesture) ?? call<OwnPicture>(`${SCREEN}picture?${new URLSearchParams({ gesture })}`);
  fetched.set(gesture, own);
  return own.catch(() => {
    fetched.delete(gesture);
    return {};
  });
}

function drawn(gesture: string, sidePx: number): HTMLElement {
  const drawing = drawingOf(gesture);
  if (!drawing) return html('span', {}, gesture);
  const canvas = html('canvas', { width: sidePx, height: sidePx });
  paintHand(canvas, FIGURES[drawing], frameAround(FIGURES[drawing]));
  return canvas;
}

/** Its name always stands beside it, so a screen reader skips it. */
export function pictureOf(gesture: string, size: 'large' | 'small'): HTMLElement {
  const sidePx = size === 'large' ? SIDE_PX : SIDE_PX / 3;
  const frame = html('div', { class: `picture ${size}`, 'aria-hidden': 'true' }, drawn(gesture, sidePx));
  void ownPicture(gesture).then(({ url }) => url && frame.replaceChildren(html('img', { src: url, alt: '' })));
  return frame;
}

export const tileOf = (gesture: string, ...more: (Node | string)[]): HTMLElement =>
  html('li', {}, pictureOf(gesture, 'small'), html('strong', {}, gesture), ...more);

export const tiles = (items: HTMLElement[]): HTMLElement => html('ul', { class: 'tiles' }, ...items);

/** Drawing it afresh makes a photo small, and leaves behind where and when it was taken. */
async function asJpeg(file: File): Promise<string> {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error('That file is not a picture that this browser can read. Choose a JPEG or PNG.');
  });
  const scale = Math.min(1, SIDE_PX / Math.max(image.width, image.height));
  const canvas = html('canvas', { width: Math.ceil(scale * image.width), height: Math.ceil(scale * image.height) });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL('image/jpeg', 0.85);
}

/** Without a file, the gesture's own picture is removed. */
export async function savePicture(gesture: string, file?: File): Promise<void> {
  await call(`${SCREEN}picture`, { gesture, url: file ? await asJpeg(file) : null });
  fetched.delete(gesture);
}
