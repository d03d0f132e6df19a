// Options are described once, as JSON Schema. Types, defaults, dialogs and error messages all come from it.
import {
  type Static,
  type TBoolean,
  type TInteger,
  type TNumber,
  type TObject,
  type TSchema,
  type TString,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';
import type { ErrorObject } from 'ajv';
import { MyographError } from './errors';
import { validator } from './validator';

/** Each named option must hold one of the listed values. */
export type Condition = Record<string, readonly (string | number | boolean)[]>;

/** What a dialog needs to know about an option, kept in its schema. */
export interface Field {
  title: string;
  description?: string;
  unit?: string;
  /** The option applies, and is shown, only then. */
  showWhen?: Condition;
  /** Folded away until the user asks. */
  advanced?: boolean;
  picker?: 'port' | 'recording' | 'model' | 'graph' | 'stream' | 'markers';
  multiline?: boolean;
  /** Shown in an empty field, to say what leaving it empty means. */
  placeholder?: string;
  /** What a node gets when it is dragged from the palette, where saved flows must keep another `default`. */
  forNewNodes?: string | number | boolean;
  /** The option holds the id of a config node of this type. */
  configNode?: string;
  /** For each value of a choice: a hint under the menu, and what other options take when they are left empty. */
  byChoice?: Record<string, { hint: string; fallbacks: Record<string, string | number | undefined> }>;
}

interface NumberField extends Field {
  default?: number;
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  exclusiveMaximum?: number;
}

export const option = {
  number: (field: NumberField): TNumber => Type.Number(field),
  integer: (field: NumberField): TInteger => Type.Integer(field),
  flag: (field: Field & { default?: boolean }): TBoolean => Type.Boolean(field),
  text: (field: Field & { default?: string; pattern?: string; minLength?: number }): TString => Type.String(field),
  /** `choices` maps each value to the words that a dialog shows for it. */
  choice: <const Value extends string>(
    choices: Record<Value, string>,
    field: Field & { default?: NoInfer<Value> },
  ): TUnsafe<Value> =>
    Type.Unsafe<Value>({ type: 'string', enum: Object.keys(choices), enumTitles: Object.values(choices), ...field }),
};

const ajv = validator({ useDefaults: true, coerceTypes: true, strict: false, verbose: true });

/** Node-RED replaces an option that is all `${NAME}`, or `$(NAME)` in old flows, with that environment variable. */
export function variableNamedBy(value: unknown): string | undefined {
  return typeof value === 'string' && /^\$(\{\S+\}|\(\S+\))$/.test(value) ? value.slice(2, -1) : undefined;
}

function explain(error: ErrorObject, schema: TObject): string {
  if (error.keyword === 'required') return `Option ${error.params.missingProperty} is empty. Set it.`;
  const name = error.instancePath.slice(1);
  const variable = variableNamedBy(error.data);
  if (variable)
    return `Option ${name} is ${error.data}, but the environment variable ${variable} has no value. Set it.`;
  let rule = error.message;
  if (error.keyword === 'enum') rule = `must be one of ${error.params.allowedValues.join(', ')}`;
  if (error.keyword === 'pattern') rule = `is not in the right form. ${schema.properties[name].description ?? ''}`;
  return `Option ${name} is ${JSON.stringify(error.data)}, but ${rule?.trim().replace(/\.$/, '')}.`;
}

/** Picks a schema's options out of a node's saved config, where numbers may be text and empty means unset. */
export function optionsFromConfig<Schema extends TObject>(schema: Schema, config: object): Static<Schema> {
  const options = Object.fromEntries(
    Object.entries(config).filter(([name, value]) => Object.hasOwn(schema.properties, name) && (value ?? '') !== ''),
  );
  const validate = ajv.compile(schema);
  if (!validate(options) && validate.errors) throw new MyographError('BAD_OPTION', explain(validate.errors[0], schema));
  return options as Static<Schema>;
}

/** Checks options that a person typed, so an unknown name is refused as a typo. Fills in defaults. */
export function parseOptions<Schema extends TObject>(schema: Schema, given: object = {}): Static<Schema> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(schema.properties, name));
  if (unknown !== undefined) {
    const known = Object.keys(schema.properties).join(', ');
    throw new MyographError('BAD_OPTION', `There is no option ${unknown}. The options are ${known}.`);
  }
  return optionsFromConfig(schema, given);
}

/** Leaves out the options that the chosen kind ignores. */
export function applicableOptions<Options extends object>(schema: TObject, options: Options): Partial<Options> {
  const values = options as Record<string, string | number | boolean>;
  const applies = ({ showWhen = {} }: TSchema): boolean =>
    Object.entries(showWhen as Condition).every(([name, allowed]) => allowed.includes(values[name]));
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => applies(schema.properties[name])),
  ) as Partial<Options>;
}
