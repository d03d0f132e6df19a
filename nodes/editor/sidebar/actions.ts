// Buttons for what only an account with write permission may do, and downloads.
import { button, type Child, html } from '../dom';
import { post } from '../requests';
import { complain } from './panel';
import { t } from './text';

export function actionButton(name: string, act: () => unknown, ...children: Child[]): HTMLButtonElement {
  const made = button(() => Promise.resolve().then(act).catch(complain), ...children);
  made.dataset.action = name;
  made.disabled = !RED.user.hasPermission('myograph.write');
  if (made.disabled) made.title = t('readOnly');
  return made;
}

/** The browser streams it to the disk. Without `name`, it is the whole person. */
export async function download(wanted: { person?: string; name?: string }): Promise<void> {
  const { ticket } = await post<{ ticket: string }>('download-tickets', wanted);
  html('a', { href: `myograph/download?ticket=${ticket}`, download: '' }).click();
}
