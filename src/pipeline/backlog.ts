// Node-RED's wires have no back pressure. Slow nodes count here what they owe a replay, and its source waits.

/** A replay pauses while this many of its messages wait in slow nodes. */
export const MAX_BACKLOG = 64;

interface Backlog {
  waiting: number;
  resume: (() => void)[];
}

const backlogs = new Map<string, Backlog>();

/** Counts one message of a stream as waiting. Call the result once, when it has been handled or given up. */
export function holdBack(stream: string): () => void {
  const backlog = backlogs.get(stream) ?? { waiting: 0, resume: [] };
  backlogs.set(stream, backlog);
  backlog.waiting++;
  return () => {
    backlog.waiting--;
    if (backlog.waiting < MAX_BACKLOG) for (const resume of backlog.resume.splice(0)) resume();
    if (backlog.waiting === 0) backlogs.delete(stream);
  };
}

/** Resolves when the stream's source may send again, and never before the event loop has had a turn. */
export async function roomFor(stream: string): Promise<void> {
  await new Promise(setImmediate);
  const backlog = backlogs.get(stream);
  if (backlog && backlog.waiting >= MAX_BACKLOG) await new Promise<void>((resume) => backlog.resume.push(resume));
}
