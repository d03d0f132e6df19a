// Notices that Redis has stopped answering. A frozen server, or a pulled cable, leaves the connection open.
import type { Redis } from 'ioredis';

const CHECK_MS = 250;
/** After this long the user is told, though the work goes on waiting. */
export const SILENCE_NOTE_MS = 5000;

/** Calls `onSilence` once for each silence that reaches `limitMs`. The result ends the watch. */
export function watchSilence(redis: Redis, limitMs: number, onSilence: () => void): () => void {
  // Checks are counted instead of time, so that a stall of this process is not blamed on Redis.
  let silentChecks = 0;
  let bytesRead = 0;
  let pinging = false;
  const answered = (): void => {
    pinging = false;
  };
  const timer = setInterval(() => {
    // Any byte counts, as on a slow link the answer to a ping waits behind the data of jobs.
    const heard = redis.status === 'ready' && redis.stream.bytesRead !== bytesRead;
    bytesRead = redis.stream.bytesRead;
    silentChecks = heard ? 0 : silentChecks + 1;
    if (silentChecks === Math.ceil(limitMs / CHECK_MS) + 1) onSilence();
    if (heard || pinging) return;
    pinging = true;
    redis.ping().then(answered, answered);
  }, CHECK_MS).unref();
  return () => clearInterval(timer);
}
