// A node's options as its dialog sees them, checked by the code that checks them at run time.
import type { TObject } from '@sinclair/typebox';
import { messageOf } from '../../../src/base/errors';
import { type Field, optionsFromConfig } from '../../../src/base/options';

export interface OptionSchema extends Field {
  type: 'string' | 'number' | 'integer' | 'boolean';
  default?: OptionValue;
  enum?: string[];
}

/** What the build copies from a node's definition into its html. */
export interface NodeDescription {
  type: string;
  schema: { properties: Record<string, OptionSchema>; required?: string[] };
  credentials?: CredentialDefinitions;
  /** For a node with a `model` option: what each model takes for an option that is left empty. */
  modelDefaults?: Record<string, OptionValues>;
}

/** Says what is wrong with a value, if anything. */
export type Check = (value: unknown) => string | undefined;

/** Node-RED puts an environment variable's value in place of this when it deploys. */
const ENVIRONMENT_VARIABLE = /^\$(\{\w+\}|\(\w+\))$/;

export function checkFor({ schema }: NodeDescription, name: string): Check {
  const option = schema.properties[name];
  const required = schema.required?.includes(name) ? [name] : [];
  const alone = { type: 'object', properties: { [name]: option }, required } as unknown as TObject;
  return (value) => {
    if (ENVIRONMENT_VARIABLE.test(String(value))) return undefined;
    try {
      optionsFromConfig(alone, { [name]: value });
      return undefined;
    } catch (error) {
      return messageOf(error).replace(`Option ${name}`, option.title);
    }
  };
}

/** The value in force: an option that is missing or empty takes its default. */
export function valueInForce(option: OptionSchema, saved: unknown): OptionValue {
  return (saved ?? '') === '' ? (option.default ?? '') : (saved as OptionValue);
}

export function applies({ showWhen = {} }: OptionSchema, values: OptionValues): boolean {
  return Object.entries(showWhen).every(([name, allowed]) => allowed.map(String).includes(String(values[name])));
}
