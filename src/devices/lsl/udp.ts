// Where LSL programs listen for questions, and the sockets on which we ask and answer.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { range } from '../../base/arrays';

/** All outlets of a machine share it, so a question sent straight to it reaches only one of them. */
export const SHARED_PORT = 16_571;
/** Each outlet takes the first of these that is free. */
export const OUTLET_PORTS: number[] = range(32).map((index) => SHARED_PORT + 1 + index);
export const MULTICAST_GROUPS = ['224.0.0.1', '224.0.0.183', '239.255.172.215'];
export const BROADCAST = '255.255.255.255';
export const ANY_ADDRESS = '0.0.0.0';

export const isLoopback = (host: string): boolean => host === 'localhost' || /^127(\.\d+){3}$/.test(host);

export async function bindUdp(address: string, port = 0, reuseAddr = false): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', reuseAddr });
  // A datagram that cannot be delivered is one that gets no answer.
  socket.on('error', () => undefined);
  const listening = once(socket, 'listening');
  socket.bind({ address, port });
  await listening.catch((error: unknown) => {
    socket.close();
    throw error;
  });
  return socket;
}

export function sendUdp(socket: Socket, text: string, host: string, port: number): void {
  if (Number.isInteger(port) && port >= 1 && port <= 65_535) socket.send(text, port, host, () => undefined);
}
