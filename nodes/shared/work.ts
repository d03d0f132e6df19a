// One long task at a time in a node, with progress, time left and cancel.
import { hasCode, MyographError } from '../../src/base/errors';
import { ProgressClock } from '../../src/base/progress-clock';
import type { JobControl } from '../../src/jobs/job';
import type { Progress } from '../../src/models/model';
import type { Message, NodeHost } from './host';
import type { WorkView } from './views';

/** Where `{ kind: 'progress' }` messages leave the node. */
export const PROGRESS_OUTPUT = 1;
const MESSAGE_INTERVAL_MS = 500;

export class Work {
  /** Present while a task runs. */
  view?: WorkView;
  private running?: { cancel: AbortController; finish: AbortController; finished: Promise<unknown> };

  constructor(
    private readonly host: NodeHost,
    private readonly onProgress?: (update: Progress) => void,
  ) {}

  /** Resolves when the task is done or cancelled. */
  async run(phase: string, cause: Message, task: (control: JobControl) => Promise<void>): Promise<void> {
    if (this.running)
      throw new MyographError('BUSY', 'This node is still at work. Wait for it, or send "cancel" first.');
    const [cancel, finish] = [new AbortController(), new AbortController()];
    this.view = { phase, fraction: 0 };
    this.host.status('blue', phase);
    const finished = task({
      signal: cancel.signal,
      finish: finish.signal,
      onProgress: this.reporter(cause),
      onWarning: (text) => this.host.notify(text),
    });
    this.running = { cancel, finish, finished: finished.catch(() => undefined) };
    try {
      await finished;
    } catch (error) {
      if (!hasCode(error, 'CANCELLED')) throw error;
      this.host.status('grey', 'cancelled');
      this.host.send({ kind: 'progress', phase: 'cancelled', fraction: this.view.fraction }, cause, PROGRESS_OUTPUT);
    } finally {
      this.running = this.view = undefined;
    }
  }

  /** Asks the task to end early with what it has. One that cannot goes on. */
  finish(): void {
    this.running?.finish.abort();
  }

  async cancel(): Promise<void> {
    const { running } = this;
    running?.cancel.abort();
    await running?.finished;
  }

  private reporter(cause: Message): (update: Progress) => void {
    const clock = new ProgressClock();
    let sentAtMs = -Infinity;
    return (update) => {
      const { phase, fraction, epoch } = update;
      const secondsLeft = clock.secondsLeft(fraction);
      const isNews = epoch || (fraction === 0 && phase !== this.view?.phase);
      this.view = { phase, fraction, secondsLeft };
      this.onProgress?.(update);
      this.host.status(
        'blue',
        `${Math.floor(100 * fraction)} %${secondsLeft === undefined ? '' : `, ${secondsLeft} s left`}`,
      );
      if (!isNews && performance.now() - sentAtMs < MESSAGE_INTERVAL_MS) return;
      sentAtMs = performance.now();
      this.host.send({ kind: 'progress', ...this.view, ...(epoch && { epoch }) }, cause, PROGRESS_OUTPUT);
    };
  }
}
