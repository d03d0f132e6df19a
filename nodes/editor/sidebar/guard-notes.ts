// What the classifier's guards have found, in words, with what to do about it.
import { groupBy } from '../../../src/base/arrays';
import type { BadElectrode } from '../../../src/signal/prediction';
import type { ClassifierView } from '../../shared/views';
import { button, type Child, html, icon } from '../dom';
import { type GoTo, note } from './panel';
import { channelList, t } from './text';

export function electrodeNotes(badElectrodes: BadElectrode[] = []): Child[] {
  return [...groupBy(badElectrodes, ({ fault }) => fault)].map(([fault, own]) => {
    const channels = channelList(own.map(({ channel }) => channel));
    const title = html('strong', {}, t('guards.leftOut', { channels }));
    return note('warning', title, ' ', t(`guards.faults.${fault}`));
  });
}

export type GuardFindings = Pick<ClassifierView, 'badElectrodes' | 'moved' | 'lacksCalibration'>;

export function guardNotes({ badElectrodes, moved, lacksCalibration }: GuardFindings, goTo: GoTo): Child[] {
  const adapt = button(() => goTo('calibrate'), t('guards.adapt'), ' ', icon('arrow-right'));
  adapt.classList.add('myograph-next');
  return [
    ...electrodeNotes(badElectrodes),
    moved && note('warning', html('strong', {}, t('guards.moved')), ' ', t('guards.movedAdvice')),
    moved && adapt,
    lacksCalibration && note('plain', t('guards.noCalibration')),
  ];
}
