// Asks before a command that loses something, or that puts a doubtful model in use.
import { type Child, html } from '../dom';
import { t } from './text';

export function agreed(yesLabel: string, ...content: Child[]): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (yes: boolean) => (): void => {
      question.close();
      resolve(yes);
    };
    const question = RED.notify($(html('div', { class: 'myograph-question' }, ...content)), {
      type: 'warning',
      modal: true,
      fixed: true,
      buttons: [
        { text: t('commands.cancel.label'), click: answer(false) },
        { text: yesLabel, class: 'primary', click: answer(true) },
      ],
    });
  });
}

export function confirmed(command: string): Promise<boolean> {
  return agreed(t(`commands.${command}.label`), html('p', {}, t(`commands.${command}.question`)));
}
