// Asks before a command that loses something, or that puts a doubtful model in use.
import { html } from '../dom';
import { t } from './text';

export function confirmed(command: string): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (yes: boolean) => (): void => {
      question.close();
      resolve(yes);
    };
    const question = RED.notify($(html('p', {}, t(`commands.${command}.question`))), {
      type: 'warning',
      modal: true,
      fixed: true,
      buttons: [
        { text: t('commands.cancel.label'), click: answer(false) },
        { text: t(`commands.${command}.label`), class: 'primary', click: answer(true) },
      ],
    });
  });
}
