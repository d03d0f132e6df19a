// Follows an LSL marker stream for as long as a session lasts, and finds it again whenever it is lost.
import { MyographError, messageOf } from '../../base/errors';
import { MAX_CHANNELS } from '../../signal/signal';
import { Session } from '../session';
import { clockShift } from './clock';
import { type FoundStream, findStream, type Search } from './discovery';
import { openFeed } from './inlet';
import { readMarker } from './samples';
import { holdsMarkers } from './stream-info';

const RETRY_MS = 500;
/** Two computers' clocks drift apart by up to a millisecond in this time. */
const COMPARE_CLOCKS_MS = 10_000;

export interface MarkerListener {
  /** Times are given on this stream's clock. */
  clockOf?: FoundStream;
  /** The text of the marker's first channel. Without a time, it holds from now. */
  marker(text: string, time?: number): void;
  /** Called once for each cause in an outage. */
  lost(cause: string): void;
}

async function readMarkers(
  search: Search,
  name: string,
  session: Session,
  listener: MarkerListener,
  connected: () => void,
): Promise<never> {
  const stream = await findStream(search, name, session);
  if (stream.channels > MAX_CHANNELS || !holdsMarkers(stream)) {
    throw new MyographError(
      'DEVICE',
      `The LSL stream ${JSON.stringify(name)} holds signal, not markers. Choose another.`,
    );
  }
  const { clockOf } = listener;
  let shift: number | undefined;
  let comparedAtMs = -Infinity;
  const compareClocks = async (): Promise<void> => {
    if (!clockOf || performance.now() - comparedAtMs < COMPARE_CLOCKS_MS) return;
    comparedAtMs = performance.now();
    shift = (await clockShift(stream, clockOf)) ?? shift ?? (stream.hostname === clockOf.hostname ? 0 : undefined);
  };
  await compareClocks();
  const link = await openFeed(stream, session);
  connected();
  for (;;) {
    const { time, values } = await link.read((bytes) => readMarker(stream, bytes));
    listener.marker(values[0], time === undefined || shift === undefined ? undefined : time + shift);
    compareClocks().catch(() => undefined);
  }
}

/** Resolves after the first attempt, whether or not that found the stream. */
export function followMarkers(search: Search, name: string, owner: Session, listener: MarkerListener): Promise<void> {
  return new Promise((attempted) => {
    const reported = new Set<string>();
    const connected = (): void => {
      reported.clear();
      attempted();
    };
    const follow = async (): Promise<void> => {
      while (!owner.ended.aborted) {
        const session = new Session(owner);
        const close = (): void => void session.close();
        owner.ended.addEventListener('abort', close);
        const cause = await readMarkers(search, name, session, listener, connected).catch(messageOf);
        if (!owner.ended.aborted && !reported.has(cause)) listener.lost(cause);
        reported.add(cause);
        attempted();
        owner.ended.removeEventListener('abort', close);
        await session.close();
        await owner.sleep(RETRY_MS).catch(() => undefined);
      }
    };
    follow().finally(attempted);
  });
}
