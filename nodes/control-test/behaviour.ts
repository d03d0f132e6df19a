// Runs one test of control at a time, by the gateway's clock.
import { randomInt } from 'node:crypto';
import { MyographError, messageOf } from '../../src/base/errors';
import { isRecord } from '../../src/base/json';
import { Random } from '../../src/base/random';
import type { Decision } from '../../src/control/decider';
import { planTest } from '../../src/control/plan-test';
import { readDecision } from '../../src/control/read-decision';
import { readPrediction, type Vote } from '../../src/control/read-prediction';
import { gesturesOfWays } from '../../src/control/steering';
import type { ControlTestOptions } from '../../src/control/test-options';
import type { Steering, TestName } from '../../src/control/test-prompt';
import { MAX_LOSS_MS, TestRun } from '../../src/control/test-run';
import { cuedDirectionsOf } from '../shared/cued-directions';
import type { Behaviour } from '../shared/define-node';
import type { Message, NodeHost } from '../shared/host';
import { restLabelsOf } from '../shared/rest-labels';
import type { ControlTestView } from '../shared/views';
import { keepResult, resultOf } from './result';

const PROMPT_OUTPUT = 1;
/** Notices a time limit or a loss while no message comes. */
const TICK_MS = 100;

/** Safe states that do not pass by themselves. */
const OBSTACLES = new Map([
  ['stopped', 'The decision is stopped. Start it, then start the test.'],
  ['calibrating', 'A calibration is under way. Finish or stop it, then start the test.'],
]);

export class ControlTestBehaviour implements Behaviour {
  private prediction?: { vote: Vote; atMs: number; topic: unknown };
  private decision?: Decision;
  private running?: { run: TestRun; cause: Message; ticks: NodeJS.Timeout; prompted?: string };
  /** Those of the latest test. */
  private hints?: Steering;
  private saving?: Promise<void>;
  private outcome: Pick<ControlTestView, 'test' | 'figures' | 'file' | 'error'> = {};

  readonly commands = {
    motion: (msg: Message): void => this.start('motion', msg),
    target: (msg: Message): void => this.start('target', msg),
    stop: (): void => this.leave('idle'),
  };

  constructor(
    private readonly host: NodeHost,
    private readonly options: ControlTestOptions,
  ) {
    host.status('grey', 'ready');
  }

  other({ payload, topic }: Message): void {
    const kind = isRecord(payload) ? payload.kind : undefined;
    if (kind === 'prediction') this.predicted(readPrediction(payload), topic);
    else if (kind === 'decision') this.decided(readDecision(payload));
    else {
      throw new MyographError(
        'BAD_INPUT',
        'This node cannot use msg.payload. Wire emg-classifier and emg-decision to it, and send motion, target or stop.',
      );
    }
    this.follow();
  }

  view(): ControlTestView {
    const { left, right, up, down } = this.hints ?? this.options;
    const steering = { left, right, up, down };
    this.tick();
    if (this.running) return { state: 'running', steering, ...this.running.run.progress() };
    return { state: this.outcome.figures ? 'done' : 'idle', steering, ...this.outcome };
  }

  abandon(cause: string): void {
    if (!this.running) return;
    this.leave('idle');
    this.outcome = { error: `The test ended early and was not saved. ${cause}` };
    this.host.node.warn(this.outcome.error);
  }

  objectionToSwitch(): string | undefined {
    return this.running || this.saving ? 'A test of control is under way. Finish or stop it first.' : undefined;
  }

  personSwitched(): void {
    this.leave('idle');
    this.outcome = {};
    this.prediction = undefined;
    this.host.status('grey', 'ready');
  }

  async close(): Promise<void> {
    if (this.running) this.host.node.warn('The deploy or restart ended a test, which was not saved. Start it again.');
    this.leave('idle');
    await this.saving;
  }

  private start(test: TestName, cause: Message): void {
    if (this.running) throw new MyographError('BUSY', 'A test is under way. Wait for its end, or send "stop".');
    try {
      const nowMs = performance.now();
      const vote = this.livePrediction(test, nowMs);
      this.hints = this.hintsFor(vote);
      const options = { ...this.options, restLabels: restLabelsOf(this.host), hints: this.hints };
      const plan = planTest(test, options, vote, new Random(randomInt(2 ** 32)));
      const run = new TestRun(plan, options.restMs, nowMs);
      if (this.decision) run.decided(this.decision, nowMs);
      this.outcome = {};
      this.running = { run, cause, ticks: setInterval(() => this.tick(), TICK_MS) };
    } catch (error) {
      this.outcome = { error: messageOf(error) };
      throw error;
    }
    this.follow();
  }

