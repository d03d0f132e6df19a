// The serial ports of this machine. serialport is optional and native, so it loads only when a port is wanted.
import { MyographError, messageOf } from '../../base/errors';

// Spelled out here, so that our types do not need the optional package.
export interface Port {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  close(): Promise<void>;
  /** These two exist on Linux and macOS. `fd` is null once the port is closed. */
  fd?: number | null;
  poller?: {
    once(event: 'readable', listener: (error?: Error | null) => void): unknown;
    listenerCount(event: 'writable'): number;
    poll(events: number): void;
  };
}

export interface SerialSettings {
  port: string;
  baudRate: number;
}

export interface Binding {
  list(): Promise<{ path: string; pnpId?: string; manufacturer?: string; serialNumber?: string; vendorId?: string }[]>;
  open(options: { path: string; baudRate: number }): Promise<Port>;
}

export interface PortListing {
  path: string;
  /** Maker and serial number, where the port tells them. */
  description: string;
}

function loadBinding(): Binding {
  try {
    return (require('serialport') as { SerialPort: { binding: Binding } }).SerialPort.binding;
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

function adviceOn(cause: string): string {
  if (/permission/i.test(cause)) return 'Add this user to the group dialout, and log in again.';
  if (/lock|busy|denied/i.test(cause)) return 'Close the other program or node that uses it.';
  return 'Plug the board in, or choose another port.';
}

export async function openPort({ port, baudRate }: SerialSettings, binding: Binding = loadBinding()): Promise<Port> {
  try {
    return await binding.open({ path: port, baudRate });
  } catch (error) {
    const cause = messageOf(error).replace(/^Error:? |, cannot open .*$/g, '');
    throw new MyographError('DEVICE', `The port ${port} cannot be opened (${cause}). ${adviceOn(cause)}`);
  }
}
