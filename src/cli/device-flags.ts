// The flags that describe a device. They are made from the options of the protocols, so a new one needs nothing here.
import type { TSchema } from '@sinclair/typebox';
import { type Command, Option } from 'commander';
import { groupBy } from '../base/arrays';
import { MyographError } from '../base/errors';
import { parseOptions } from '../base/options';
import { type DeviceSettings, deviceSchema, missingPlace, settingsOf } from '../devices/device-options';
import { protocols } from '../devices/protocols/by-name';
import { positiveNumber, wholeNumber } from './arguments';
import { warn } from './output';

/** What commander makes of the flags: each by its name in camel case. */
export interface DeviceFlags {
  protocol: string;
  channels?: number;
  rate?: number;
}

const SHORT_NAMES: Record<string, string> = { rateHz: 'rate', baudRate: 'baud', referenceVolts: 'reference' };
const NOT_FLAGS = ['protocol', 'autoStart', 'silenceMs', 'blockMs'];

const flagged: [string, TSchema][] = Object.entries(deviceSchema.properties).filter(
  ([name]) => !NOT_FLAGS.includes(name),
);

const keyFor = (name: string): string => SHORT_NAMES[name] ?? name;
const flagFor = (name: string): string => `--${keyFor(name).replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Such as "raw, daisy: 6; cyton: 24". */
function usersAndDefaults(name: string, schema: TSchema): string {
  const users = Object.entries(protocols).filter(([, { options }]) => name in options);
  const groups = groupBy(users, ([, { defaults, placeholders }]) =>
    String(defaults[name] ?? placeholders?.[name] ?? schema.default ?? ''),
  );
  return [...groups]
    .map(([fallback, alike]) => alike.map(([protocol]) => protocol).join(', ') + (fallback ? `: ${fallback}` : ''))
    .join('; ');
}

function optionFor(name: string, schema: TSchema): Option {
  const { type, title, unit, description } = schema;
  const users = usersAndDefaults(name, schema);
  const help = [`${title}${unit ? ` in ${unit}` : ''}.`, description, users && `[${users}]`].filter(Boolean).join(' ');
  if (type === 'boolean') return new Option(flagFor(name), help);
  const option = new Option(`${flagFor(name)} <${type === 'string' ? 'text' : 'n'}>`, help);
  if (schema.enum) return option.choices(schema.enum);
  return type === 'string' ? option : option.argParser(type === 'integer' ? wholeNumber : positiveNumber);
}

/** `without` names options that mean nothing to the command. */
export function addDeviceFlags(command: Command, without: string[] = []): Command {
  const { default: usual } = deviceSchema.properties.protocol;
  command.addOption(new Option('--protocol <name>', 'the device').choices(Object.keys(protocols)).default(usual));
  for (const [name, schema] of flagged) if (!without.includes(name)) command.addOption(optionFor(name, schema));
  return command.addHelpText('after', '\nBrackets list the protocols that take a flag, and their defaults.');
}

/** `more` holds options by their own names. A flag wins over them. */
export function deviceSettingsOf(flags: DeviceFlags, more: object = {}): DeviceSettings {
  const given: Record<string, unknown> = { protocol: flags.protocol, ...more };
  for (const [name, { showWhen }] of flagged) {
    const value: unknown = Reflect.get(flags, keyFor(name));
    if (value === undefined) continue;
    if (!showWhen || showWhen.protocol.includes(flags.protocol)) given[name] = value;
    else warn(`Protocol ${flags.protocol} has no use for ${flagFor(name)}.`);
  }
  const options = parseOptions(deviceSchema, given);
  const missing = missingPlace(options);
  if (missing) throw new MyographError('BAD_OPTION', `Protocol ${flags.protocol} needs ${flagFor(missing)}. Give it.`);
  return settingsOf(options);
}

export function sampleCount(text: string): number {
  return positiveNumber(String(wholeNumber(text)));
}
