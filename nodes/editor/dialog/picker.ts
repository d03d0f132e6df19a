// Lists the ports, files or LSL streams that the Node-RED machine finds, under a text field.
import { messageOf } from '../../../src/base/errors';
import type { Choices } from '../../admin/answers';
import { button, html, icon } from '../dom';
import { get, post } from '../requests';

export interface Picker {
  opener: HTMLElement;
  list: HTMLElement;
}

export function picker(
  kind: string,
  t: Translate,
  choose: (value: string) => void,
  values: () => OptionValues,
): Picker {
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
      // Where streams are looked for depends on the dialog's other options.
      const isStream = kind === 'stream' || kind === 'markers';
      const found = isStream ? post<Choices>(`streams/${kind}`, values()) : get<Choices>(`choices/${kind}`);
      list.replaceChildren(...entries(await found));
    } catch (error) {
      list.replaceChildren(note(messageOf(error)));
    }
  }

  const opener = button(toggle, icon('search'));
  opener.title = t(`dialog.pick.${kind}`);
  return { opener, list };
}
