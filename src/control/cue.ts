// A timed protocol of gestures and rests that prompts a person and labels their signal. Its clock is the samples.
import { range, sum } from '../base/arrays';
import { MyographError } from '../base/errors';
import type { Notice } from '../signal/notice';
import { type Block, type End, samplesIn, sliceBlock } from '../signal/signal';
import { type CueOptions, type CueStep, stepsOf } from './cue-options';
import { type Directions, effortAt, parseDirections, rampTargets } from './directions';

/** During a ramp, a prompt is sent for each step of one over this in effort. */
const EFFORT_STEPS = 20;

export type CueState = 'idle' | 'running' | 'paused' | 'done';

export interface Prompt {
  kind: 'prompt';
  state: CueState;
  /** What to do now: rest during a pause, and absent once the protocol is over. */
  gesture?: string;
  /** How hard to make it now, from 0 to 1. Only a cue with directions says so. */
  effort?: number;
  next?: string;
  /** Until `next`; during a pause, how long `next` will last. */
  secondsLeft: number;
  repetition: number;
  repetitions: number;
  /** Of the whole protocol, from 0 to 1. */
  fraction: number;
  /** Why the protocol paused by itself. */
  reason?: string;
}

/** In the order of sending. Prompts are for the person, and the rest for the nodes downstream. */
export type CueOutput = Block | Notice | End | Prompt;

/** Hears each step's signal, the transition included, and when the step is complete. */
export interface TakeListener {
  hear(block: Block): void;
  finishTake(): void;
}

export class Cue {
  private readonly steps: CueStep[];
  private readonly directions?: Directions;
  private state: CueState = 'idle';
  private index = 0;
  /** Samples of this step's transition, and of its labelled part, that have passed. */
  private moved = 0;
  private held = 0;
  private sampleRate = 1000;
  private subject?: string;
  private reason?: string;

  constructor(
    private readonly options: CueOptions,
    private readonly takes?: TakeListener,
  ) {
    this.steps = stepsOf(options);
    this.directions = parseDirections(options.directions, options.restLabel);
  }

  get isUnderWay(): boolean {
    return this.state === 'running' || this.state === 'paused';
  }

  start(): CueOutput[] {
    return [{ kind: 'notice', event: 'restart' }, this.enter(0)];
  }

  /** Voids what an unfinished protocol has recorded, before another starts. */
  discardUnfinished(): Notice[] {
    return this.isUnderWay ? range(this.steps[this.index].repetition).map((index) => this.discard(index + 1)) : [];
  }

  /** Goes to where so many steps are complete, and waits there for `resume` unless that is the end. */
  waitAfter(steps: number, reason: string, subject?: string): void {
    this.enter(Math.min(steps, this.steps.length - 1));
    this.subject = subject;
    if (steps < this.steps.length) this.pause(reason);
    else this.state = 'done';
  }

  pause(reason?: string): CueOutput[] {
    if (this.state !== 'running') return [];
    this.state = 'paused';
    this.reason = reason;
    // The hand relaxes meanwhile, so it needs its transition again.
    this.moved = 0;
    // Nobody can take up a ramp in the middle.
    if (this.directions) this.held = 0;
    return [this.prompt()];
  }

  resume(): CueOutput[] {
    if (this.state !== 'paused') return [];
    this.state = 'running';
    return [this.prompt()];
  }

  /** Voids the current repetition, or the last if the protocol is done, and asks for it again. `from` goes further back. */
  redo(from = Infinity): CueOutput[] {
    if (this.state === 'idle') throw new MyographError('BAD_INPUT', 'There is nothing to redo. Send "start" first.');
    const { repetition } = this.steps[this.index];
    const first = Math.min(from, repetition);
    const discards = range(repetition - first + 1).map((index) => this.discard(first + index));
    return [...discards, this.enter(this.steps.findIndex((step) => step.repetition === first))];
  }

  stop(): CueOutput[] {
    if (!this.isUnderWay) return [];
    this.state = 'idle';
    return [{ kind: 'end', aborted: true }, this.prompt()];
  }

  notice(notice: Notice): CueOutput[] {
    return [notice, ...(notice.event === 'interrupted' ? this.pause(String(notice.reason)) : [])];
  }

