// One model file, loaded in a thread of its own, that turns windows into predictions.
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { type MyographError, unpackError } from '../base/errors';
import { startThread } from '../base/thread';
import { requireSameInput } from '../datasets/input';
import type { GuardRequest } from '../guards/guarded-model';
import { type GuardOptions, isGuarded } from '../guards/options';
import type { Prediction } from '../signal/prediction';
import { floatsOf, type Window } from '../signal/signal';
import { type ModelSummary, predictionOf, type Scores } from './predict';
import type { Answer, Loading, Question, Spent } from './predictor-thread';

export class Classifier {
  /** As of the latest answer. */
  spent: Spent = { modelMs: 0, totalMs: 0 };
  private readonly worker: Worker;
  private readonly waiting: { resolve(value: unknown): void; reject(error: unknown): void }[] = [];
  private lastAnswer: Promise<unknown> = Promise.resolve();
  private summary!: ModelSummary;
  private spare?: Float32Array<ArrayBuffer>;
  /** Nodes that share a model have guards of their own. */
  private readonly users = new WeakMap<GuardOptions, number>();
  private userCount = 0;
  private death?: MyographError;

  private constructor(loading: Loading) {
    this.worker = startThread(join(__dirname, 'predictor-thread.js'), loading, (death) => {
      this.death = death;
      for (const { reject } of this.waiting.splice(0)) reject(death);
    });
    this.worker.on('message', (answer: Answer) => {
      const asker = this.waiting.shift();
      if ('error' in answer) asker?.reject(unpackError(answer.error));
      else {
        this.spare = answer.window;
        this.spent = answer.spent;
        asker?.resolve(answer.value);
      }
    });
  }

  /** Call `close` when done, or the thread keeps the process alive. */
  static async open(source: Loading['source'], guarded = false): Promise<Classifier> {
    const classifier = new Classifier({ source, guarded });
    try {
      classifier.summary = await classifier.nextAnswer<ModelSummary>();
      return classifier;
    } catch (error) {
      await classifier.close();
      throw error;
    }
  }

  get model(): ModelSummary {
    return this.summary;
  }

  get alive(): boolean {
    return !this.death;
  }

  /** With `guards`, windows that come with the same object and stream are followed over time. Without, the bare model answers. */
  async classify(window: Window, guards?: GuardOptions): Promise<Prediction> {
    if (this.death) throw this.death;
    requireSameInput(this.model.input, window, 'the model');
    const values = this.spare ?? new Float32Array(window.data.length / 4);
    this.spare = undefined;
    values.set(floatsOf(window));
    const question: Question = { window: values, guard: guards && this.requestFor(window, guards) };
    this.worker.postMessage(question, [values.buffer]);
    return predictionOf(this.model, window, await this.nextAnswer<Scores>());
  }

  /** Answers the windows that were sent, then ends the thread. */
  async close(): Promise<void> {
    await this.lastAnswer;
    await this.worker.terminate();
  }

  private requestFor(window: Window, options: GuardOptions): GuardRequest | undefined {
    if (!isGuarded(options)) return undefined;
    const { stream, firstSample, step, leadOff, clipped, replay } = window;
    const user = this.users.get(options) ?? this.userCount++;
    this.users.set(options, user);
    return { options, key: `${user}/${stream}`, firstSample, step, leadOff, clipped, replay };
  }

  private nextAnswer<Value>(): Promise<Value> {
    const answer = new Promise<unknown>((resolve, reject) => this.waiting.push({ resolve, reject }));
    this.lastAnswer = answer.catch(() => undefined);
    return answer as Promise<Value>;
  }
}
