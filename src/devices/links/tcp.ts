// Links over TCP, whichever side makes the call.
import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { MyographError, messageOf } from '../../base/errors';
import { describeEndpoint, type Endpoint } from './address';
import { Link, LinkLost, type Patience } from './link';

const CONNECT_MS = 3000;
/** How long a closing link waits for the other end to take its last bytes. */
const LINGER_MS = 300;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection is refused',
  ECONNRESET: 'the other end reset it',
  EPIPE: 'the other end closed it',
  ETIMEDOUT: 'nothing answers',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ENOTFOUND: 'its name is not known',
  EADDRINUSE: 'another program or node uses that port',
  EADDRNOTAVAIL: 'that is not an address of this computer',
};

export function networkCause(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

export function linkOver(socket: Socket, name: string): Link {
  const lost = (cause: string): LinkLost =>
    new LinkLost(`The connection to ${name} is lost: ${cause}. Check the device and the network.`);
  const link = new Link(name, {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        socket.write(bytes, (error) => (error ? reject(lost(networkCause(error))) : resolve()));
      }),
    async close() {
      if (socket.destroyed) return;
      // Closing over unread bytes would reset the connection, and could cost the other end our last command.
      const lingering = setTimeout(() => socket.destroy(), LINGER_MS);
      await new Promise((resolve) => socket.end().once('close', resolve));
      clearTimeout(lingering);
    },
  });
  socket.setNoDelay();
  socket.on('data', (bytes: Buffer) => link.arrived(bytes));
  socket.on('error', (error) => link.ended(lost(networkCause(error))));
  for (const event of ['end', 'close']) socket.on(event, () => link.ended(lost('the other end closed it')));
  return link;
}

export async function dial(endpoint: Endpoint, signal: AbortSignal): Promise<Link> {
  signal.throwIfAborted();
  const name = describeEndpoint(endpoint);
  const socket = connect(endpoint);
  const timer = setTimeout(() => socket.destroy(new Error(CAUSES.ETIMEDOUT)), CONNECT_MS);
  try {
    await once(socket, 'connect', { signal });
    return linkOver(socket, name);
  } catch (error) {
    socket.destroy();
    throw new LinkLost(`${name} cannot be reached: ${networkCause(error)}. Check that it is on, and its address.`);
  } finally {
    clearTimeout(timer);
  }
}

export function cannotListen(endpoint: Endpoint, error: unknown): MyographError {
  return new MyographError(
    'DEVICE',
    `Myograph cannot listen on ${describeEndpoint(endpoint)}: ${networkCause(error)}. Check the address.`,
  );
}

export async function listen(endpoint: Endpoint): Promise<Server> {
  const server = createServer();
  await once(server.listen(endpoint), 'listening').catch((error: unknown) => {
    throw cannotListen(endpoint, error);
  });
  return server;
}

/** Listens until one caller has come, so that a second device cannot take over from the first. */
export async function acceptOne(endpoint: Endpoint, signal: AbortSignal, patience?: Patience): Promise<Link> {
  const server = await listen(endpoint);
  server.maxConnections = 1;
  const timer =
    patience && setTimeout(() => server.emit('error', new LinkLost(patience.complaint)), patience.timeoutMs);
  try {
    const [socket] = (await once(server, 'connection', { signal })) as [Socket];
    return linkOver(socket, socket.remoteAddress ?? describeEndpoint(endpoint));
  } finally {
    clearTimeout(timer);
    server.close();
  }
}
