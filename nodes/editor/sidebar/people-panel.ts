// The People tab: who is wearing the electrodes, and each person's results over their visits.
import type { Person } from '../../../src/people/person';
import type { PersonRecord } from '../../../src/people/person-record';
import type { PeopleList } from '../../admin/answers';
import { type Child, drawnFrom, html, icon, setText } from '../dom';
import { get, post, remove } from '../requests';
import { actionButton, download } from './actions';
import { agreed } from './confirm';
import { note, type Panel, section } from './panel';
import { t } from './text';
import { Uploader } from './uploader';
import { VisitChart } from './visit-chart';

export class PeoplePanel implements Panel {
  readonly types: Panel['types'] = [];
  readonly pauseMs = 2000;
  readonly element: HTMLElement;
  private list: PeopleList = { people: [] };
  private record?: PersonRecord;
  /** Looking at someone's record does not choose them. */
  private viewedId?: string;
  private readonly name = html('input', {
    type: 'text',
    placeholder: t('people.code'),
    'aria-label': t('people.code'),
  });
  private readonly adding = html('div', { class: 'myograph-adding' });
  private readonly rows = html('div', { class: 'myograph-people' });
  private readonly heading = html('h4');
  private readonly chart = new VisitChart();
  private readonly below = html('div');
  private readonly details = html('div', {}, this.heading, this.chart.element, this.below);
  private readonly importer: Uploader;
  private readonly drawRows = drawnFrom(this.rows, ([{ people, chosen }, viewedId]: [PeopleList, string?]) =>
    people.length > 0 || chosen ? [...people, undefined].map((person) => this.rowOf(person, chosen, viewedId)) : [],
  );
  private readonly drawBelow = drawnFrom(this.below, ([person, problems]: [Person, string[]]): Child[] => [
    ...problems.map((problem) => note('warning', problem)),
    html(
      'div',
      { class: 'myograph-commands' },
      actionButton('rename', () => this.rename(person), icon('pencil'), ' ', t('people.rename')),
      actionButton('export', () => download({ person: person.id }), icon('download'), ' ', t('people.export')),
      actionButton('delete', () => this.delete(person), icon('trash'), ' ', t('people.delete')),
    ),
  ]);

  constructor(private readonly refresh: () => void) {
    this.importer = new Uploader({
      label: t('people.import'),
      accept: '.zip',
      target: () => ({}),
      onUploaded: refresh,
    });
    const advice = html('p', { class: 'myograph-caption' }, t('people.advice'));
    const people = section(t('people.title'), this.rows, this.adding, advice);
    this.element = html('div', {}, people, this.details, this.importer.element);
    this.name.addEventListener('keydown', ({ key }) => key === 'Enter' && this.adding.querySelector('button')?.click());
  }

  async load(): Promise<void> {
    await this.importer.prepare();
    const list = await get<PeopleList>('people');
    const listed = (id?: string): Person | undefined => list.people.find((person) => person.id === id);
    if (list.chosen !== this.list.chosen) this.viewedId = undefined;
    const viewed = listed(this.viewedId) ?? listed(list.chosen);
    this.record = viewed && (await get<PersonRecord>(`people/${viewed.id}`));
    this.list = list;
  }

  show(): void {
    const { list, record } = this;
    if (!this.adding.hasChildNodes()) {
      this.adding.append(
        this.name,
        actionButton('add', () => this.add(), icon('plus'), ' ', t('people.add')),
      );
    }
    this.drawRows([list, record?.person.id]);
    this.details.hidden = !record;
    if (!record) return;
    setText(this.heading, record.person.name);
    this.chart.show(record);
    this.drawBelow([record.person, record.problems]);
  }

  private rowOf(person: Person | undefined, chosenId?: string, viewedId?: string): HTMLElement {
    const name = person
      ? html(
          'button',
          { type: 'button', title: t('people.view'), 'aria-pressed': String(person.id === viewedId) },
          person.name,
        )
      : html('span', { title: t('people.nobodyHint') }, t('people.nobody'));
    name.addEventListener('click', () => {
      this.viewedId = person?.id;
      this.refresh();
    });
    const choice =
      person?.id === chosenId
        ? html('em', {}, t('people.chosen'))
        : actionButton('choose', () => this.choose(person?.id ?? null), t('people.choose'));
    return html('div', { class: 'myograph-version' }, name, choice);
  }

  /** Someone who was added but not chosen would calibrate over the last person's model. */
  private async add(): Promise<void> {
    const { id } = await post<Person>('people', { name: this.name.value });
    this.name.value = '';
    await this.choose(id);
  }

  private async choose(id: string | null): Promise<void> {
    await post('people/chosen', { id }).finally(this.refresh);
  }

  private async rename({ id, name }: Person): Promise<void> {
    const field = html('input', { type: 'text', value: name, 'aria-label': t('people.newCode') });
    if (!(await agreed(t('people.rename'), html('p', {}, field), html('p', {}, t('people.renameNote'))))) return;
    await post(`people/${id}`, { name: field.value }).finally(this.refresh);
  }

  private async delete({ id, name }: Person): Promise<void> {
    if (id === this.list.chosen) throw new Error(t('people.stillChosen'));
    const question = [html('p', {}, html('strong', {}, name)), html('p', {}, t('people.deleteQuestion'))];
    if (await agreed(t('people.delete'), ...question)) await remove(`people/${id}`).finally(this.refresh);
  }
}
