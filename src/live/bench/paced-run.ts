// Plays signal into a live branch in real time, since work that comes in bursts costs more than the same in a loop.
import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../../base/arrays';
import { type Block, clockMs } from '../../signal/signal';
import { advanceMsOf, type TimedBranch, type Timings } from './timed-branch';

export interface PacedRun extends Timings {
  wallMs: number;
  /** Less than `wallMs` if the stages could not follow. */
  signalMs: number;
  /** How long the thread of the stages was not idle. */
  busyMs: number;
  /** Of all threads. */
  cpuMs: number;
  /** Of all other programs. */
  otherCpuMs: number;
}

/** V8 compiles code well only once it has run often. The warm-up goes at full speed, up to the first of these limits. */
const WARM_UP = { wallMs: 2000, signalMs: 10_000 };
/** Our timer may be this late by itself, which is no delay of the flow's. */
const TIMER_SLACK_MS = 2;

/** Like a device, it gives each block memory of its own. */
const arriving = (block: Block, lateMs = 0): Block => ({
  ...block,
  data: Buffer.from(block.data),
  receivedAt: clockMs() - lateMs,
});

const machineCpuMs = (): number => sum(cpus().map(({ times }) => times.user + times.nice + times.sys));

async function warmUp(branch: TimedBranch, signal: Iterator<Block, never>): Promise<void> {
  const endMs = performance.now() + WARM_UP.wallMs;
  for (let signalMs = 0; signalMs < WARM_UP.signalMs && performance.now() < endMs; ) {
    const block = signal.next().value;
    branch.push(arriving(block));
    await branch.settle();
    signalMs += advanceMsOf(block);
  }
  branch.resetTimings();
}

export async function runPaced(
  branch: TimedBranch,
  signal: Iterator<Block, never>,
  durationMs: number,
  progress: (fraction: number) => void,
): Promise<PacedRun> {
  // The first block is slow to come, since the whole signal is made then.
  branch.push(arriving(signal.next().value));
  await warmUp(branch, signal);
  const machineMs = machineCpuMs();
  const [startMs, cpu, loop] = [performance.now(), process.cpuUsage(), performance.eventLoopUtilization()];
  const elapsedMs = (): number => performance.now() - startMs;
  let signalMs = 0;
  while (elapsedMs() < durationMs) {
    const block = signal.next().value;
    signalMs += advanceMsOf(block);
    const earlyMs = signalMs - elapsedMs();
    await (earlyMs > 0 ? sleep(earlyMs) : nextTurn());
    branch.push(arriving(block, Math.max(0, elapsedMs() - signalMs - TIMER_SLACK_MS)));
    progress(Math.min(1, elapsedMs() / durationMs));
  }
  await branch.settle();
  const { user, system } = process.cpuUsage(cpu);
  const busyMs = performance.eventLoopUtilization(loop).active;
  const [wallMs, cpuMs] = [elapsedMs(), (user + system) / 1000];
  const otherCpuMs = Math.max(0, machineCpuMs() - machineMs - cpuMs);
  return { ...branch.timings, wallMs, signalMs, busyMs, cpuMs, otherCpuMs };
}
