// The serial ports of this machine. serialport is optional and native, so it loads only when a port is wanted.
import { MyographError, messageOf } from '../base/errors';

export type Binding = typeof import('serialport').SerialPort.binding;

export interface PortListing {
  path: string;
  /** Maker and serial number, where the port tells them. */
  description: string;
}

export function loadBinding(): Binding {
  try {
    return (require('serialport') as typeof import('serialport')).SerialPort.binding;
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new MyographError(
      'DEVICE',
      `The serialport package did not load (${cause}). Run "npm install serialport@13" where Myograph is installed.`,
    );
  }
}

/** USB ports come first. On Linux they go by their name in /dev/serial/by-id, which a replug does not change. */
export async function listPorts(binding: Binding = loadBinding()): Promise<PortListing[]> {
  const ports = await binding.list().catch((error: unknown) => {
    throw new MyographError('DEVICE', `The ports cannot be listed (${messageOf(error)}). Type the port's path.`);
  });
  return ports
    .toSorted((a, b) => Number(!a.vendorId) - Number(!b.vendorId))
    .map(({ path, pnpId, manufacturer, serialNumber }) => {
      const lasting = process.platform === 'linux' && pnpId ? `/dev/serial/by-id/${pnpId}` : undefined;
      const description = [manufacturer, serialNumber, lasting && path].filter(Boolean).join(', ');
      return { path: lasting ?? path, description };
    });
}