  /** Only a complete protocol may tell a trainer to train, so the source's own end goes on as aborted. */
  sourceEnded(): CueOutput[] {
    return [{ kind: 'end', aborted: true }, ...this.pause('The signal has ended.')];
  }

  process({ label: _label, repetition: _repetition, targets: _targets, ...block }: Block): CueOutput[] {
    this.sampleRate = block.sampleRate;
    this.subject = this.options.subject ?? block.subject;
    if (this.subject !== undefined) block.subject = this.subject;
    const outputs: CueOutput[] = [];
    const effortBefore = this.effort;
    let from = 0;
    const take = (wanted: number, annotation: Partial<Block> = {}): number => {
      const count = Math.min(wanted, block.samples - from);
      if (count === 0) return 0;
      const targets = annotation.label !== undefined && this.targetsFor(annotation.label, count);
      const piece = { ...sliceBlock(block, from, from + count), ...annotation, ...targets };
      outputs.push(piece);
      if (this.state === 'running') this.takes?.hear(piece);
      from += count;
      return count;
    };
    while (this.state === 'running' && from < block.samples) {
      const { gesture, repetition } = this.steps[this.index];
      this.moved += take(this.samplesLeft().moving);
      this.held += take(this.samplesLeft().holding, { label: gesture, repetition });
      if (this.samplesLeft().holding === 0) outputs.push(...this.advance());
    }
    take(Infinity);
    if (this.state === 'running' && this.effort !== effortBefore && !outputs.some(({ kind }) => kind === 'prompt'))
      outputs.push(this.prompt());
    return outputs;
  }

  prompt(): Prompt {
    const { state, steps, index, reason } = this;
    const { repetitions, restLabel } = this.options;
    const base = { kind: 'prompt', state, repetitions } as const;
    if (state === 'idle') return { ...base, secondsLeft: 0, repetition: 0, fraction: 0 };
    if (state === 'done') return { ...base, secondsLeft: 0, repetition: repetitions, fraction: 1 };
    const { moving, holding } = this.samplesLeft();
    const secondsLeft = (moving + holding) / this.sampleRate;
    const durationsMs = steps.map((step) => step.durationMs);
    const fraction = Math.max(0, sum(durationsMs.slice(0, index + 1)) - 1000 * secondsLeft) / sum(durationsMs);
    const { gesture, repetition } = steps[index];
    const progress = { ...base, secondsLeft, repetition, fraction };
    if (state === 'paused') return { ...progress, gesture: restLabel, next: gesture, ...(reason && { reason }) };
    const { effort } = this;
    return {
      ...progress,
      gesture,
      ...(effort !== undefined && { effort }),
      ...(index + 1 < steps.length && { next: steps[index + 1].gesture }),
    };
  }

  private get effort(): number | undefined {
    if (!this.directions?.ofGesture.has(this.steps[this.index].gesture)) return this.directions && 0;
    return Math.round(EFFORT_STEPS * effortAt(this.held / (this.held + this.samplesLeft().holding))) / EFFORT_STEPS;
  }

  private targetsFor(gesture: string, samples: number): Pick<Block, 'targets'> {
    const { directions, held } = this;
    const place = { from: held, to: held + samples, length: held + this.samplesLeft().holding };
    return directions ? { targets: rampTargets(directions, gesture, place) } : {};
  }

  private samplesLeft(): { moving: number; holding: number } {
    const moving = samplesIn(this.options.transitionMs, this.sampleRate);
    const holding = Math.max(1, samplesIn(this.steps[this.index].durationMs, this.sampleRate) - moving);
    return { moving: Math.max(0, moving - this.moved), holding: Math.max(0, holding - this.held) };
  }

  private discard(repetition: number): Notice {
    const { subject } = this;
    return { kind: 'notice', event: 'discard', repetition, ...(subject !== undefined && { subject }) };
  }

  private enter(index: number): Prompt {
    this.state = 'running';
    this.index = index;
    this.moved = 0;
    this.held = 0;
    return this.prompt();
  }

  private advance(): CueOutput[] {
    this.takes?.finishTake();
    if (this.index + 1 < this.steps.length) return [this.enter(this.index + 1)];
    this.state = 'done';
    return [{ kind: 'end' }, this.prompt()];
  }
}
