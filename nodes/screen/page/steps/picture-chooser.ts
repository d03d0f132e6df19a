// The gestures of a calibration as pictures, each of which can be swapped for a photo.
import { html } from '../../../editor/dom';
import { action, type Guide, region } from '../parts';
import { ownPicture, savePicture, tileOf, tiles } from '../pictures';

export class PictureChooser {
  private readonly shown = region(
    ({ gestures, changing }: { gestures: string[]; changing: boolean; round: number }) => [
      tiles(gestures.map((gesture) => tileOf(gesture, ...(changing ? this.buttonsFor(gesture) : [])))),
    ],
  );
  readonly element = this.shown.element;
  readonly toggle = action('Change pictures', () => this.reset(!this.changing));
  private changing = false;
  /** Rises whenever the pictures may have changed. */
  private round = 0;

  constructor(private readonly guide: Guide) {}

  reset(changing = false): void {
    this.changing = changing;
    this.toggle.setAttribute('aria-pressed', String(changing));
    this.round++;
  }

  show(gestures: string[]): void {
    this.shown.show({ gestures, changing: this.changing, round: this.round });
  }

  private buttonsFor(gesture: string): HTMLElement[] {
    const save = (file?: File): void => this.guide.attempt(() => savePicture(gesture, file).then(() => this.round++));
    const input = html('input', { type: 'file', accept: 'image/*', hidden: '' });
    input.addEventListener('change', () => input.files?.[0] && save(input.files[0]));
    const [choose, remove] = [action('Photo', () => input.click()), action('Remove', () => save())];
    choose.setAttribute('aria-label', `Photo of ${gesture}`);
    remove.setAttribute('aria-label', `Remove the photo of ${gesture}`);
    remove.hidden = true;
    void ownPicture(gesture).then(({ removable }) => remove.toggleAttribute('hidden', !removable));
    return [input, choose, remove];
  }
}
