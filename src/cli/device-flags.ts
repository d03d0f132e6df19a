// The flags that describe a board on a serial port, the same for every command that takes them.
import { type Command, Option } from 'commander';
import type { DeviceSettings } from '../devices/device-options';
import { protocols } from '../devices/protocols/by-name';
import { positiveNumber, wholeNumber } from './arguments';

export interface DeviceFlags {
  port: string;
  protocol: string;
  channels?: number;
  rate?: number;
  gain?: number;
  baud?: number;
  reference?: number;
  externalGain?: number;
  firstChipPin?: number;
}

export function addDeviceFlags(command: Command): Command {
  return command
    .requiredOption('--port <path>', 'the serial port')
    .addOption(new Option('--protocol <name>', 'what the bytes are').choices(Object.keys(protocols)).default('raw'))
    .option('--channels <n>', 'how many channels; 8 a chip (default: 8)', wholeNumber)
    .option(
      '--rate <hz>',
      "the board's sample rate (default: 2000; text 500; cyton 250, or 125 with 16)",
      positiveNumber,
    )
    .option('--gain <g>', "the chip's gain (default: 6; cyton 24)", positiveNumber)
    .option('--baud <n>', 'the baud rate (default: 921600; text 250000; cyton 115200)', wholeNumber)
    .option('--reference <volts>', "the ADS1198's reference voltage (default: 2.4)", positiveNumber)
    .option('--external-gain <g>', 'the gain of an amplifier before the chip (default: 1)', positiveNumber)
    .option('--first-chip-pin <n>', 'the GPIO pin, 1 to 4, that is high on the first chip alone', wholeNumber);
}

/** `more` holds options of emg-ads1198, by their own names. */
export async function deviceSettingsOf(flags: DeviceFlags, more: object = {}): Promise<DeviceSettings> {
  const { parseOptions } = await import('../base/options.js');
  const { deviceSchema, settingsOf } = await import('../devices/device-options.js');
  const { port, protocol, channels, gain, externalGain, firstChipPin } = flags;
  const renamed = { rateHz: flags.rate, baudRate: flags.baud, referenceVolts: flags.reference };
  const options = { port, protocol, channels, gain, externalGain, firstChipPin, ...renamed, ...more };
  return settingsOf(parseOptions(deviceSchema, options));
}

export function sampleCount(text: string): number {
  return positiveNumber(String(wholeNumber(text)));
}
