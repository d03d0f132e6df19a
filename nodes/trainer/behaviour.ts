// Sorts the trainer's input into windows to keep and tasks to run.
import { messageOf } from '../../src/base/errors';
import { Collection } from '../../src/datasets/collection';
import type { Dataset } from '../../src/datasets/dataset';
import { UnlabelledSample } from '../../src/datasets/unlabelled-sample';
import type { TrainerOptions } from '../../src/flow/trainer-options';
import type { JobControl } from '../../src/jobs/job';
import type { EpochRecord } from '../../src/models/model';
import type { Notice } from '../../src/signal/notice';
import { requireWindow } from '../../src/signal/payload';
import type { End, Signal } from '../../src/signal/signal';
import type { Behaviour } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import type { TrainerView } from '../shared/views';
import { Work } from '../shared/work';
import { TrainerTasks } from './tasks';

export class TrainerBehaviour implements Behaviour {
  private readonly collection: Collection;
  private readonly tasks: TrainerTasks;
  private readonly work: Work;
  private history: EpochRecord[] = [];
  private error?: string;
  /** Present while the node listens to signal to re-centre on. */
  private listening?: UnlabelledSample;

  readonly commands = {
    train: (msg: Message) =>
      this.runOnCollected('training', msg, (data, control) => this.tasks.train(data, msg, control)),
    'fine-tune': (msg: Message) =>
      this.runOnCollected('fine-tuning', msg, (data, control) => this.tasks.fineTune(data, msg, control)),
    evaluate: (msg: Message) =>
      this.runOnCollected('evaluating', msg, (data, control) => this.tasks.evaluate(data, msg, control)),
    restore: (msg: Message) => this.run('restoring', msg, () => this.tasks.restore(msg)),
    recentre: (): void => {
      this.listening = new UnlabelledSample(this.options.recentreMs);
      this.host.status('blue', 'listening');
    },
    cancel: (): Promise<void> => {
      this.listening = undefined;
      return this.work.cancel();
    },
    clear: async (): Promise<void> => {
      await this.collection.clear();
      this.showCollected();
    },
  };

  constructor(
    private readonly host: NodeHost,
    private readonly options: TrainerOptions,
  ) {
    this.tasks = new TrainerTasks(host, options);
    this.work = new Work(host, ({ epoch }) => epoch && this.history.push(epoch));
    this.collection = new Collection(host.folder.resolve(host.ownFile('state', 'windows')), options.collect, (error) =>
      host.fail(error),
    );
    void this.collection.ready().then(() => this.showCollected());
  }

  async signal(signal: Signal, msg: Message): Promise<void> {
    const window = requireWindow(signal);
    if (this.listening) {
      this.listening.add(window);
      if (this.listening.fraction >= 1) await this.recentre(this.listening, msg);
    } else {
      await this.collection.add(window);
      if (window.label !== undefined) this.showCollected();
    }
  }

  notice(notice: Notice): Promise<void> {
    return this.collection.applyNotice(notice);
  }

  async end({ aborted }: End, msg: Message): Promise<void> {
    if (this.listening && !aborted) return this.recentre(this.listening, msg);
    const { onEnd } = this.options;
    const broughtWindows = await this.collection.endRun();
    const saved = this.collection.save();
    if (onEnd !== 'wait' && !aborted) {
      if (broughtWindows || this.collection.size === 0) await this.commands[onEnd](msg);
      else this.host.notify('The signal that just ended had no labelled windows, so nothing was trained.');
    }
    await saved;
  }

  view(): TrainerView {
    const { history, error, listening } = this;
    const work = listening ? { phase: 'listening: show every gesture', fraction: listening.fraction } : this.work.view;
    return {
      model: this.options.model,
      collected: this.collection.counts(),
      work,
      history,
      error,
      ...this.tasks.latest,
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.work.cancel(), this.collection.save()]);
  }

  private showCollected(): void {
    if (!this.work.view) this.host.status('grey', `${this.collection.size} windows`);
  }

  private recentre(sample: UnlabelledSample, msg: Message): Promise<void> {
    this.listening = undefined;
    return this.run('re-centring', msg, (control) => this.tasks.recentre(sample.build(), msg, control));
  }

  private runOnCollected(
    phase: string,
    msg: Message,
    task: (data: Dataset, control: JobControl) => Promise<void>,
  ): Promise<void> {
    return this.run(phase, msg, async (control) => task(await this.collection.dataset(), control));
  }

  private run(phase: string, msg: Message, task: (control: JobControl) => Promise<void>): Promise<void> {
    return this.work.run(phase, msg, async (control) => {
      this.history = [];
      this.error = undefined;
      try {
        await task(control);
      } catch (error) {
        if (!control.signal?.aborted) this.error = messageOf(error);
        throw error;
      }
    });
  }
}
