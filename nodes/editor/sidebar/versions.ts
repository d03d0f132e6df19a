// The models that have been in use, each with a button that brings it back.
import type { ListedNode } from '../../admin/answers';
import type { VersionView } from '../../shared/views';
import { drawnFrom, html } from '../dom';
import { Commands, section } from './panel';
import { dateAndTime, percent, t } from './text';

function rowOf(version: VersionView, node: ListedNode, busy: boolean): HTMLElement {
  const { number, date, origin, kind, people, accuracy, r2, windows, inUse, failed } = version;
  const facts = [
    `${kind}, ${t(`versions.origin.${origin}`, { defaultValue: origin })}`,
    people.length > 0 && t('versions.subject', { subject: people.join(', ') }),
    windows !== undefined && t('versions.windows', { windows }),
    accuracy !== undefined && percent(accuracy),
    r2 !== undefined && `R² ${r2.toFixed(3)}`,
    failed && t('versions.failed'),
  ];
  const restore = new Commands({ restore: 'history' }, undefined, { version: number });
  restore.show(node, busy ? [] : ['restore']);
  const words = html(
    'div',
    {},
    html('strong', {}, t('versions.number', { number })),
    ` ${dateAndTime(date)}`,
    html('p', { class: 'myograph-caption' }, facts.filter(Boolean).join(' · ')),
  );
  return html(
    'div',
    { class: 'myograph-version' },
    words,
    inUse ? html('em', {}, t('versions.inUse')) : restore.element,
  );
}

export class Versions {
  private readonly rows = html('div');
  readonly element = section(t('versions.title'), this.rows);
  private readonly draw = drawnFrom(this.rows, ([versions, node, busy]: [VersionView[], ListedNode, boolean]) =>
    versions.map((version) => rowOf(version, node, busy)),
  );

  show(versions: VersionView[], node: ListedNode, busy: boolean): void {
    this.element.hidden = versions.length === 0;
    this.draw([versions, node, busy]);
  }
}
