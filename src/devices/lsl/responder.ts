// Answers the questions that LSL inlets send by UDP: which streams are here, and what time it is.
import type { Socket } from 'node:dgram';
import { LOOPBACK } from '../links/address';
import { lslClock } from './samples';
import { matchesQuery, streamXml } from './stream-info';
import { ANY_ADDRESS, bindUdp, isLoopback, MULTICAST_GROUPS, SHARED_PORT, sendUdp } from './udp';

type Properties = Record<string, string | number>;

const MAX_QUESTION_BYTES = 4096;

export function answerQuestions(socket: Socket, streams: Iterable<Properties>): void {
  socket.on('message', (bytes, sender) => {
    if (bytes.length > MAX_QUESTION_BYTES) return;
    const [method, first = '', second = ''] = bytes.toString().split('\r\n');
    if (method === 'LSL:timedata') {
      const now = lslClock();
      sendUdp(socket, ` ${first.trim()} ${now} ${now}`, sender.address, sender.port);
    }
    if (method !== 'LSL:shortinfo') return;
    const [port, id] = second.trim().split(/\s+/);
    for (const properties of streams) {
      if (matchesQuery(properties, first))
        sendUdp(socket, `${id}\r\n${streamXml(properties)}`, sender.address, Number(port));
    }
  });
}

/** By the address that it is bound to. A question to the shared port reaches one socket, so that answers for all. */
const shared = new Map<string, { streams: Set<Properties>; opening: Promise<Socket | undefined> }>();

async function openShared(address: string, streams: Set<Properties>): Promise<Socket> {
  const socket = await bindUdp(address, SHARED_PORT, true);
  answerQuestions(socket, streams);
  for (const group of address === ANY_ADDRESS ? MULTICAST_GROUPS : []) {
    try {
      socket.addMembership(group);
    } catch {
      // A machine without a multicast route still hears broadcasts.
    }
  }
  return socket;
}

/** Lets liblsl's usual search find a stream, until the function that this resolves with is called. */
export async function announce(
  properties: Properties,
  host: string,
  warn: (text: string) => void,
): Promise<() => Promise<void>> {
  const address = isLoopback(host) ? LOOPBACK : ANY_ADDRESS;
  const streams = shared.get(address)?.streams ?? new Set<Properties>();
  const opening = shared.get(address)?.opening ?? openShared(address, streams).catch(() => undefined);
  shared.set(address, { streams: streams.add(properties), opening });
  const socket = await opening;
  if (!socket)
    warn(`UDP port ${SHARED_PORT} is taken, so other programs find this stream only if they know its address.`);
  return async () => {
    if (!streams.delete(properties) || streams.size > 0) return;
    shared.delete(address);
    socket?.close();
  };
}
