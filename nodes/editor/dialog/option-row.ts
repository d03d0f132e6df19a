// One option in a dialog: its label, control, unit, hint and complaint.
import { html, setText } from '../dom';
import { picker } from './picker';
import { type Check, type OptionSchema, valueInForce } from './schema';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const NARROW_FIELD_LETTERS = 20;

const isNumeric = ({ type }: OptionSchema): boolean => type === 'number' || type === 'integer';

function controlFor(name: string, option: OptionSchema, t: Translate): Control {
  // Not "node-input-": Node-RED would save those fields itself, as text and even when untouched.
  const id = `myograph-option-${name}`;
  if (option.type === 'boolean' && option.default !== undefined) return html('input', { id, type: 'checkbox' });
  if (option.multiline) return html('textarea', { id, rows: 4, spellcheck: 'false' });
  // A number's field is text too, so that it can name an environment variable.
  if (option.type !== 'boolean' && !option.enum) return html('input', { id, type: 'text', spellcheck: 'false' });
  const choices = option.enum
    ? option.enum.map((value, index) => new Option(t(`options.${name}.choices.${index}`), value))
    : ['true', 'false'].map((value) => new Option(t(`dialog.${value}`), value));
  return html('select', { id }, option.default === undefined && new Option('', ''), ...choices);
}

export class OptionRow {
  readonly element: HTMLElement;
  private readonly control: Control;
  private readonly choiceHint = html('p', { class: 'myograph-hint' });
  private readonly complaint = html('p', { class: 'myograph-complaint', role: 'alert' });

  constructor(
    readonly name: string,
    readonly option: OptionSchema,
    private readonly check: Check,
    private readonly t: Translate,
    formValues: () => OptionValues,
  ) {
    this.control = controlFor(name, option, t);
    const choose = (value: string): void => {
      this.value = value;
      this.control.dispatchEvent(new Event('input', { bubbles: true }));
    };
    const { opener, list } = option.picker ? picker(option.picker, t, choose, formValues) : {};
    const narrow = isNumeric(option) && (option.placeholder ?? '').length <= NARROW_FIELD_LETTERS;
    this.element = html(
      'div',
      { class: `myograph-row${narrow ? ' myograph-narrow' : ''}` },
      html('label', { for: this.control.id }, t(`options.${name}.title`)),
      html('div', { class: 'myograph-control' }, this.control, option.unit && html('span', {}, option.unit), opener),
      list,
      this.complaint,
      option.byChoice && this.choiceHint,
      option.description && html('p', { class: 'myograph-hint' }, t(`options.${name}.description`)),
    );
  }

  /** Typed as the flow file stores it. */
  get value(): OptionValue {
    const { control, option } = this;
    if (control.type === 'checkbox') return (control as HTMLInputElement).checked;
    const text = control.value;
    if (option.type === 'boolean' && ['true', 'false'].includes(text)) return text === 'true';
    if (!isNumeric(option)) return text;
    return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text.trim();
  }

  set value(saved: unknown) {
    const { control } = this;
    const text = String(valueInForce(this.option, saved));
    if (control instanceof HTMLSelectElement && ![...control.options].some(({ value }) => value === text)) {
      control.append(new Option(text, text));
    }
    if (control.type === 'checkbox') (control as HTMLInputElement).checked = ['true', '1'].includes(text);
    else control.value = text;
  }

  /** Shows the hint of the value that is chosen, and returns what that value gives other options that are empty. */
  showChoice(): Partial<OptionValues> {
    const { hint = '', fallbacks = {} } = this.option.byChoice?.[String(this.value)] ?? {};
    setText(this.choiceHint, hint);
    return fallbacks;
  }

  /** Says what leaving the option empty means. */
  showFallback(modelDefault?: OptionValue): void {
    const { control, option, name, t } = this;
    const stated = option.placeholder ? t(`options.${name}.placeholder`) : option.default;
    const fallback = String(modelDefault ?? stated ?? '');
    if (!(control instanceof HTMLSelectElement)) control.placeholder = fallback;
    else if (option.default === undefined) {
      const choice = [...control.options].slice(1).find(({ value }) => value === fallback);
      control.options[0].text = choice ? t('dialog.defaultChoice', { choice: choice.text }) : fallback;
    }
  }

  /** Returns whether the value is valid. */
  showValidity(): boolean {
    const problem = this.check(this.value);
    setText(this.complaint, problem ?? '');
    this.control.classList.toggle('input-error', problem !== undefined);
    return problem === undefined;
  }
}
