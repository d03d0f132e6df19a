// The options of all devices as one schema, made from the table of protocols, and the settings that follow from them.
import { type Static, type TObject, type TProperties, Type } from '@sinclair/typebox';
import { option } from '../base/options';
import { parseChannels, requireDistinct } from '../signal/channel-list';
import { type ProtocolName, protocols } from './protocols/by-name';
import { commonOptions, refuseOption } from './protocols/common-options';
import type { CommonSettings, Protocol } from './protocols/protocol';

const entries = Object.entries(protocols) as [ProtocolName, Protocol][];

function byProtocol<Value>(describe: (protocol: Protocol) => Value): Record<ProtocolName, Value> {
  const pairs = entries.map(([name, protocol]) => [name, describe(protocol)]);
  return Object.fromEntries(pairs) as Record<ProtocolName, Value>;
}

/** Each is shown for the protocols that list it. */
function protocolOptions(): TProperties {
  const all: TProperties = Object.assign({}, commonOptions, ...entries.map(([, { options }]) => options));
  return Object.fromEntries(
    Object.entries(all).map(([name, schema]) => {
      const users = entries.filter(([, { options }]) => name in options);
      if (users.some(([, { options }]) => options[name] !== schema)) {
        throw new Error(`Two protocols define the option ${name}. Let them share one definition.`);
      }
      return [name, { ...schema, showWhen: { protocol: users.map(([protocol]) => protocol) } }];
    }),
  );
}

const choice = {
  protocol: option.choice(
    byProtocol(({ title }) => title),
    {
      title: 'Device',
      default: 'raw',
      byChoice: byProtocol(({ hint, defaults, placeholders }) => ({
        hint,
        fallbacks: { ...defaults, ...placeholders },
      })),
    },
  ),
};

const everyDevice = {
  autoStart: option.flag({ title: 'Start on deploy', default: true }),
  useChannels: Type.Optional(
    option.text({
      title: 'Use channels',
      description: "Those of the device's channels to keep, such as 1-64, 70. The first is 1.",
      placeholder: 'All',
      advanced: true,
    }),
  ),
  silenceMs: option.number({
    title: 'Reconnect after',
    unit: 'ms',
    description: 'The connection is closed and opened again after this long without a sample.',
    default: 2000,
    minimum: 500,
    maximum: 3_600_000,
    advanced: true,
  }),
  blockMs: option.number({ title: 'Block length', unit: 'ms', default: 10, minimum: 1, maximum: 200, advanced: true }),
};

export const deviceSchema: TObject<typeof choice & typeof everyDevice> = Type.Object({
  ...choice,
  ...protocolOptions(),
  ...everyDevice,
});

export type DeviceOptions = Static<typeof deviceSchema>;

/** It also holds the protocol's own options, with their defaults filled in. */
export interface DeviceSettings extends CommonSettings {
  device: Protocol;
}

/** The name of the option that must say where the device is, while it is empty. */
export function missingPlace(options: DeviceOptions): string | undefined {
  const { needs } = protocols[options.protocol];
  return (options as Record<string, unknown>)[needs] === undefined ? needs : undefined;
}

export function settingsOf(options: DeviceOptions): DeviceSettings {
  const device = protocols[options.protocol];
  const { needs, placeholders = {} } = device;
  if (missingPlace(options)) {
    const example: string = placeholders[needs] ?? device.options[needs].placeholder;
    refuseOption(`No ${needs} is chosen. Set the option ${needs}: ${example[0].toLowerCase()}${example.slice(1)}.`);
  }
  const keptChannels = options.useChannels?.trim() ? parseChannels(options.useChannels, 'useChannels') : undefined;
  if (keptChannels?.length === 0) refuseOption('Option useChannels names no channel. Type some, or empty it.');
  requireDistinct(keptChannels ?? [], 'useChannels');
  const place = String((options as Record<string, unknown>)[needs]);
  const settings = { ...device.defaults, ...options, place, device, keptChannels };
  device.format(settings);
  return settings;
}

export function warningsAbout(settings: DeviceSettings): string[] {
  return settings.device.warnings?.(settings) ?? [];
}