  /** A regression model does not say which gesture moves an output, but the cue that calibrated it does. */
  private hintsFor({ outputs = {} }: Vote): Steering | undefined {
    const fitting = cuedDirectionsOf(this.host).find((cued) =>
      cued.outputs.every((name) => Object.hasOwn(outputs, name)),
    );
    return fitting && gesturesOfWays(this.options, fitting);
  }

  private livePrediction(test: TestName, nowMs: number): Vote {
    const { prediction, decision } = this;
    let problem = OBSTACLES.get(decision?.reason ?? '');
    if (prediction && !prediction.vote.replay && nowMs - prediction.atMs <= MAX_LOSS_MS) {
      if (test === 'target' && !decision) problem = 'No decisions are arriving. Wire emg-decision to this node too.';
      if (!problem) return prediction.vote;
    }
    throw new MyographError(
      'BAD_INPUT',
      problem ?? 'No live predictions are arriving. Start the source, calibrate, and wire emg-classifier to this node.',
    );
  }

  private predicted(vote: Vote, topic: unknown): void {
    const atMs = performance.now();
    if (this.running && JSON.stringify(topic || '') !== JSON.stringify(this.prediction?.topic || '')) {
      this.abandon('Predictions arrive under two topics. Give each person a control test node of their own.');
    }
    this.prediction = { vote, atMs, topic };
    if (!vote.replay) this.running?.run.predicted(vote, atMs);
  }

  private decided(decision: Decision): void {
    // A refusal is out of date once its obstacle has gone.
    const earlier = OBSTACLES.get(this.decision?.reason ?? '');
    if (earlier && earlier === this.outcome.error && decision.reason !== this.decision?.reason) this.outcome = {};
    this.decision = decision;
    this.running?.run.decided(decision, performance.now());
    const obstacle = OBSTACLES.get(decision.reason ?? '');
    if (obstacle && this.running && !this.running.run.isDone) this.abandon(obstacle);
  }

  private tick(): void {
    this.running?.run.advance(performance.now());
    this.follow();
  }

  /** Sends a prompt when the person is to do something else, and the result after the last trial. */
  private follow(): void {
    const { running, host } = this;
    if (!running) return;
    if (running.run.isDone) {
      this.leave('done');
      this.saving = this.report(running.run, running.cause);
      return;
    }
    const progress = running.run.progress();
    const { phase, trial, trials, gesture } = progress;
    const prompted = JSON.stringify([phase, trial, gesture]);
    if (prompted === running.prompted) return;
    running.prompted = prompted;
    host.send(
      { kind: 'prompt', state: phase === 'paused' ? phase : 'running', ...progress },
      running.cause,
      PROMPT_OUTPUT,
    );
    if (phase === 'paused') host.status('yellow', 'paused: no control');
    else host.status('green', `${trial}/${trials} ${gesture}`);
  }

  private leave(state: 'idle' | 'done'): void {
    if (!this.running) return;
    const { ticks, cause } = this.running;
    clearInterval(ticks);
    this.running = undefined;
    this.host.send({ kind: 'prompt', state }, cause, PROMPT_OUTPUT);
    this.host.status('grey', 'stopped');
  }

  /** A result that cannot be saved is still shown and sent. */
  private async report(run: TestRun, cause: Message): Promise<void> {
    const result = resultOf(run, { ...this.options, stepMs: this.prediction?.vote.stepMs });
    const outcome: typeof this.outcome = { test: result.test, figures: result.figures };
    this.outcome = outcome;
    const completed = result.trials.filter((trial) => trial.completed).length;
    this.host.status('grey', `${completed}/${result.trials.length} completed`);
    try {
      outcome.file = await keepResult(this.host.people, result);
    } catch (error) {
      outcome.error = messageOf(error);
      this.host.fail(error, cause);
    }
    this.saving = undefined;
    this.host.send({ kind: 'test', ...result, file: outcome.file }, cause);
  }
}
