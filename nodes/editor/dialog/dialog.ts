// What a node's editor.ts builds its definition from. It reaches the page as `myograph`.
import { CONFIG_VERSION } from '../../../src/flow/config-version';
import { Form, type FormExtras } from './form';
import { type Check, checkFor, type NodeDescription, valueInForce } from './schema';

export { findModelFile } from './model-file';
export { playButton } from './play-button';
export { filterResponse, graphLayout } from './previews';
export { recordingPreview } from './recording-preview';

interface DialogExtras extends FormExtras {
  /** The label of a node without a name. */
  summary?(options: OptionValues): string;
}

type Dialog = Required<Pick<EditorNodeDefinition, 'defaults' | 'label' | 'outputLabels'>> & {
  credentials?: CredentialDefinitions;
  open(this: EditorNode): void;
  save(this: EditorNode): void;
};

const descriptions = new Map<string, NodeDescription>();

/** Each node's html calls this ahead of its editor.ts. */
export function describe(description: NodeDescription): void {
  descriptions.set(description.type, description);
}

function propertiesOf({ schema }: NodeDescription, checks: Record<string, Check>): Dialog['defaults'] {
  const properties: Dialog['defaults'] = { name: { value: '' }, version: { value: CONFIG_VERSION } };
  for (const [name, option] of Object.entries(schema.properties)) {
    const value = option.forNewNodes ?? option.default ?? '';
    properties[name] = option.configNode
      ? { value, type: option.configNode, required: checks[name]('') !== undefined }
      : { value, validate: (saved: unknown, _context: object): true | string => checks[name](saved) ?? true };
  }
  return properties;
}

export function dialog(type: string, extras: DialogExtras = {}): Dialog {
  const description = descriptions.get(type) as NodeDescription;
  const options = Object.entries(description.schema.properties);
  const checks = Object.fromEntries(options.map(([name]) => [name, checkFor(description, name)]));
  let form: Form | undefined;
  return {
    defaults: propertiesOf(description, checks),
    credentials: description.credentials,
    label(): string {
      const values = Object.fromEntries(options.map(([name, option]) => [name, valueInForce(option, this[name])]));
      return this.name || extras.summary?.(values) || type.replace('emg-', '');
    },
    outputLabels(index: number): string {
      return this._(`outputs.${index}`);
    },
    open(): void {
      form = new Form(this, description, checks, extras);
    },
    save(): void {
      form?.save();
    },
  };
}
