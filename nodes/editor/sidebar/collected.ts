// Which calibration a trainer holds, and how many windows of each gesture.
import type { TrainerView } from '../../shared/views';
import { drawnFrom, html } from '../dom';
import { bar, section } from './panel';
import { dateAndTime, t } from './text';

type Holdings = Pick<TrainerView, 'collected' | 'calibration'>;

function captionOf({ startedAt, subject, takes, prompts }: NonNullable<Holdings['calibration']>): HTMLElement {
  const words = t('collected.calibration', { date: dateAndTime(startedAt), takes, prompts });
  return html(
    'p',
    { class: 'myograph-caption' },
    words,
    subject !== undefined && ` · ${t('versions.subject', { subject })}`,
  );
}

export class Collected {
  private readonly bars = html('div');
  readonly element = section(t('collected.title'), this.bars);
  private readonly draw = drawnFrom(this.bars, ({ collected, calibration }: Holdings) => {
    if (collected.length === 0 && !calibration) return [html('p', { class: 'myograph-caption' }, t('collected.none'))];
    const most = Math.max(1, ...collected.map(({ windows }) => windows));
    const bars = collected.map(({ gesture, windows }) => bar(gesture, windows / most, String(windows)));
    return [...bars, calibration && captionOf(calibration)];
  });

  show({ collected, calibration }: Holdings = { collected: [] }): void {
    this.draw({ collected, calibration });
  }
}
