// Lists the ports or files that the Node-RED machine has, under a text field.
import { messageOf } from '../../../src/base/errors';
import type { Choices } from '../../admin/answers';
import { button, html, icon } from '../dom';
import { get } from '../requests';

export interface Picker {
  opener: HTMLElement;
  list: HTMLElement;
}

export function picker(kind: string, t: Translate, choose: (value: string) => void): Picker {
  const list = html('div', { class: 'myograph-choices', hidden: '' });
  const note = (text: string): HTMLElement => html('p', { class: 'myograph-hint' }, text);

  function entries({ choices, folder = '', cut }: Choices): HTMLElement[] {
    const buttons = choices.map(({ value, detail }) =>
      button(
        () => {
          list.hidden = true;
          choose(value);
        },
        html('span', {}, value),
        html('small', {}, detail ?? ''),
      ),
    );
    if (choices.length === 0) return [note(t(`dialog.nothingFound.${kind}`, { folder }))];
    return cut ? [...buttons, note(t('dialog.listCut'))] : buttons;
  }

  async function toggle(): Promise<void> {
    list.hidden = !list.hidden;
    if (list.hidden) return;
    list.replaceChildren(note(t('dialog.looking')));
    try {
      list.replaceChildren(...entries(await get<Choices>(`choices/${kind}`)));
    } catch (error) {
      list.replaceChildren(note(messageOf(error)));
    }
  }

  const opener = button(toggle, icon('search'));
  opener.title = t(`dialog.pick.${kind}`);
  return { opener, list };
}
