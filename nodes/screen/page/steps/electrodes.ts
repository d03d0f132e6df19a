// The electrode check: each electrode's activity where it lies, and what to do about a bad one.
import { quantile } from '../../../../src/base/arrays';
import type { Fault, Quality } from '../../../../src/signal/quality';
import { faults } from '../../../admin/locales/en-US/plugin.json';
import { type Child, html } from '../../../editor/dom';
import { HeatMap } from '../../../editor/sidebar/heat-map';
import { channelList } from '../../../editor/sidebar/text';
import type { ScreenState } from '../../state';
import { action, actions, type Guide, heading, note, region, type Step, strong } from '../parts';

const SILENCE_MS = 1500;
/** The scale rises at once and falls by this much with each picture, so that rest looks like rest. */
const SCALE_DECAY = 0.995;

function verdictOn({ silence, quality }: { silence?: string; quality?: Quality }): Child[] {
  if (silence) return [note('error', strong('No signal.'), silence)];
  if (!quality) return [note('plain', 'Checking…')];
  const found = (Object.entries(quality.faults) as [Fault, number[]][]).filter(([, channels]) => channels.length > 0);
  if (found.length === 0) return [note('good', strong('No fault was found on any electrode.'))];
  return found.map(([fault, channels]) => {
    const filled = (text: string): string =>
      text.replace('ch __channels__', `number ${channelList(channels)}`).replaceAll('__hz__', String(quality.mainsHz));
    return note('warning', strong(filled(faults[fault].title)), filled(faults[fault].advice));
  });
}

export class ElectrodesStep implements Step {
  readonly needs = 'scope';
  readonly element: HTMLElement;
  private readonly map = new HeatMap(() => undefined);
  private readonly verdict = region(verdictOn, { role: 'status' });
  private scale = 0;

  constructor(guide: Guide) {
    this.map.element.setAttribute('aria-hidden', 'true');
    this.element = html(
      'section',
      {},
      heading('Check the electrodes'),
      html('p', {}, 'Tense your forearm, and relax it. The electrodes over the working muscles light up.'),
      this.map.element,
      this.verdict.element,
      actions(action('Continue', () => guide.next(), 'main')),
    );
  }

  show({ views: { scope } }: ScreenState): void {
    const { picture, interruption } = scope ?? {};
    const silent = scope && (!picture || picture.silentMs > SILENCE_MS);
    const silence = interruption ?? (silent ? 'Check that the amplifier is on and connected.' : undefined);
    this.verdict.show({ silence, quality: picture?.quality });
    this.map.element.hidden = !picture || silence !== undefined;
    if (!picture) return;
    this.scale = Math.max(quantile(picture.levels, 0.9), 3 * quantile(picture.levels, 0.1), SCALE_DECAY * this.scale);
    this.map.show(picture, this.scale || 1);
  }
}
