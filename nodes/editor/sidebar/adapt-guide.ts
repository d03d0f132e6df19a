// Guides adapting: says what to do while the trainer listens, and then what it found.
import type { AdaptingView } from '../../shared/views';
import { type Child, drawnFrom, html } from '../dom';
import { Commands, note, section, type Watched, WorkProgress } from './panel';
import { t } from './text';

function notesOf({ state, gestures = [], text, complete }: Partial<AdaptingView>): Child[] {
  if (state === 'listening') {
    const headline = html('div', { class: 'myograph-headline', style: 'font-size: 22px' }, t('adapt.listening'));
    const detail = html(
      'div',
      { class: 'myograph-detail' },
      t('adapt.hold'),
      html('br'),
      html('strong', {}, gestures.join(', ')),
    );
    return [html('div', { class: 'myograph-card', 'data-tone': 'active' }, headline, detail)];
  }
  if (state === 'working') return [note('plain', t('adapt.working'))];
  if (state === 'refused') return [note('error', text)];
  if (state === 'done') return [note(complete ? 'good' : 'warning', html('strong', {}, t('adapt.done')), ' ', text)];
  return [html('p', { class: 'myograph-caption' }, t('adapt.offer'))];
}

export class AdaptGuide {
  private readonly notes = html('div', { 'aria-live': 'polite' });
  private readonly noSignal = note('warning', t('adapt.noSignal'));
  private readonly work = new WorkProgress();
  private readonly commands = new Commands({ adapt: 'refresh', cancel: 'stop' });
  private readonly showNotes = drawnFrom(this.notes, notesOf);
  readonly element = section(t('adapt.title'), this.notes, this.noSignal, this.work.element, this.commands.element);

  /** Returns whether the person is being guided now. */
  show(trainer: Watched['emg-trainer'], calibrating: boolean): boolean {
    const { adapting, work } = trainer?.view ?? {};
    const active = adapting?.state === 'listening' || adapting?.state === 'working';
    this.element.hidden = !active && (calibrating || !adapting);
    this.showNotes(adapting ?? {});
    this.noSignal.hidden = !(adapting?.state === 'listening' && work?.fraction === 0);
    this.work.show(active ? work : undefined);
    this.commands.show(trainer?.node, active ? ['cancel'] : work ? [] : ['adapt']);
    return active;
  }
}
