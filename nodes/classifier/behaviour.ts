// Queues windows for a shared model, and keeps what follows them on the wire in order.
import { hasCode, messageOf } from '../../src/base/errors';
import type { ClassifierOptions } from '../../src/flow/classifier-options';
import { adviceOn } from '../../src/guards/advice';
import { type GuardOptions, isGuarded } from '../../src/guards/options';
import type { LiveModel } from '../../src/live/live-model';
import type { ModelSummary } from '../../src/live/predict';
import { Tally } from '../../src/live/tally';
import { WindowQueue } from '../../src/live/window-queue';
import type { Notice } from '../../src/signal/notice';
import { requireWindow } from '../../src/signal/payload';
import type { Prediction } from '../../src/signal/prediction';
import { clockMs, type End, type Signal, type Window } from '../../src/signal/signal';
import { MAX_STREAMS } from '../../src/signal/stream-states';
import { modelOf } from '../model/model-of';
import type { Behaviour } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import type { ClassifierView } from '../shared/views';
import { statusOf } from './status';

const SUMMARY_OUTPUT = 1;

export class ClassifierBehaviour implements Behaviour {
  private readonly model: LiveModel;
  private readonly queue: WindowQueue;
  private readonly guards: GuardOptions;
  private tally = new Tally();
  /** By stream, the reason last given for the lack of predictions. */
  private readonly toldOfNoModel = new Map<string, string>();
  private shown: Omit<ClassifierView, 'dropped'> = { gestures: [], probabilities: [] };

  constructor(
    private readonly host: NodeHost,
    { modelFile, maxWaitMs, ...guards }: ClassifierOptions,
  ) {
    this.guards = guards;
    this.queue = new WindowQueue(maxWaitMs);
    this.model = modelOf(host, modelFile);
    this.model.guarded ||= isGuarded(guards);
    this.model.on('loaded', this.onLoaded).on('switched', this.onSwitched).on('fault', this.onFault).watch();
    host.status('grey', 'waiting');
  }

  signal(signal: Signal, msg: Message): Promise<void> {
    const window = requireWindow(signal);
    this.model.emit('signal', window, this.host.node.id);
    return this.queue.add(() => this.classify(window, msg), window);
  }

  notice(notice: Notice, msg: Message): Promise<void> {
    if (notice.event === 'interrupted') this.queue.dropLive();
    return this.queue.add(() => this.host.send(notice, msg));
  }

  end(end: End, msg: Message): Promise<void> {
    this.model.emit('signal', end, this.host.node.id);
    return this.queue.add(() => {
      this.host.send(end, msg);
      this.host.send({ ...this.tally.summary(), dropped: this.queue.dropped }, msg, SUMMARY_OUTPUT);
      this.tally = new Tally();
    });
  }

  view(): ClassifierView {
    return { ...this.shown, dropped: this.queue.dropped };
  }

  close(): void {
    this.model.off('loaded', this.onLoaded).off('switched', this.onSwitched).off('fault', this.onFault);
    this.queue.clear();
  }

  private readonly onLoaded = (): void => {
    this.queue.forgiveWait();
    this.host.status('green', 'model loaded');
  };

  private readonly onSwitched = (): void => {
    this.shown = { gestures: [], probabilities: [] };
    this.tally = new Tally();
    this.toldOfNoModel.clear();
    this.host.send({ kind: 'notice', event: 'withheld', reason: 'switching' });
    this.host.status('yellow', 'switching');
  };

  private readonly onFault = (error: unknown): void => this.host.fail(error);

  private async classify(window: Window, msg: Message): Promise<void> {
    const { path } = this.model;
    try {
      const classifier = await this.model.classifier();
      const guarded = await classifier.classify(window, this.guards);
      // However long it took, an answer of the last person's model goes nowhere.
      if (this.model.path !== path) return;
      const withheld = this.model.withheld(window, guarded.moved);
      const prediction = { ...guarded, ...(withheld && { withheld }) };
      const { dropped, fallingBehind } = this.queue;
      this.tally.add(prediction, window.targets);
      this.toldOfNoModel.clear();
      this.host.send({ ...prediction, dropped }, msg);
      this.show(prediction, classifier.model);
      this.host.status(...statusOf(prediction, fallingBehind ? dropped : undefined));
    } catch (error) {
      if (this.model.path !== path) return;
      this.shown = { gestures: [], probabilities: [], error: messageOf(error) };
      if (hasCode(error, 'NO_MODEL')) this.tellOfNoModel(window, msg);
      throw error;
    }
  }

  private show(prediction: Prediction, model: ModelSummary): void {
    const { gesture, gestures, probabilities, label, receivedAt, unknown, moved, badElectrodes } = prediction;
    const latencyMs = receivedAt && clockMs() - receivedAt;
    const lacksCalibration = isGuarded(this.guards) && !model.keepsCalibration;
    this.shown = {
      gesture,
      gestures,
      probabilities,
      label,
      latencyMs,
      unknown,
      moved,
      badElectrodes,
      lacksCalibration,
    };
    for (const advice of adviceOn(prediction, model, this.guards)) this.host.notify(advice);
  }

  private tellOfNoModel(window: Window, msg: Message): void {
    const reason = this.model.withheld(window) ?? 'no-model';
    if (this.toldOfNoModel.get(window.stream) === reason) return;
    if (this.toldOfNoModel.size >= MAX_STREAMS) this.toldOfNoModel.clear();
    this.toldOfNoModel.set(window.stream, reason);
    this.host.send({ kind: 'notice', event: 'withheld', reason }, msg);
  }
}
