// An open dialog: lays out a node's options, keeps showing those that apply, and saves what the user changed.
import { CONFIG_VERSION } from '../../../src/flow/config-version';
import { html } from '../dom';
import { OptionRow } from './option-row';
import type { Preview } from './previews';
import { applies, type Check, type NodeDescription, type OptionSchema, valueInForce } from './schema';

export interface FormExtras {
  /** Options by the key of their title in the locale file. */
  presets?: Record<string, OptionValues>;
  preview?: Preview;
}

export class Form {
  private readonly rows: OptionRow[] = [];
  private readonly configNodeRows = new Map<HTMLElement, OptionSchema>();
  private readonly opened: OptionValue[];
  private readonly advanced: HTMLDetailsElement;
  private readonly presets?: HTMLSelectElement;
  private readonly redraw?: (values: OptionValues) => void;

  constructor(
    private readonly node: EditorNode,
    private readonly description: NodeDescription,
    checks: Record<string, Check>,
    private readonly extras: FormExtras,
  ) {
    const t = node._;
    // The template holds the rows that Node-RED fills and saves itself: the name, config nodes and credentials.
    const root = document.getElementById(`myograph-form-${description.type}`) as HTMLElement;
    this.advanced = html('details', {}, html('summary', {}, t('dialog.advanced')));
    if (extras.presets) {
      this.presets = this.presetMenu(extras.presets);
      const label = html('label', { for: this.presets.id }, t('dialog.preset'));
      const control = html('div', { class: 'myograph-control' }, this.presets);
      root.append(html('div', { class: 'myograph-row' }, label, control));
    }
    for (const [name, option] of Object.entries(description.schema.properties)) {
      const place = option.advanced ? this.advanced : root;
      if (option.configNode) {
        const element = root.querySelector(`[data-option="${name}"]`) as HTMLElement;
        this.configNodeRows.set(place.appendChild(element), option);
        continue;
      }
      const row = new OptionRow(name, option, checks[name], t, () => this.values());
      row.value = node[name];
      this.rows.push(row);
      place.append(row.element);
    }
    for (const credential of root.querySelectorAll<HTMLElement>('.myograph-credential')) this.place(credential);
    if (extras.preview) this.redraw = extras.preview(root.appendChild(html('figure')), t);
    root.append(this.advanced);
    root.addEventListener('input', ({ target }) => target !== this.presets && this.refresh());
    this.opened = this.rows.map(({ value }) => value);
    this.refresh();
  }

  save(): void {
    const changed = this.rows.filter(({ value }, index) => value !== this.opened[index]);
    for (const { name, value } of changed) this.node[name] = value;
    if (changed.length > 0) this.node.version ??= CONFIG_VERSION;
  }

  /** A credential goes with the option that starts with the same word, as redisPassword with redisUrl. */
  private place(credential: HTMLElement): void {
    const secret = String(credential.dataset.option);
    // Node-RED takes an empty password for a change, unless it is told that there was none before.
    const { credentials } = this.node;
    for (const known of [credentials, credentials?._]) if (known) known[`has_${secret}`] ??= false;
    const [word] = secret.split(/[A-Z]/);
    const partner = this.rows.find(({ name }) => name.startsWith(word));
    (partner?.element ?? this.advanced).append(credential);
  }

  /** Those that some preset names, and those that depend on them. A preset resets any of these that it leaves out. */
  private presetRows(): OptionRow[] {
    const named = new Set(Object.values(this.extras.presets ?? {}).flatMap(Object.keys));
    return this.rows.filter(({ name, option }) =>
      [name, ...Object.keys(option.showWhen ?? {})].some((key) => named.has(key)),
    );
  }

  private presetMenu(presets: Record<string, OptionValues>): HTMLSelectElement {
    const t = this.node._;
    const choices = Object.keys(presets).map((key) => new Option(t(`presets.${key}`), key));
    const menu = html('select', { id: 'myograph-preset' }, new Option(t('dialog.noPreset'), ''), ...choices);
    menu.addEventListener('change', () => {
      if (!menu.value) return;
      for (const row of this.presetRows()) row.value = presets[menu.value][row.name];
      this.refresh();
    });
    return menu;
  }

  private values(): OptionValues {
    return Object.fromEntries(this.rows.map((row) => [row.name, valueInForce(row.option, row.value)]));
  }

  private refresh(): void {
    const values = this.values();
    const modelDefaults = this.description.modelDefaults?.[String(values.model)] ?? {};
    const fallbacks = Object.assign({}, modelDefaults, ...this.rows.map((row) => row.showChoice()));
    for (const row of this.rows) {
      // A bad value is refused at run time even where it does not apply, so it must stay within reach.
      const valid = row.showValidity();
      row.element.hidden = valid && !applies(row.option, values);
      row.showFallback(fallbacks[row.name]);
      if (!valid && row.option.advanced) this.advanced.open = true;
    }
    for (const [element, option] of this.configNodeRows) element.hidden = !applies(option, values);
    this.advanced.hidden = !this.advanced.querySelector('.myograph-row:not([hidden])');
    this.showMatchingPreset(values);
    this.redraw?.(values);
  }

  private showMatchingPreset(values: OptionValues): void {
    if (!this.presets) return;
    const { presets = {} } = this.extras;
    const shown = this.presetRows().filter(({ element }) => !element.hidden);
    const matches = (key: string): boolean =>
      shown.every(({ name, option }) => values[name] === valueInForce(option, presets[key][name]));
    this.presets.value = [this.presets.value, ...Object.keys(presets)].find((key) => key && matches(key)) ?? '';
  }
}
