// A button that uploads files one after another, with progress, and asks before anything is replaced.
import { messageOf } from '../../../src/base/errors';
import type { UploadAnswer } from '../../../src/transfer/uploads';
import { button, html, icon, setText } from '../dom';
import { get, post, postFile, remove } from '../requests';
import { actionButton } from './actions';
import { agreed } from './confirm';
import { Meter, note } from './panel';
import { t } from './text';

/** A header is checked together with its signal file or its tables, so those go first. */
const isHeader = ({ name }: File): number => Number(/\.(hea|edf|bdf)$/i.test(name));

const cancelled = ({ name }: File): HTMLElement => note('plain', html('strong', {}, name), ` ${t('upload.cancelled')}`);

export interface UploaderOptions {
  label: string;
  /** Extensions, for the browser's file dialog. */
  accept?: string;
  /** Whose the file is, and where it goes. */
  target(file: File): { person?: string; model?: string };
  onUploaded(): void;
}

export class Uploader {
  private readonly input = html('input', { type: 'file', multiple: '', hidden: '' });
  private readonly phase = html('span');
  private readonly meter = new Meter();
  private cancelling = new AbortController();
  private readonly cancel = button(() => this.cancelling.abort(), t('commands.cancel.label'));
  private readonly progress = html(
    'section',
    { hidden: '' },
    html('div', { class: 'myograph-spread' }, this.phase, this.cancel),
    this.meter.element,
  );
  private readonly outcomes = html('div', { 'aria-live': 'polite' });
  private readonly buttons = html('div', { class: 'myograph-commands' });
  private readonly limit = html('p', { class: 'myograph-caption' });
  readonly element = html('section', {}, this.input, this.buttons, this.progress, this.outcomes, this.limit);
  private limitMb?: number;

  constructor(private readonly options: UploaderOptions) {
    if (options.accept) this.input.accept = options.accept;
    this.input.addEventListener('change', () => this.sendAll([...(this.input.files ?? [])]));
  }

  /** Waits until a panel is shown, because the account is unknown before the login. */
  async prepare(): Promise<void> {
    if (this.limitMb !== undefined) return;
    const { limitMb } = await get<{ limitMb: number }>('uploads');
    this.limitMb = limitMb;
    setText(this.limit, t('upload.limit', { limitMb }));
    this.buttons.replaceChildren(
      actionButton('upload', () => this.input.click(), icon('upload'), ' ', this.options.label),
    );
  }

  private async sendAll(files: File[]): Promise<void> {
    this.input.value = '';
    this.outcomes.replaceChildren();
    this.cancelling = new AbortController();
    [this.buttons.hidden, this.progress.hidden] = [true, false];
    // Another person may be chosen before the last file has gone.
    const queue = files
      .sort((a, b) => isHeader(a) - isHeader(b))
      .map((file) => ({ file, ...this.options.target(file) }));
    const { signal } = this.cancelling;
    for (const { file, ...target } of queue) {
      if (signal.aborted) break;
      const outcome = await this.send(file, target).catch((error: unknown) =>
        signal.aborted
          ? [cancelled(file)]
          : [note('error', html('strong', {}, file.name), ` ${t('upload.refused')} ${messageOf(error)}`)],
      );
      this.outcomes.append(...outcome);
      this.options.onUploaded();
    }
    [this.buttons.hidden, this.progress.hidden] = [false, true];
  }

  private async send(file: File, { person, model }: ReturnType<UploaderOptions['target']>): Promise<HTMLElement[]> {
    const { limitMb = Infinity } = this;
    if (file.size > 1e6 * limitMb) throw new Error(t('upload.tooLarge', { limitMb }));
    const showProgress = (fraction: number): void => {
      setText(this.phase, `${t(fraction < 1 ? 'upload.sending' : 'upload.checking')} ${file.name}`);
      this.meter.show(fraction);
      // Once the gateway has all of it, breaking the connection would not stop it.
      this.cancel.hidden = fraction >= 1;
    };
    showProgress(0);
    const query = new URLSearchParams({ name: file.name, ...(person && { person }), ...(model && { model }) });
    const answer = await postFile<UploadAnswer>(`uploads?${query}`, file, showProgress, this.cancelling.signal);
    const { id, name, holds, question, warnings } = answer;
    if (id !== undefined) {
      const lines = [`${t('upload.passed')} ${holds}`, ...warnings].map((text) => html('p', {}, text));
      const content = [
        html('p', {}, html('strong', {}, file.name)),
        ...lines,
        html('p', {}, html('strong', {}, question)),
      ];
      if (!(await agreed(t('upload.goOn'), ...content))) {
        await remove(`uploads/${id}`);
        return [cancelled(file)];
      }
      await post(`uploads/${id}`, {});
    }
    const done = note('good', html('strong', {}, name), ` ${t('upload.done')} ${holds}`);
    return [done, ...(id === undefined ? warnings.map((text) => note('warning', text)) : [])];
  }
}
