// Compares the clocks of two LSL streams, which may come from different computers.
import { once } from 'node:events';
import { LOOPBACK } from '../links/address';
import type { FoundStream } from './discovery';
import { lslClock } from './samples';
import { ANY_ADDRESS, bindUdp, isLoopback, sendUdp } from './udp';

const PROBES = 8;
const PROBE_MS = 250;

interface Offset {
  /** The stream's clock less ours. */
  seconds: number;
  roundTripSeconds: number;
}

/** The probe with the shortest round trip is the surest. */
async function offsetOf({ host, servicePort }: FoundStream): Promise<Offset | undefined> {
  const socket = await bindUdp(isLoopback(host) ? LOOPBACK : ANY_ADDRESS);
  let best: Offset | undefined;
  for (let probe = 0; probe < PROBES; probe++) {
    const sentAt = lslClock();
    sendUdp(socket, `LSL:timedata\r\n${probe} ${sentAt}\r\n`, host, servicePort);
    const [answer] = await once(socket, 'message', { signal: AbortSignal.timeout(PROBE_MS) }).catch(() => []);
    const backAt = lslClock();
    const [id, , heardAt, answeredAt] = String(answer).trim().split(/\s+/).map(Number);
    const seconds = (heardAt - sentAt + answeredAt - backAt) / 2;
    if (id !== probe || !Number.isFinite(seconds)) break;
    if (!best || backAt - sentAt < best.roundTripSeconds) best = { seconds, roundTripSeconds: backAt - sentAt };
  }
  socket.close();
  return best;
}

/** Seconds to add to a time of `from` to get that of `to`. Undefined if either does not answer. */
export async function clockShift(from: FoundStream, to: FoundStream): Promise<number | undefined> {
  const [source, target] = [await offsetOf(from), await offsetOf(to)];
  if (!source || !target) return undefined;
  const shift = target.seconds - source.seconds;
  // Within the error of the probes, it is one and the same clock.
  return Math.abs(shift) <= source.roundTripSeconds + target.roundTripSeconds ? 0 : shift;
}
