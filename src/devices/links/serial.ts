// A link over a serial port.
import { read } from 'node:fs';
import { promisify } from 'node:util';
import { hasCode } from '../../base/errors';
import { Link, LinkLost } from './link';
import { type Binding, openPort, type Port, type SerialSettings } from './ports';

const READ_BYTES = 65_536;
const READABLE_OR_WRITABLE = 0b11;

const readFile = promisify(read);

/**
 * Resolves with 0 once the device is gone. On Linux and macOS, serialport's own read would try again for ever and
 * spin a core (bindings-cpp issue 164), so there we read the port's file ourselves.
 */
async function readPort(port: Port, buffer: Buffer): Promise<number> {
  const { poller } = port;
  if (!poller) return (await port.read(buffer, 0, buffer.length)).bytesRead;
  while (typeof port.fd === 'number') {
    try {
      return (await readFile(port.fd, buffer, 0, buffer.length, null)).bytesRead;
    } catch (error) {
      if (port.fd === null || !['EAGAIN', 'EWOULDBLOCK', 'EINTR'].some((code) => hasCode(error, code))) throw error;
    }
    await new Promise<void>((resolve, reject) => {
      poller.once('readable', (error) => (error ? reject(error) : resolve()));
      // The poller watches only what was asked for last, which would strand a write that is waiting.
      if (poller.listenerCount('writable') > 0) poller.poll(READABLE_OR_WRITABLE);
    });
  }
  return 0;
}

export async function openSerial(settings: SerialSettings, binding?: Binding): Promise<Link> {
  const port = await openPort(settings, binding);
  const lost = new LinkLost(`The connection to ${settings.port} is lost. Check the cable.`);
  // serialport takes one write at a time.
  let writing = Promise.resolve();
  const link = new Link(settings.port, {
    write(bytes) {
      writing = writing.then(() => port.write(bytes)).catch(() => Promise.reject(lost));
      return writing;
    },
    close: () => port.close(),
  });
  const receive = async (): Promise<void> => {
    const buffer = Buffer.alloc(READ_BYTES);
    while (!link.fault) {
      const count = await readPort(port, buffer).catch(() => undefined);
      if (count === undefined || (count === 0 && port.poller)) link.ended(lost);
      else link.arrived(Buffer.from(buffer.subarray(0, count)));
    }
  };
  void receive();
  return link;
}
