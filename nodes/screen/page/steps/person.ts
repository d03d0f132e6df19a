// The first step: who is wearing the electrodes.
import type { Person } from '../../../../src/people/person';
import type { PeopleList } from '../../../admin/answers';
import { html } from '../../../editor/dom';
import { call } from '../gateway';
import { action, type Guide, heading, region, type Step } from '../parts';

export class PersonStep implements Step {
  private readonly name = html('input', { required: '', autocomplete: 'off' });
  private readonly form = html(
    'form',
    { class: 'inline' },
    html('label', {}, 'Someone new (a code is better than a name)', this.name),
    html('button', {}, 'Add'),
  );
  private readonly list = region(
    ({ people, chosen }: PeopleList) =>
      people.map(({ id, name }) => {
        const choice = action(name, () => this.guide.attempt(() => this.choose(id)), id === chosen ? 'main' : '');
        choice.setAttribute('aria-pressed', String(id === chosen));
        return choice;
      }),
    { class: 'people', role: 'group', 'aria-label': 'People' },
  );
  readonly element = html('section', {}, heading('Who is wearing the electrodes?'), this.list.element, this.form);

  constructor(private readonly guide: Guide) {
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      guide.attempt(async () => {
        const { id } = await call<Person>('myograph/people', { name: this.name.value });
        this.name.value = '';
        await this.load();
        await this.choose(id);
      });
    });
  }

  enter(): void {
    this.guide.attempt(() => this.load());
  }

  private async load(): Promise<void> {
    this.list.show(await call<PeopleList>('myograph/people'));
  }

  private async choose(id: string): Promise<void> {
    await call('myograph/people/chosen', { id });
    this.guide.next();
  }
}
