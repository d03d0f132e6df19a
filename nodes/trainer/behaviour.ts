// Sorts the trainer's input into windows to keep and tasks to run.
import { existsSync } from 'node:fs';
import { MyographError, messageOf } from '../../src/base/errors';
import { noteModelOf } from '../../src/calibration/under-way';
import type { TrainerOptions } from '../../src/flow/trainer-options';
import type { JobControl } from '../../src/jobs/job';
import type { EpochRecord } from '../../src/models/model';
import type { Notice } from '../../src/signal/notice';
import { requireWindow } from '../../src/signal/payload';
import type { End, Signal, Window } from '../../src/signal/signal';
import { findModelNode, type ModelBehaviour } from '../model/model-of';
import type { Behaviour } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import type { AdaptingView, TrainerView } from '../shared/views';
import { PROGRESS_OUTPUT, Work } from '../shared/work';
import { Listening, OWN_INPUT } from './listening';
import { TrainerStore } from './store';
import { TrainerTasks } from './tasks';

type Task = (tasks: TrainerTasks, control: JobControl) => Promise<void>;

const PHASES = { adapt: 'adapting', recentre: 're-centring' };

export class TrainerBehaviour implements Behaviour {
  private current: TrainerTasks;
  /** Of what was collected for the file before. */
  private closing?: Promise<void>;
  private readonly work: Work;
  /** As last seen. It is missing for a moment in a deploy. */
  private modelNode?: ModelBehaviour;
  /** The epochs of the work in hand. */
  private history: EpochRecord[] = [];
  private error?: string;
  /** The count of windows last shown. Until it changes, the status keeps saying how the last work went. */
  private shownSize?: number;
  private listening?: Listening;
  /** The work that was started last. */
  private phase?: string;

  readonly commands = {
    train: (msg: Message) => this.run('training', msg, (tasks, control) => tasks.train(msg, control)),
    'fine-tune': (msg: Message) => this.run('fine-tuning', msg, (tasks, control) => tasks.fineTune(msg, control)),
    evaluate: (msg: Message) => this.run('evaluating', msg, (tasks, control) => tasks.evaluate(msg, control)),
    accept: (msg: Message) =>
      this.run('accepting', msg, ({ changes }) => changes.putCandidateInUse('accepted', {}, msg)),
    restore: (msg: Message) => this.run('restoring', msg, ({ changes }) => changes.restore(msg)),
    adapt: async (msg: Message): Promise<void> => {
      const { tasks } = this;
      const listening = this.listen('adapt', msg);
      try {
        listening.gestures = (await tasks.modelInUse()).gestures;
      } catch (error) {
        if (this.listening === listening) this.stopListening();
        throw error;
      }
    },
    recentre: (msg: Message): void => void this.listen('recentre', msg),
    cancel: (): Promise<void> => {
      if (this.listening) this.host.status('grey', 'cancelled');
      this.stopListening();
      return this.work.cancel();
    },
    finish: (): void => this.work.finish(),
    status: (msg: Message): void => {
      const { path } = this.tasks.changes.record;
      this.host.send({ kind: existsSync(path) ? 'ready' : 'untrained', path }, msg, PROGRESS_OUTPUT);
    },
    clear: (): Promise<void> => {
      this.shownSize = undefined;
      return this.tasks.store.collection.clear();
    },
  };

  constructor(
    private readonly host: NodeHost,
    private readonly options: TrainerOptions,
  ) {
    this.work = new Work(host, ({ epoch }) => epoch && this.history.push(epoch));
    this.modelNode = findModelNode(host, options.modelFile);
    this.current = this.open();
  }

  async signal(signal: Signal, msg: Message): Promise<void> {
    const window = requireWindow(signal);
    this.noteCalibration(window.calibration);
    if (!this.listening) return this.tasks.store.collection.add(window);
    await this.hear(window, OWN_INPUT, msg);
  }

  async notice(notice: Notice): Promise<void> {
    this.noteCalibration(notice.calibration);
    // Prompted signal is meant to be trained on.
    if (notice.event === 'restart') this.stopListening();
    // What is being trained on holds the take that is void now.
    const voided = notice.event === 'discard' ? this.work.cancel() : undefined;
    await Promise.all([this.tasks.store.collection.applyNotice(notice), voided]);
  }

  async end(end: End, msg: Message): Promise<void> {
    if (this.listening && !end.aborted) return this.hear(end, OWN_INPUT, msg);
    const { onEnd } = this.options;
    const { collection } = this.tasks.store;
    const follow = async (): Promise<void> => {
      const completesRun = await collection.end(end);
      if (onEnd === 'wait' || end.aborted) return;
      // Whatever is still being trained is of an earlier state of the calibration.
      if (completesRun && end.calibration !== undefined) await this.work.cancel();
      if (completesRun || collection.size === 0) await this.commands[onEnd](msg);
      else this.host.notify('The signal that just ended had no labelled windows, so nothing was trained.');
    };
    // The old model must not drive between the last prompt and the new model.
    const model = end.calibration === undefined ? undefined : this.modelNode?.model;
    await (model && onEnd !== 'wait' && !end.aborted ? model.withholdDuring(follow) : follow());
  }

