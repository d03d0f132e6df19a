// Keeps a cue protocol, the record of its takes and the rest of the flow in step.
import { MyographError } from '../../src/base/errors';
import { TakeRecorder } from '../../src/calibration/take-recorder';
import { noteLastPrompted, noteOver, noteUnderWay } from '../../src/calibration/under-way';
import { Cue, type CueOutput } from '../../src/control/cue';
import { type CueOptions, stepsOf } from '../../src/control/cue-options';
import type { Notice } from '../../src/signal/notice';
import type { Block, End, Signal } from '../../src/signal/signal';
import type { Behaviour } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import { cueFolderOf } from '../shared/node-collection';
import { runningNodes } from '../shared/running-nodes';
import type { CueView } from '../shared/views';

const PROMPT_OUTPUT = 1;

export class CueBehaviour implements Behaviour {
  private cue: Cue;
  private takes: TakeRecorder;
  /** Messages wait, in order, while the record is being read. */
  private loaded: Promise<void>;
  private closed = false;
  private lastPrompted?: Block;

  readonly commands = {
    start: async (msg: Message): Promise<void> => {
      await this.loaded;
      const { calibration } = this.takes;
      this.takes.start();
      this.send(this.cue.discardUnfinished(), msg, calibration?.id);
      this.step(msg, () => this.cue.start());
    },
    pause: (msg: Message) => this.whenLoaded(msg, () => this.cue.pause()),
    resume: (msg: Message) => this.whenLoaded(msg, () => this.cue.resume()),
    redo: (msg: Message) => this.whenLoaded(msg, () => this.redo()),
    stop: (msg: Message) =>
      this.whenLoaded(msg, () => {
        if (this.cue.isUnderWay) this.takes.stop();
        return this.cue.stop();
      }),
  };

  constructor(
    private readonly host: NodeHost,
    private readonly options: CueOptions,
  ) {
    [this.cue, this.takes] = this.protocolForWearer();
    this.showStatus();
    this.loaded = this.goOnFromRecord('The flow was deployed or restarted.');
  }

  signal(signal: Signal, msg: Message): Promise<void> {
    if (signal.kind === 'window') {
      throw new MyographError('BAD_INPUT', 'emg-cue labels the stream, not windows. Wire it before emg-window.');
    }
    return this.whenLoaded(msg, () => this.cue.process(signal), signal.stream);
  }

  notice(notice: Notice, msg: Message): Promise<void> {
    return this.whenLoaded(msg, () => this.cue.notice(notice));
  }

  end(_end: End, msg: Message): Promise<void> {
    return this.whenLoaded(msg, () => this.cue.sourceEnded());
  }

  view(): CueView {
    const {
      state,
      gesture = '',
      effort,
      next,
      secondsLeft,
      repetition,
      repetitions,
      fraction,
      reason,
    } = this.cue.prompt();
    return {
      state,
      prompt: gesture,
      next,
      secondsLeft,
      repetition,
      repetitions,
      fraction,
      ...(effort !== undefined && { effort }),
      ...(reason && { reason }),
    };
  }

  /** Voids the takes from this repetition on, and waits at its start. */
  goBackTo(repetition: number, reason: string): Promise<void> {
    return this.whenLoaded({}, () => {
      const discards = this.redo(repetition).filter(({ kind }) => kind !== 'prompt');
      return [...discards, ...this.cue.pause(reason)];
    });
  }

  objectionToSwitch(): string | undefined {
    return this.cue.isUnderWay ? 'A calibration is under way. Finish it or stop it first.' : undefined;
  }

  personSwitched(): Promise<void> {
    this.loaded = this.loaded.then(async () => {
      await this.takes.saved();
      [this.cue, this.takes] = this.protocolForWearer();
      await this.goOnFromRecord('This person had not finished.');
    });
    return this.loaded;
  }

  close(removed: boolean): Promise<void> {
    const { RED, node } = this.host;
    this.closed = true;
    if (removed) noteOver(node.id);
    // Devices stay still through the deploy. The cue that follows this one knows whether they may move again.
    else if (this.cue.isUnderWay)
      RED.events.once('flows:started', () => runningNodes.has(node.id) || noteOver(node.id));
    return this.takes.saved();
  }

  private get subject(): string | undefined {
    return this.host.people.current?.name ?? this.options.subject;
  }

  private redo(from?: number): CueOutput[] {
    const outputs = this.cue.redo(from);
    this.takes.redo(this.cue.prompt().repetition);
    return outputs;
  }

  private protocolForWearer(): [Cue, TakeRecorder] {
    const { host, options, subject } = this;
    const prompts = stepsOf(options).map(({ gesture, repetition }) => ({ gesture, repetition }));
    const takes = new TakeRecorder(cueFolderOf(host), host.node.id, prompts, (error) => this.onLostTake(error));
    return [new Cue({ ...options, subject }, takes), takes];
  }

  private async goOnFromRecord(reason: string): Promise<void> {
    await this.takes.load(this.subject);
    const { calibration } = this.takes;
    this.step({}, () => {
      if (!calibration || calibration.state === 'stopped') return this.cue.stop();
      this.cue.waitAfter(calibration.takes.length, reason, calibration.subject);
      return this.cue.isUnderWay ? [this.cue.prompt()] : [];
    });
  }

  /** The person must not go on for nothing. */
  private onLostTake(error: unknown): void {
    this.host.fail(error);
    if ((this.takes.calibration?.state ?? 'stopped') === 'stopped') return;
    this.loaded = this.loaded.then(() => this.goOnFromRecord('A take could not be saved.'));
  }

  private async whenLoaded(msg: Message, act: () => CueOutput[], stream?: string): Promise<void> {
    await this.loaded;
    this.step(msg, act, stream);
  }

  private step(msg: Message, act: () => CueOutput[], stream?: string): void {
    if (this.closed) return;
    const wasUnderWay = this.cue.isUnderWay;
    const outputs = act();
    const { isUnderWay } = this.cue;
    const id = wasUnderWay || isUnderWay ? this.takes.calibration?.id : undefined;
    if (isUnderWay && id) noteUnderWay(this.host.node.id, id, stream);
    else noteOver(this.host.node.id);
    // What follows the last take is live signal again.
    const over = isUnderWay ? outputs.length : outputs.findIndex(({ kind }) => kind === 'end') + 1;
    const last = outputs.slice(0, over).findLast((output) => output.kind === 'block') ?? this.lastPrompted;
    if (!isUnderWay && last) noteLastPrompted(last, this.options.transitionMs);
    this.lastPrompted = isUnderWay ? last : undefined;
    this.send(outputs.slice(0, over), msg, id);
    this.send(outputs.slice(over), msg);
    if (stream === undefined || outputs.some(({ kind }) => kind === 'prompt')) this.showStatus();
  }

  private send(outputs: CueOutput[], msg: Message, calibration?: string): void {
    for (const output of outputs) {
      if (output.kind === 'prompt') this.host.send(output, msg, PROMPT_OUTPUT);
      else this.host.send(calibration === undefined ? output : { ...output, calibration }, msg);
    }
  }

  private showStatus(): void {
    const { state, gesture, repetition, repetitions } = this.cue.prompt();
    if (state === 'running') this.host.status('green', `${repetition}/${repetitions} ${gesture}`);
    else this.host.status(state === 'paused' ? 'yellow' : 'grey', state === 'idle' ? 'ready' : state);
  }
}
