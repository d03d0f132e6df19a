// How many windows of each gesture a trainer holds.
import type { TrainerView } from '../../shared/views';
import { drawnFrom, html } from '../dom';
import { bar, section } from './panel';
import { t } from './text';

export class Collected {
  private readonly bars = html('div');
  readonly element = section(t('collected.title'), this.bars);
  readonly show = drawnFrom(this.bars, (collected: TrainerView['collected']) => {
    if (collected.length === 0) return [html('p', { class: 'myograph-caption' }, t('collected.none'))];
    const most = Math.max(1, ...collected.map(({ windows }) => windows));
    return collected.map(({ gesture, windows }) => bar(gesture, windows / most, String(windows)));
  });
}