  async prepareView(): Promise<void> {
    const { store } = this.tasks;
    store.collection.noteWiring();
    await Promise.all([store.loaded, store.updateVersions()]);
  }

  view(): TrainerView {
    const { error, listening } = this;
    const { collection, outcome, versions } = this.tasks.store;
    const { result, report, warnings, candidate, history = [] } = outcome;
    const { calibration: made } = collection;
    return {
      model: this.options.model,
      collected: collection.counts(),
      calibration: made && {
        startedAt: made.startedAt,
        subject: made.subject,
        takes: made.takes.length,
        prompts: made.prompts.length,
      },
      work: listening
        ? { phase: 'listening: show every gesture', fraction: listening.sample.fraction }
        : this.work.view,
      history: this.work.view ? this.history : history,
      error,
      adapting: this.adaptingView(),
      ...{ result, report, warnings, versions },
      problems: candidate?.problems,
    };
  }

  objectionToSwitch(): string | undefined {
    return this.work.view || this.listening ? 'A trainer is at work. Wait for it, or cancel its work.' : undefined;
  }

  async personSwitched(): Promise<void> {
    // The model's node may hear of it after this one.
    await Promise.resolve();
    const { store } = this.tasks;
    await Promise.all([this.closing, store.loaded]);
  }

  async close(): Promise<void> {
    this.stopListening();
    await Promise.all([this.work.cancel(), this.closing, this.current.store.collection.close()]);
  }

  /** Those for the person who is chosen, and the file that the model has now. */
  private get tasks(): TrainerTasks {
    this.modelNode = findModelNode(this.host, this.options.modelFile) ?? this.modelNode;
    const { record, personId, collection } = this.current.store;
    if (this.modelNode?.model.path !== record?.path || this.host.people.current?.id !== personId) {
      this.closing = collection.close();
      this.error = this.shownSize = this.phase = undefined;
      this.stopListening();
      this.current = this.open();
    }
    return this.current;
  }

  private open(): TrainerTasks {
    const store = new TrainerStore(this.host, {
      modelPath: this.modelNode?.model.path,
      earlier: this.options.collect,
      onChange: () => this.showCollected(),
    });
    return new TrainerTasks(this.host, this.options, store);
  }

  private noteCalibration(id?: string): void {
    const path = this.modelNode?.model.path;
    if (id !== undefined && path !== undefined) noteModelOf(id, path);
  }

  private showCollected(): void {
    const { store, changes } = this.current;
    const { size } = store.collection;
    const before = this.shownSize;
    this.shownSize = size;
    if (this.work.view || this.listening || size === before) return;
    if (before === undefined && size > 0 && store.outcome.candidate) changes.showRejection(store.outcome.candidate);
    else this.host.status('grey', `${size} windows`);
  }

  private listen(command: Listening['command'], msg: Message): Listening {
    if (this.work.view)
      throw new MyographError('BUSY', `The trainer is busy. Wait, or send "cancel", and then "${command}".`);
    this.stopListening();
    // In many flows the live windows go to the classifier alone.
    const model = command === 'adapt' ? this.modelNode?.model : undefined;
    const overhear = (signal: Window | End, source: string): void =>
      void this.hear(signal, source, msg).catch((error: unknown) => {
        this.stopListening();
        this.host.fail(error, msg);
      });
    model?.on('signal', overhear);
    this.listening = new Listening(command, this.options.recentreMs, () => model?.off('signal', overhear));
    this.host.status('blue', 'listening');
    return this.listening;
  }

  private stopListening(): void {
    this.listening?.stop();
    this.listening = undefined;
  }

  private async hear(signal: Window | End, source: string, msg: Message): Promise<void> {
    const { listening } = this;
    if (!listening) return;
    if (signal.kind === 'window') listening.hear(signal, source);
    const ended = signal.kind === 'end' && !signal.aborted && listening.isFrom(source);
    if (!ended && listening.sample.fraction < 1) return;
    const { command, sample } = listening;
    this.stopListening();
    await this.run(PHASES[command], msg, (tasks, control) => tasks[command](sample, msg, control));
  }

  private adaptingView(): AdaptingView | undefined {
    const { listening, error } = this;
    if (listening?.command === 'adapt') return { state: 'listening', gestures: listening.gestures };
    if (this.phase === PHASES.adapt && this.work.view) return { state: 'working' };
    if (this.phase === PHASES.adapt && error) return { state: 'refused', text: error };
    const { outcome, hasModel } = this.current.store;
    if (!hasModel) return this.options.startFrom ? { state: 'ready' } : undefined;
    return outcome.adapted ? { state: 'done', ...outcome.adapted } : { state: 'ready' };
  }

  private run(phase: string, msg: Message, task: Task): Promise<void> {
    const { tasks } = this;
    return this.work.run(phase, msg, async (control) => {
      this.phase = phase;
      this.history = [];
      this.error = undefined;
      try {
        await tasks.store.loaded;
        await task(tasks, control);
      } catch (error) {
        if (!control.signal?.aborted) this.error = messageOf(error);
        throw error;
      }
    });
  }
}
