// The line above every tab that says who is chosen and whose model is loaded.
import type { Wearer } from '../../admin/answers';
import { drawnFrom, html, icon } from '../dom';
import { dateAndTime, t } from './text';

function modelText({ person, model }: Wearer): string {
  if (!model) return '';
  if (!model.exists) return t('wearer.noModel');
  const { version, date, subjects, file } = model;
  const ownNames = person ? [person.name, ...(person.formerNames ?? [])] : [];
  const isOwn = subjects.length > 0 && subjects.every((subject) => ownNames.includes(subject));
  // Names are joined on, because the translator would read placeholders in them.
  const whose = subjects.length > 0 ? `${t('wearer.subjectsModel')} ${subjects.join(', ')}` : t('wearer.foreignModel');
  const facts = version && date ? t('wearer.version', { version, date: dateAndTime(date) }) : file;
  return `${isOwn ? t('wearer.ownModel') : whose} · ${facts}`;
}

export class WearerLine {
  readonly element = html('button', { type: 'button', class: 'myograph-wearer', title: t('wearer.hint') });
  readonly show = drawnFrom(this.element, (wearer?: Wearer) =>
    wearer
      ? [
          icon(wearer.person ? 'user' : 'user-o'),
          html('strong', {}, wearer.person?.name ?? t('wearer.nobody')),
          html('small', {}, modelText(wearer)),
        ]
      : [],
  );

  constructor(onClick: () => void) {
    this.element.addEventListener('click', onClick);
  }
}
