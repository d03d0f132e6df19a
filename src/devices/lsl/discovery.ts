// Finds LSL streams: on one computer, or, if the user has asked for that, on the whole local network.
import { randomInt } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { MyographError } from '../../base/errors';
import { type Endpoint, LOOPBACK, parseAddress } from '../links/address';
import { networkCause } from '../links/tcp';
import type { Session } from '../session';
import { parseStreamInfo, type StreamInfo } from './stream-info';
import {
  ANY_ADDRESS,
  BROADCAST,
  bindUdp,
  isLoopback,
  MULTICAST_GROUPS,
  OUTLET_PORTS,
  SHARED_PORT,
  sendUdp,
} from './udp';

const ROUNDS = 8;
/** Each round asks again, since a datagram can be lost. Outlets that answer at all do so well within one. */
const ROUND_MS = 125;
const MAX_STREAMS = 256;

export interface Search {
  /** HOST, or HOST:PORT for one outlet. Without it, this computer. */
  address?: string;
  searchNetwork?: boolean;
}

export interface FoundStream extends StreamInfo {
  host: string;
}

/** Markers are looked for on the signal's computer, unless they have an address of their own. */
export function markerSearch({ address, markerAddress, searchNetwork }: Search & { markerAddress?: string }): Search {
  return { address: markerAddress ?? (address && parseAddress(address).host), searchNetwork };
}

async function targetsOf({ address = LOOPBACK, searchNetwork }: Search): Promise<Endpoint[]> {
  const { host: name, port } = parseAddress(address);
  const { address: host } = await lookup(name, { family: 4 }).catch((error: unknown) => {
    throw new MyographError('DEVICE', `${name} cannot be reached: ${networkCause(error)}. Check the address.`);
  });
  const direct = (port ? [port] : [SHARED_PORT, ...OUTLET_PORTS]).map((each) => ({ host, port: each }));
  const everyone = [BROADCAST, ...MULTICAST_GROUPS].map((group) => ({ host: group, port: SHARED_PORT }));
  return searchNetwork ? [...direct, ...everyone] : direct;
}

/** Asks for a second, or until a round has found what is `wanted`. */
export async function findStreams(
  search: Search,
  wanted: (stream: StreamInfo) => boolean = () => false,
  signal?: AbortSignal,
): Promise<FoundStream[]> {
  const targets = await targetsOf(search);
  const socket = await bindUdp(targets.every(({ host }) => isLoopback(host)) ? LOOPBACK : ANY_ADDRESS);
  const id = randomInt(2 ** 31);
  const found = new Map<string, FoundStream>();
  socket.on('message', (bytes, { address }) => {
    const text = bytes.toString();
    if (!text.startsWith(`${id}\r\n`) || found.size === MAX_STREAMS) return;
    try {
      const info = parseStreamInfo(text.slice(text.indexOf('\n')));
      if (!found.has(info.uid)) found.set(info.uid, { ...info, host: address });
    } catch {
      // One program's broken answer must not hide the others.
    }
  });
  try {
    if (search.searchNetwork) socket.setBroadcast(true);
    const question = `LSL:shortinfo\r\nsession_id='default'\r\n${socket.address().port} ${id}\r\n`;
    for (let round = 0; round < ROUNDS && ![...found.values()].some(wanted); round++) {
      for (const { host, port } of targets) sendUdp(socket, question, host, port);
      await sleep(ROUND_MS, undefined, { signal });
      await nextTurn();
    }
    return [...found.values()];
  } finally {
    socket.close();
  }
}

/**
 * The one stream with this name or source id. Once a session has had it, only the same computer's will do, so that
 * another person's stream of the same name cannot take over.
 */
export async function findStream(search: Search, name: string, session: Session): Promise<FoundStream> {
  const [hostKey, sourceKey] = [`host of ${name}`, `source of ${name}`];
  const { memory } = session;
  const wanted = (stream: StreamInfo): boolean =>
    [stream.name, stream.sourceId].includes(name) && stream.hostname === (memory.get(hostKey) ?? stream.hostname);
  // Looking up a host's name cannot be cancelled, and must not hold up a deploy.
  const all = await Promise.race([findStreams(search, wanted, session.ended), session.untilEnded()]);
  const named = all.filter(wanted);
  const same = named.filter(({ sourceId }) => sourceId === memory.get(sourceKey));
  const [stream, rival] = same.length > 0 ? same : named;
  if (!stream) {
    const where = memory.get(hostKey) ?? (search.searchNetwork ? 'the network' : (search.address ?? 'this computer'));
    const others = [...new Set(all.map((other) => JSON.stringify(other.name)))].sort().slice(0, 8);
    const advice =
      others.length > 0
        ? `Start its program, or choose from ${others.join(', ')}.`
        : 'Start its program, and check the address and the firewall.';
    throw new MyographError('DEVICE', `There is no LSL stream ${JSON.stringify(name)} on ${where}. ${advice}`);
  }
  if (rival) {
    const ids = named.map(({ sourceId, hostname }) => `${JSON.stringify(sourceId)} on ${hostname}`).sort();
    throw new MyographError(
      'DEVICE',
      `Several LSL streams are called ${JSON.stringify(name)}. Give a source id in place of the name: ${ids.join(', ')}.`,
    );
  }
  memory.set(hostKey, stream.hostname).set(sourceKey, stream.sourceId);
  return stream;
}
